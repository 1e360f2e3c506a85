#include "models/numerics/root.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>

namespace thermocline {

double find_root(ScalarFunction function, Point low, Point high, double tolerance) {
  if (std::abs(high.y) <= tolerance || !(low.x < high.x)) return high.x;
  if (std::abs(low.y) <= tolerance) return low.x;
  const auto snapped = [&](double x) {
    const double y = function(x);
    return std::abs(y) <= tolerance ? 0.0 : y;
  };
  const auto narrow = [](double a, double b) { return b - a <= 1e-13 * (std::abs(a) + std::abs(b)); };
  std::uintmax_t iterations = 100;
  return boost::math::tools::toms748_solve(snapped, low.x, high.x, low.y, high.y, narrow, iterations).second;
}

double clamped_root(ScalarFunction rising, double low, double high, double tolerance) {
  const double at_high = rising(high);
  if (!(at_high > 0)) return high;
  const double at_low = rising(low);
  if (!(at_low < 0)) return low;
  return find_root(rising, {low, at_low}, {high, at_high}, tolerance);
}

}  // namespace thermocline
