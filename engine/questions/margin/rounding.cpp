#include "engine/questions/margin/rounding.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"

namespace thermocline {

double rounded_up(double value, Dimension dimension) {
  const double unit = shown_unit(dimension).factor;
  const double decade = std::pow(10.0, std::floor(std::log10(value / unit))) * unit;
  const double step = decade * (value < 3 * decade ? 0.05 : 0.1);
  return value > 0 ? std::ceil(value / step - 1e-9) * step : 0;
}

SizeRange rounded_size(const SizeRange& size, DemandKind demand, Dimension dimension) {
  if (size.value == 0) return size;
  double share = demand == DemandKind::event ? 0.0015 : 0.005;
  if (demand == DemandKind::random) share = std::clamp(std::log(size.high / size.low) / 6, share, 0.05);
  // The step is the largest of 1, 2 and 5 times a power of ten, in the shown unit, within that share.
  const double unit = shown_unit(dimension).factor;
  const double widest = size.value * share / unit;
  const double decade = std::pow(10.0, std::floor(std::log10(widest)));
  const double step = (widest >= 5 * decade ? 5 : (widest >= 2 * decade ? 2 : 1)) * decade * unit;
  const auto written = [&](double steps) {
    return parse_quantity(quantity_text(steps * step, dimension, 9), dimension);
  };
  const auto up = [&](double value) { return written(std::ceil(value / step - 1e-9)); };
  return {up(size.value), written(std::floor(size.low / step + 1e-9)), up(size.high)};
}

}  // namespace thermocline
