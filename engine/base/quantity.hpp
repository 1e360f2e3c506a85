#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "models/dimension.hpp"

namespace thermocline {

/// SI value = factor × number + offset.
struct Unit {
  double factor = 1;
  double offset = 0;
  bool by_mass = false;  ///< then the factor gives kg, still to be divided by the density

  [[nodiscard]] double to_si(double number, double density) const {
    return (by_mass ? factor / density : factor) * number + offset;
  }
};

/// A unit as people type it, in any letter case: `l/min`, `m³/h`, `°F`, `W/(m K)`.
[[nodiscard]] std::optional<Unit> parse_unit(std::string_view text, Dimension dimension);

/// The unit in which results show a dimension.
struct ShownUnit {
  std::string_view symbol;
  double factor;
};
[[nodiscard]] ShownUnit shown_unit(Dimension dimension);
[[nodiscard]] std::string quantity_text(double value, Dimension dimension, int digits = 4);

/// Text is not the value that was expected. `what()` continues a sentence that starts with the key.
class BadValue : public std::runtime_error {
 public:
  BadValue(const std::string& problem, std::string how_to_mend)
      : std::runtime_error(problem), mend(std::move(how_to_mend)) {}

  std::string mend;
};

/// A number and the text behind it.
struct SplitQuantity {
  double number;
  std::string_view unit;
  bool may_group = false;  ///< as in `1.125 l`, whose point may have been meant to group thousands
};
[[nodiscard]] SplitQuantity split_quantity(std::string_view text);

/// The number that a text amounts to in another unit. For a difference, the scales' zeros do not count. Throws
/// `BadValue`.
[[nodiscard]] double number_in_unit(std::string_view text, const std::string& unit, bool is_difference = false);
/// Drops the noise that steps such as 0.1 leave.
[[nodiscard]] double tidied(double value);

/// A number with its unit, in SI. A time may also be a clock, `06:30`, or a sum, `1 h 30 min`. Throws `BadValue`.
[[nodiscard]] double parse_quantity(std::string_view text, Dimension dimension, double density = 1000);

}  // namespace thermocline
