#include "engine/search/threshold.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "models/units.hpp"

namespace thermocline {
namespace {

constexpr double precision = 1e-3;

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

std::optional<double> probe_around(const Test& holds, Bracket& bracket, double ceiling) {
  constexpr std::array<double, 12> factors{1.5, 1.35, 1.25, 1.18, 1.13, 1.09, 1.065, 1.045, 1.03, 1.02, 1.01, 1.004};
  const double first = bracket.holds;
  for (bool moved = true; moved && bracket.holds < ceiling;) {
    const double base = bracket.holds;
    const auto* failing =
        std::find_if(factors.begin(), factors.end(), [&](double factor) { return !holds(base * factor); });
    moved = failing != factors.end();
    if (moved) bracket = find_threshold(holds, base * *failing, 0.01, std::max(ceiling / base, 1.1));
  }
  for (const double factor : factors) {
    if (holds(first / factor)) return first / factor;
  }
  return bracket.holds > first ? std::optional(first) : std::nullopt;
}

}  // namespace thermocline
