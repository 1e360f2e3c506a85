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

/// Tries values up to 50 % above the bracket, and moves it up past any that fail. Then tries some below it.
/// Returns the smallest value that was seen to hold below the final bracket, if there is one.
[[nodiscard]] std::optional<double> probe_around(const Test& holds, Bracket& bracket, double ceiling);

}  // namespace thermocline
