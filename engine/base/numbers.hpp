#pragma once

#include <optional>
#include <string_view>

namespace thermocline {

/// What a number's spelling shows about the decimal mark.
enum class DecimalMark {
  none,            ///< 1234
  point,           ///< 1.5, or 1,234,567
  comma,           ///< 1,5, or 1.234.567
  doubtful_point,  ///< 1.234: the point may group thousands
  doubtful_comma,  ///< 1,234
};

struct Number {
  double value;  ///< with a doubtful mark taken as the decimal one
  DecimalMark mark;
};

/// A finite number with either decimal mark, and thousands grouped by the other, by spaces or by apostrophes.
[[nodiscard]] std::optional<Number> parse_number(std::string_view text);

}  // namespace thermocline
