#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

/// Small text helpers. None depends on the locale.
namespace thermocline {

[[nodiscard]] constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
[[nodiscard]] constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
[[nodiscard]] constexpr bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }

/// Without white space at either end, the no-break space included.
[[nodiscard]] std::string_view trimmed(std::string_view text);
[[nodiscard]] std::string lower_case(std::string_view text);
[[nodiscard]] std::string replaced(std::string text, std::string_view from, std::string_view to);
[[nodiscard]] std::vector<std::string> split(std::string_view text, char separator);
[[nodiscard]] std::string join(const std::vector<std::string>& parts, std::string_view separator = ", ");

/// Whether two keywords are the same, apart from letter case and the choice of `-`, `_` or a space.
[[nodiscard]] bool same_keyword(std::string_view a, std::string_view b);

/// "did you mean …?" if a choice is close to what was typed, otherwise the list of choices.
[[nodiscard]] std::string suggestion(std::string_view typed, const std::vector<std::string>& choices);
/// The choice that is close to what was typed, or nothing.
[[nodiscard]] std::string closest(std::string_view typed, const std::vector<std::string>& choices);

/// With control characters replaced, so that users' text cannot steer a terminal.
[[nodiscard]] std::string printable(std::string_view text);
/// Users' text for a message: printable, of bounded length, and in quotes.
[[nodiscard]] std::string in_quotes(std::string_view text);
/// The number of characters in UTF-8 text.
[[nodiscard]] std::size_t display_width(std::string_view text);

/// A time in a run, as `1:05:00` or `day 12, 6:30:00`.
[[nodiscard]] std::string clock_text(double seconds);
/// A length of time in the unit that suits it, as `65 min`.
[[nodiscard]] std::string duration_text(double seconds);
/// A number with about `digits` significant digits, and no exponent at everyday sizes.
[[nodiscard]] std::string number_text(double value, int digits = 4);

}  // namespace thermocline
