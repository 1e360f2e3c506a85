#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>

/// Finds where a yes-or-no test turns from no to yes, for a positive value.
///
/// Every search tries only the rungs of one fixed ladder, each a little under 0.1 % above the last. Where it starts
/// thus changes the order of its trials, but not which values are on offer.
namespace thermocline {

using Rung = int;
using Test = std::function<bool(Rung)>;

[[nodiscard]] double value_at(Rung rung);
[[nodiscard]] Rung rung_at(double value);
/// The number of rungs that a factor spans.
[[nodiscard]] inline int rungs_in(double factor) { return rung_at(factor); }

/// The rungs that a search may try.
struct Reach {
  Rung lowest;
  Rung highest;

  [[nodiscard]] bool all_hold(Rung threshold) const { return threshold <= lowest; }
  [[nodiscard]] bool none_holds(Rung threshold) const { return threshold > highest; }
  [[nodiscard]] bool is_inside(Rung threshold) const { return !all_hold(threshold) && !none_holds(threshold); }
};

/// A rung that holds, with one that fails at most `resolution` below it. The search walks away from `start` in steps
/// that double from `first_step`, and then halves. It gives the lowest rung if that holds, and one beyond the highest
/// if that fails.
[[nodiscard]] Rung find_threshold(const Test& holds, Rung start, int first_step, Reach reach, int resolution = 1);

/// The first rung that holds on the way down through the reach, in steps of 15 %.
[[nodiscard]] std::optional<Rung> any_that_holds(const Test& holds, Reach reach);

/// Up to `factor` above a threshold, every `stride`th rung is tried.
struct Comb {
  double factor;
  int stride;
};

struct Cleared {
  Rung threshold;
  std::optional<Rung> fails_above;  ///< from which on nothing holds again
};

/// Moves a threshold up past every failing band that the combs find above it, until they find none. The combs come in
/// rising order. The test is called from `threads` threads at once, and the result does not depend on their number.
/// `move_up` finds the threshold above a rung that fails, where that has a better way than the test's own.
[[nodiscard]] Cleared clear_bands(const Test& holds, Rung threshold, std::span<const Comb> combs, Reach reach,
                                  std::size_t threads, const std::function<Rung(Rung)>& move_up = {});

}  // namespace thermocline
