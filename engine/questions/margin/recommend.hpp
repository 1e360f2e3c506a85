#pragma once

#include "engine/questions/margin/required.hpp"
#include "engine/simulation/run/heat_budget.hpp"

namespace thermocline {

/// A recommendation as the trials give it, before it is rounded and put into words.
struct Recommended {
  Recommendation figures;
  double span = 0;                   ///< of a measured demand
  std::optional<HeatBudget> budget;  ///< if nothing lasts because this does not close
  std::optional<double> fails_above;
};

/// The share of days on which a recommended size must hold.
[[nodiscard]] double wanted_reliability(const Scenario& scenario);

[[nodiscard]] Recommended recommend(const SearchContext& context, const Document& document, const Required& required);

/// The size for a variant of a plant that has its recommendation, to some per cent: on `fast` and one grid alone, and
/// from fewer days and timings. Nothing if none lasts.
[[nodiscard]] std::optional<double> rough_size(const SearchContext& context, const Document& document,
                                               const Recommendation& like);

}  // namespace thermocline
