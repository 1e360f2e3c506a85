#pragma once

#include "engine/questions/margin/search_context.hpp"

namespace thermocline {

/// What the trials of one exact scenario have shown.
struct Required {
  Rung threshold = 0;  ///< at or beyond an end of the reach if all hold, or none
  bool given_holds = false;
  std::optional<double> also_holds_at;
  std::optional<double> also_fails_at;
  /// Where `fast` finds the threshold, if CVODE has moved it up.
  std::optional<Rung> by_fast;
  bool cvode_holds_below = false;  ///< one per cent under a threshold that `fast` has set
  std::vector<Trial> trials;       ///< in rising order
};

/// The threshold above every failing band that can be found. With `confirm`, the larger of the two solvers' counts.
[[nodiscard]] Required find_required(const SearchContext& context, const Document& document, bool confirm);

}  // namespace thermocline
