#include "models/finding.hpp"

#include <array>
#include <charconv>

namespace thermocline {

Amount Amount::stated(double number, std::string unit) {
  std::array<char, 32> digits{};
  return {number, std::move(unit), {digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr}};
}

Finding::Finding(std::string words) {
  if (!words.empty()) parts_.emplace_back(std::move(words));
}

Finding::Finding(std::string_view pattern, std::initializer_list<Finding> values) {
  for (const Finding& value : values) {
    const std::size_t gap = pattern.find("{}");
    *this += std::string(pattern.substr(0, gap));
    *this += value;
    pattern = gap == std::string_view::npos ? "" : pattern.substr(gap + 2);
  }
  *this += std::string(pattern);
}

Finding Finding::about(const std::string& subject) const {
  Finding result = *this;
  result.subject_ = subject + (subject_.empty() ? "" : ": ") + subject_;
  return result;
}

Finding& Finding::operator+=(const Finding& more) {
  if (!more.subject_.empty()) parts_.emplace_back(more.subject_ + ": ");
  parts_.insert(parts_.end(), more.parts_.begin(), more.parts_.end());
  return *this;
}

std::string Finding::text(const UnitChoice& units) const {
  std::string sentence = subject_.empty() ? "" : subject_ + ": ";
  for (const Part& part : parts_) {
    if (const auto* words = std::get_if<std::string>(&part)) {
      sentence += *words;
      continue;
    }
    const Amount shown = units ? units(std::get<Amount>(part)) : std::get<Amount>(part);
    sentence += shown.figure + (shown.shows_unit && !shown.unit.empty() ? " " + shown.unit : "");
  }
  return sentence;
}

std::string Finding::gist() const {
  std::string all;
  for (const Part& part : parts_) {
    if (const auto* words = std::get_if<std::string>(&part)) all += *words;
  }
  return all;
}

std::vector<Finding> findings_of(const std::vector<std::string>& sentences, std::vector<Finding> known) {
  if (known.size() > sentences.size()) known.clear();
  while (known.size() < sentences.size()) known.emplace_back(sentences[known.size()]);
  return known;
}

std::vector<std::string> texts_of(const std::vector<Finding>& findings, const UnitChoice& units) {
  std::vector<std::string> texts;
  texts.reserve(findings.size());
  for (const Finding& finding : findings) texts.push_back(finding.text(units));
  return texts;
}

}  // namespace thermocline
