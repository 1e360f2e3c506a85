#pragma once

#include <optional>
#include <vector>

#include "engine/questions/margin/family.hpp"

namespace thermocline {

/// What the trials of one exact scenario have shown.
struct Required {
  Rung threshold = 0;  ///< at or beyond an end of the reach if all hold, or none
  bool given_holds = false;
  bool fails_late = false;  ///< just below the threshold, when the start had no more part in it
  std::optional<double> also_holds_at;
  std::optional<double> also_fails_at;
  /// Where `fast` finds the threshold, if CVODE has moved it up.
  std::optional<Rung> by_fast;
  bool cvode_holds_below = false;  ///< one per cent under a threshold that `fast` has set
  std::vector<Trial> trials;       ///< in rising order
};

/// The threshold above every failing band that can be found. With `confirm`, the larger of the two solvers' counts.
[[nodiscard]] Required find_required(const Family& family, bool confirm, int doublings = 0);

struct Refinement {
  std::vector<GridResult> grids;
  std::optional<double> error;  ///< the first grid's threshold less its estimate for infinitely many nodes
  bool has_bands = false;       ///< then the thresholds differ by thermostat timing, and tell nothing of the grid
};

/// Repeats a search up to `count` times, each with twice the nodes.
[[nodiscard]] Refinement refine(const Family& family, const Required& first, int count);

}  // namespace thermocline
