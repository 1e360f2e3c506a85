#include "engine/input/series/column_names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/document/encoding.hpp"
#include "engine/input/series/option_names.hpp"

namespace thermocline {
namespace {

/// Whether the text's last word would scale a unit behind it: `thousand`, `1000`, `x10`, `0.1`.
bool ends_in_multiplier(std::string_view text) {
  const std::string word = lower_case(text.substr(text.find_last_of(" _") + 1));
  return is_one_of(word, " ten tens hundred hundreds thousand thousands million millions tausend ") ||
         (word.find_first_not_of("x*01.,") == std::string::npos && word.find('1') != std::string::npos &&
          word.find('0') != std::string::npos && !word.starts_with("01") && !word.starts_with("00"));
}

}  // namespace

std::vector<std::string> unit_candidates(const std::string& header) {
  const std::string name(trimmed(header));
  std::vector<std::string> candidates;
  for (std::size_t end = name.size(); end > 0 && (end = name.find_last_of("])", end - 1)) != std::string::npos;) {
    const std::size_t start = name.rfind(name[end] == ']' ? '[' : '(', end);
    if (start != std::string::npos) candidates.push_back(name.substr(start + 1, end - start - 1));
  }
  if (!candidates.empty()) return candidates;
  // Longer endings come first, so that `l_per_min` is not taken for `min`, nor `flow_l_h` for `h`.
  candidates.push_back(name);
  for (std::size_t at = 0; (at = name.find_first_of(" _,/", at)) != std::string::npos;) {
    if (name[at] != '/' && ends_in_multiplier(name.substr(0, at))) break;
    const std::string ending(trimmed(name.substr(++at)));
    candidates.push_back(ending);
    if (std::count(ending.begin(), ending.end(), '_') == 1) candidates.push_back(replaced(ending, "_", "/"));
  }
  return candidates;
}

std::string plain_name(std::string_view name, bool without_unit) {
  std::string plain = replaced(lower_case(name), "\u00a0", "");
  if (without_unit) plain.erase(std::min(plain.find_first_of("[("), plain.size()));
  std::erase_if(plain, [](char c) { return c == ' ' || c == '_'; });
  // The capitals of Latin-1, which is as far as the letter case of a header usually matters.
  for (std::size_t i = 1; i < plain.size(); ++i) {
    const auto code = static_cast<unsigned char>(plain[i]);
    if (plain[i - 1] == '\xC3' && code >= 0x80 && code <= 0x9E) plain[i] = static_cast<char>(code + 0x20);
  }
  return plain;
}

bool is_one_of(const std::string& word, std::string_view spaced_words) {
  return !word.empty() && spaced_words.find(" " + word + " ") != std::string::npos;
}

std::string column_label(const std::vector<Column>& columns, std::size_t index) {
  return columns[index].name.empty() ? std::to_string(index + 1) : in_quotes(columns[index].name);
}

std::string labels(const std::vector<Column>& columns, const std::vector<std::size_t>& indices) {
  constexpr std::size_t most_listed = 40;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(indices.size(), most_listed); ++i)
    names.push_back(column_label(columns, indices[i]));
  return join(names);
}

std::string values_text(const Column& column) {
  std::vector<std::string> texts;
  for (const std::string& value : column.values) texts.push_back(in_quotes(as_utf8(value)));
  return join(texts);
}

bool names_unit(const Column& column) {
  return is_one_of(plain_name(column.name),
                   " unit units uom unitofmeasure unitofmeasurement einheit maßeinheit enhed måleenhed enhet eenheid "
                   "unité unite jednotka ");
}

bool names_series(const Column& column) {
  return names_unit(column) ||
         is_one_of(plain_name(column.name),
                   " entityid entity sensor sensorid meter meterid meternumber series variable parameter quantity "
                   "measurement field channel tag obis register device deviceid zähler zählernummer ");
}

std::string where_hint(const std::vector<Column>& columns, std::size_t index) {
  return fmt::format("pick the rows of one series with {}; that column holds {}",
                     where_option(columns[index].name.empty() ? std::to_string(index + 1) : columns[index].name),
                     values_text(columns[index]));
}

std::size_t find_column(const std::vector<Column>& columns, const std::string& wanted, const std::string& name) {
  std::vector<std::size_t> found = columns_where(columns, [&](std::size_t i) { return columns[i].name == wanted; });
  for (const bool without_unit : {false, true}) {
    if (!found.empty()) break;
    found = columns_where(
        columns, [&](std::size_t i) { return plain_name(columns[i].name, without_unit) == plain_name(wanted); });
  }
  if (found.empty()) {
    found = columns_where(columns, [&](std::size_t i) {
      return std::count(columns[i].aliases.begin(), columns[i].aliases.end(), wanted) > 0 ||
             columns[i].name.starts_with(wanted + " [");
    });
  }
  if (found.size() == 1) return found.front();
  if (!found.empty()) {
    throw InputError(name, 0, "several columns are named " + in_quotes(wanted),
                     fmt::format("give the column's number instead, such as {} or {}", found[0] + 1, found[1] + 1));
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (wanted == std::to_string(i + 1)) return i;
  }
  throw InputError(name, 0, "there is no column " + in_quotes(wanted),
                   "the columns are " + labels(columns, columns_where(columns, [](std::size_t) { return true; })) +
                       "; if their letters look wrong, give the file's " + option("encoding"));
}

}  // namespace thermocline
