#pragma once

#include <vector>

#include "engine/questions/margin/margin.hpp"

namespace thermocline {

/// How the scenario's own run fares with one size.
struct CurvePoint {
  double value;
  double least_margin;  ///< K
  bool holds;
};

/// Runs on `fast`, from well below the sizes that a search has found to well above them. It is empty for random
/// draws that have sizes by reliability, as those say more than one seed can.
[[nodiscard]] std::vector<CurvePoint> margin_curve(const Document& document, const MarginResult& margin,
                                                   MarginOptions options);

}  // namespace thermocline
