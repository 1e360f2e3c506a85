#pragma once

#include "engine/questions/margin/required.hpp"

namespace thermocline {

struct Refinement {
  std::vector<GridResult> grids;
  std::optional<double> error;  ///< the first grid's threshold less its estimate for infinitely many nodes
  bool has_bands = false;       ///< then the thresholds differ by thermostat timing, and tell nothing of the grid
};

/// Repeats a search up to `count` times, each with twice the nodes.
[[nodiscard]] Refinement refine(const SearchContext& context, const Document& document, const Required& first,
                                std::size_t count);

}  // namespace thermocline
