#include "engine/base/strings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/units.hpp"

namespace thermocline {
namespace {

constexpr std::string_view no_break_space = "\u00a0";

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }
bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }
char folded(char c) { return c == '_' || c == ' ' ? '-' : to_lower(c); }

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t swap = diagonal + (folded(letter) == folded(b[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({swap, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break_space))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : no_break_space.size());
  }
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break_space))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : no_break_space.size());
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), to_lower);
  return result;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  std::size_t found = text.find(from);
  if (found == std::string::npos) return text;
  std::string result;
  std::size_t done = 0;
  for (; found != std::string::npos; found = text.find(from, done)) {
    result.append(text, done, found - done).append(to);
    done = found + from.size();
  }
  return result.append(text, done);
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.emplace_back(trimmed(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string result;
  for (std::size_t i = 0; i < parts.size(); ++i) result.append(i > 0 ? separator : "").append(parts[i]);
  return result;
}

bool same_keyword(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](char x, char y) { return folded(x) == folded(y); });
}

std::string closest(std::string_view typed, const std::vector<std::string>& choices) {
  constexpr std::size_t longest_compared = 100;
  typed = typed.substr(0, longest_compared);
  std::string best;
  std::size_t least = std::min(typed.size() / 4 + 2, typed.size());
  for (const std::string& choice : choices) {
    const std::size_t distance = edit_distance(typed, std::string_view(choice).substr(0, longest_compared));
    if (distance < least) {
      least = distance;
      best = choice;
    }
  }
  return best;
}

std::string suggestion(std::string_view typed, const std::vector<std::string>& choices) {
  const std::string near = closest(typed, choices);
  return near.empty() ? "choose from: " + join(choices) : "did you mean " + in_quotes(near) + "?";
}

std::string printable(std::string_view text) {
  std::string result(text);
  std::replace_if(
      result.begin(), result.end(), [](char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7f; }, ' ');
  return result;
}

std::string in_quotes(std::string_view text) {
  std::size_t shown = 100;
  if (text.size() <= shown) return fmt::format("\"{}\"", printable(text));
  while (shown > 0 && continues_character(text[shown])) --shown;
  return fmt::format("\"{}…\"", printable(text.substr(0, shown)));
}

std::size_t display_width(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::count_if(text.begin(), text.end(), continues_character));
}

std::string clock_text(double seconds) {
  const long long whole = std::llround(seconds);
  const std::string clock = fmt::format("{}:{:02}:{:02}", whole / 3600 % 24, whole / 60 % 60, whole % 60);
  return whole < 86400 ? clock : fmt::format("day {}, {}", whole / 86400 + 1, clock);
}

std::string duration_text(double seconds) {
  if (seconds >= 2 * units::day) return number_text(seconds / units::day) + " d";
  if (seconds >= 2 * units::hour || std::abs(seconds - units::hour) < 1)
    return number_text(seconds / units::hour, 3) + " h";
  if (seconds >= units::minute) return number_text(seconds / units::minute, 3) + " min";
  return number_text(seconds, 3) + " s";
}

std::string number_text(double value, int digits) {
  const double size = std::abs(value);
  if (size >= std::pow(10.0, digits - 1) && size < 1e12) return fmt::format("{:.0f}", value);
  return fmt::format("{:.{}g}", value + 0.0, digits);
}

}  // namespace thermocline
