#pragma once

#include <functional>
#include <optional>

/// Finds where a yes-or-no test turns from no to yes, for a positive value.
namespace thermocline {

/// Values are tried with five significant digits, so that the printed answer is the very one that was tested.
using Test = std::function<bool(double)>;

struct Bracket {
  double fails;  ///< zero if nothing was found to fail
  double holds;  ///< infinite if nothing was found to hold
};

/// Walks away from `start` in steps that grow from `first_step` (a share), within a factor of `reach` either way,
/// and then halves the bracket down to 0.1 %.
[[nodiscard]] Bracket find_threshold(const Test& holds, double start, double first_step, double reach);

/// Values on the wrong side of a bracket.
struct Exceptions {
  std::optional<double> holds_below;
  std::optional<double> fails_above;
};

/// Tries values above the bracket, as far as `given` and at least 50 %, and moves it up past any that fail, unless
/// nothing holds beyond them. Then looks up to three times as high, and some way below, without moving it.
[[nodiscard]] Exceptions probe_around(const Test& holds, Bracket& bracket, double given, double ceiling);

/// The first value that holds on the way down from `start`, within a factor of `reach`.
[[nodiscard]] std::optional<double> probe_below(const Test& holds, double start, double reach);

}  // namespace thermocline
