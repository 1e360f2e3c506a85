#pragma once

#include <vector>

#include "models/sizing/rule.hpp"

namespace thermocline {

/// What Marigo's two rules share: a store that is heated from cold, and then serves one peak.
struct PreheatedStore {
  /// The lecture works in kilocalories.
  static constexpr double heat_capacity = 1000 * units::kilocalorie;
  static constexpr std::string_view source =
      "Marigo, Sizing of domestic hot water production systems, University of Padova";

  /// Adds the steps that both rules begin with to the working.
  PreheatedStore(const Arguments& given, Sizing& result);

  [[nodiscard]] static std::vector<Parameter> parameters();

  /// Completes the working with the volume, and the power that preheats it.
  void conclude(double volume, std::string formula, Sizing& result) const;

  double charge;  ///< hot − cold
  double peak_heat;
  double supply_time;
  double preheat_time;
  double preheat_loss;
  double supply_loss;
};

}  // namespace thermocline
