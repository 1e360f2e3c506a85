#include "engine/base/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

/// One to three digits that do not start with a zero, and then groups of three, each behind the same separator.
bool is_grouped(std::string_view digits) {
  const std::size_t first = digits.find_first_not_of("0123456789");
  if (first == 0 || first > 3 || digits[0] == '0' || (digits.size() - first) % 4 != 0) return false;
  for (std::size_t i = first; i < digits.size(); ++i) {
    if ((i - first) % 4 == 0 ? digits[i] != digits[first] : !is_digit(digits[i])) return false;
  }
  return std::string_view(" '.,").find(digits[first]) != std::string_view::npos;
}

DecimalMark mark_of(char mark, bool doubtful) {
  if (mark == '.') return doubtful ? DecimalMark::doubtful_point : DecimalMark::point;
  return doubtful ? DecimalMark::doubtful_comma : DecimalMark::comma;
}

std::optional<Number> unsigned_number(std::string_view text) {
  const std::size_t last = text.find_last_of(".,");
  const bool repeated = last != std::string_view::npos && text.find(text[last]) != last;
  const std::size_t decimal = repeated ? std::string_view::npos : last;
  const std::string_view whole = text.substr(0, std::min(decimal, text.find_first_of("eE")));

  const bool has_groups = !std::all_of(whole.begin(), whole.end(), is_digit);
  if (has_groups && !is_grouped(whole)) return std::nullopt;
  std::string plain;
  std::copy_if(whole.begin(), whole.end(), std::back_inserter(plain), is_digit);
  plain += text.substr(whole.size());
  std::replace(plain.begin(), plain.end(), ',', '.');
  const std::optional<double> value = plain_number(plain);
  if (!value) return std::nullopt;

  if (repeated) return Number{*value, mark_of(text[last] == '.' ? ',' : '.', false)};
  if (decimal == std::string_view::npos) return Number{*value, DecimalMark::none};
  return Number{*value, mark_of(text[decimal], !has_groups && is_grouped(text))};
}

}  // namespace

std::optional<Number> parse_number(std::string_view text) {
  if (text.empty()) return std::nullopt;
  if (text == "0") return Number{0, DecimalMark::none};  // most of a meter's cells
  if (const std::optional<double> value = plain_number(text)) {
    if (text.find('.') == std::string_view::npos) return Number{*value, DecimalMark::none};
    return Number{*value, mark_of('.', is_grouped(text.substr(text[0] == '-' ? 1 : 0)))};
  }

  std::string tidy(text);
  if (std::any_of(text.begin(), text.end(), [](char c) { return static_cast<unsigned char>(c) > 0x7F; })) {
    for (const std::string_view space : {"\u00a0", "\u202f", "\u2009", "\xa0"}) tidy = replaced(tidy, space, " ");
    tidy = replaced(replaced(replaced(tidy, "\u2212", "-"), "\u2013", "-"), "\u2019", "'");
  }
  std::string_view digits = trimmed(tidy);
  const bool negative = digits.starts_with('-');
  if (negative || digits.starts_with('+')) digits.remove_prefix(1);
  std::optional<Number> number = digits.empty() ? std::nullopt : unsigned_number(digits);
  if (number && negative) number->value = -number->value;
  return number;
}

}  // namespace thermocline
