#pragma once

#include <span>
#include <string>
#include <string_view>

#include "models/dimension.hpp"
#include "models/finding.hpp"

/// The units of the terminal and the pages. Files keep theirs.
namespace thermocline::shown {

/// For whatever the calling thread shows from now on.
void use_us_units(bool is_us);

/// value in `to` = factor × value in `from` + offset.
struct Conversion {
  std::string_view from;
  std::string_view to;
  double factor = 1;
  double offset = 0;

  [[nodiscard]] double operator()(double value) const { return factor * value + offset; }
};

/// Empty unless US units are in use.
[[nodiscard]] std::span<const Conversion> conversions();
/// From a unit as results have it, such as `l` or `kW`.
[[nodiscard]] Conversion conversion(std::string_view symbol);
/// From SI.
[[nodiscard]] Conversion conversion(Dimension dimension);

/// A value in SI with its unit, to so many significant digits.
[[nodiscard]] std::string quantity(double value, Dimension dimension, int digits = 4);
/// The same for a value in the unit `symbol`.
[[nodiscard]] std::string amount(double value, std::string_view symbol, int digits = 4);
[[nodiscard]] std::string fixed(double value, std::string_view symbol, int decimals = 1);

/// The `UnitChoice` of the calling thread.
[[nodiscard]] Amount in_chosen_units(const Amount& given);
[[nodiscard]] inline std::string text(const Finding& finding) { return finding.text(in_chosen_units); }

}  // namespace thermocline::shown
