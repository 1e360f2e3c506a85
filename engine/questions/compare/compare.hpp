#pragma once

#include <algorithm>

#include "engine/questions/compare/designs.hpp"
#include "engine/questions/margin/margin.hpp"
#include "models/finding.hpp"

namespace thermocline {

struct ComparedDesign : Design {
  Verdict verdict;
  MarginResult margin;                  ///< of the volume, or of the power where there is no store
  std::optional<double> standing_loss;  ///< at 45 K, W
  /// By what share all its sizes together exceed what is needed, to some per cent. Absent if no factor holds, or any.
  std::optional<double> plant_margin = {};

  /// How far the supply falls below the setpoint, K.
  [[nodiscard]] double shortfall() const { return verdict.worst ? std::max(0.0, -verdict.worst->margin()) : 0; }
};

struct Comparison {
  std::string name;
  std::vector<ComparedDesign> rows;
  std::vector<SkippedRule> skipped;
  std::vector<std::string> warnings;
  std::string construction = {};       ///< as `Scenario::construction`
  std::vector<Finding> findings = {};  ///< the warnings, with their quantities
};

/// Sizes the scenario's plant by every rule that applies, and by each of its `compare.designs`; simulates each, and
/// finds its margin. The options' `vary` is not used, and their `progress` is called from several threads.
[[nodiscard]] Comparison compare(const Document& document, const MarginOptions& options = {});

}  // namespace thermocline
