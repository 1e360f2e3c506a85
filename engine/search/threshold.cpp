#include "engine/search/threshold.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "models/units.hpp"

namespace thermocline {
namespace {

constexpr double precision = 1e-3;

constexpr std::array<double, 12> near_factors{1.5, 1.35, 1.25, 1.18, 1.13, 1.09, 1.065, 1.045, 1.03, 1.02, 1.01, 1.004};
constexpr double far_step = 1.15;

/// The highest of the probes above `base` that fails.
std::optional<double> failure_above(const Test& holds, double base, double given) {
  for (double value = given; value > near_factors.front() * base; value /= far_step) {
    if (!holds(value)) return value;
  }
  if (given > base && !holds(given)) return given;
  for (const double factor : near_factors) {
    if (!holds(base * factor)) return base * factor;
  }
  return std::nullopt;
}

Bracket narrowed(const Test& holds, Bracket bracket) {
  while (bracket.holds > bracket.fails * (1 + precision)) {
    const double middle = std::sqrt(bracket.fails * bracket.holds);
    (holds(middle) ? bracket.holds : bracket.fails) = middle;
  }
  return bracket;
}

}  // namespace

Bracket find_threshold(const Test& holds, double start, double first_step, double reach) {
  const bool descends = holds(start);
  const double limit = descends ? start / reach : start * reach;
  double known = start;
  for (double step = first_step; known != limit; step = std::min(2 * step, 1.0)) {
    const double next = descends ? std::max(known / (1 + step), limit) : std::min(known * (1 + step), limit);
    if (holds(next) != descends) return narrowed(holds, descends ? Bracket{next, known} : Bracket{known, next});
    known = next;
  }
  return descends ? Bracket{0, known} : Bracket{known, infinity};
}

Exceptions probe_around(const Test& holds, Bracket& bracket, double given, double ceiling) {
  Exceptions found;
  const double first = bracket.holds;
  while (const std::optional<double> failing = failure_above(holds, bracket.holds, given)) {
    const Bracket moved = find_threshold(holds, *failing, 0.01, std::max(ceiling / *failing, 1.1));
    if (moved.holds > ceiling) {
      found.fails_above = failing;
      break;
    }
    bracket = moved;
  }
  for (const double factor : {1.8, 2.3, 3.0}) {
    const double value = factor * bracket.holds;
    if (!found.fails_above && value > given && !holds(value)) found.fails_above = value;
  }
  if (bracket.holds > first) found.holds_below = first;
  const auto* lowest =
      std::find_if(near_factors.begin(), near_factors.end(), [&](double factor) { return holds(first / factor); });
  if (lowest != near_factors.end()) found.holds_below = first / *lowest;
  return found;
}

std::optional<double> probe_below(const Test& holds, double start, double reach) {
  for (double value = start / far_step; value >= start / reach; value /= far_step) {
    if (holds(value)) return value;
  }
  return std::nullopt;
}

}  // namespace thermocline
