#pragma once

#include <optional>

#include "engine/questions/margin/plain_run.hpp"
#include "engine/questions/margin/required.hpp"
#include "engine/simulation/run/heat_budget.hpp"

namespace thermocline {

/// A recommendation as the trials give it, before it is put into words.
struct Recommended {
  Recommendation figures;
  double span = 0;                   ///< of a measured demand
  std::optional<HeatBudget> budget;  ///< if nothing lasts because this does not close
  std::optional<double> fails_above;
  double fails_below = 0;  ///< with that: where the window of sizes that hold begins
  ColdDays cold_days;      ///< at the recommended size
};

/// The share of days on which a recommended size must hold.
[[nodiscard]] double wanted_reliability(const Scenario& scenario);

/// `long_run` is `family.in_the_long_run()`. Shortcuts propose a size, and a plain run then checks it and the given
/// one.
[[nodiscard]] Recommended recommend(const Family& family, const Family& long_run, const Required& required);

/// For random draws, as one of many such plants: from a guess and fewer days, and with no say on the given size. The
/// size is checked all the same.
[[nodiscard]] Recommendation recommend_among_many(const Family& family, double guess);

/// The size to some per cent, from a guess: on `fast` and one grid alone, from fewer days and timings, and unchecked.
/// Nothing if none lasts.
[[nodiscard]] std::optional<double> rough_size(const Family& family, double guess);

}  // namespace thermocline
