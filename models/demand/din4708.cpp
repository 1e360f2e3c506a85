#include "models/demand/din4708.hpp"

#include <algorithm>
#include <cmath>

namespace thermocline::din4708 {
namespace {

double simultaneity(double demand_number) { return (1 + std::sqrt(demand_number)) / std::sqrt(demand_number); }

/// The standard's K. Its table ends at 1.81, where erf is 0.99, and takes the value 1 from there.
double gauss_integral(double u) { return u >= 1.81 ? 1 : std::erf(u); }

}  // namespace

double period(double demand_number) { return 7.42 * units::hour / simultaneity(demand_number); }

double heat_within(double demand_number, double window) {
  const double u = simultaneity(demand_number) * window / units::hour;
  return bath * (demand_number * gauss_integral(0.244 * u) + std::sqrt(demand_number) * gauss_integral(3.599 * u));
}

std::vector<Step> heat_steps(double demand_number) {
  const double half = period(demand_number) / 2;
  const auto drawn_by = [&](double from_middle) {
    return std::copysign(heat_within(demand_number, 2 * std::abs(from_middle)) / 2, from_middle);
  };
  // The outermost steps take the remainder, so that K's jump to 1 never falls into a sliver of time.
  const int each_side = static_cast<int>(half / units::minute);
  const auto edge = [&](int i) { return std::abs(i) == each_side ? std::copysign(half, i) : i * units::minute; };
  std::vector<Step> steps;
  for (int i = -each_side; i < each_side; ++i) {
    steps.push_back({half + edge(i), (drawn_by(edge(i + 1)) - drawn_by(edge(i))) / (edge(i + 1) - edge(i))});
  }
  steps.push_back({2 * half, 0});
  return steps;
}

}  // namespace thermocline::din4708
