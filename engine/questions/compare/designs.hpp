#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/input/readers/read_scenario.hpp"
#include "models/finding.hpp"
#include "models/sizing/rule.hpp"

namespace thermocline {

/// A size to be tried: from a rule, or as the user gave it.
struct Design {
  std::string name;
  bool is_rule = false;
  std::optional<double> volume;  ///< absent for an instantaneous exchanger
  std::optional<double> power;   ///< of heat; absent if the scenario's own stays
  std::vector<std::string> warnings;
  bool is_the_plant_itself = false;  ///< the scenario as it is described
  std::optional<LoopTank> loop_tank = {};
  std::vector<Finding> findings = {};  ///< the warnings, with their quantities
  bool is_outside_range = false;       ///< of its rule
};

struct SkippedRule {
  std::string name;
  std::string reason;
};

/// What a scenario's `building` and `compare` sections ask to be compared.
struct DesignList {
  std::size_t heater = 0;  ///< whose power the designs set
  std::vector<Design> designs;
  std::vector<SkippedRule> skipped;
};

/// Throws `InputError` for faults in the `compare` section.
[[nodiscard]] DesignList list_designs(const ResolvedScenario& resolved, SeriesCache& cache);

/// What one heater alone gives a cold store at the start, W.
[[nodiscard]] double heat_into_cold_store(Scenario scenario, std::size_t heater);

/// The scenario with a design's volume and power. A rule's design also gets the fixed charging flow that carries that
/// power, and a rule's exchanger load is an ideal heater with no tank. A rule that has a loop tank gets that plant.
[[nodiscard]] Document with_design(const Document& document, const Scenario& scenario, std::size_t heater,
                                   const Design& design);

}  // namespace thermocline
