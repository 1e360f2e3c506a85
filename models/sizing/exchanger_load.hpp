#pragma once

#include <cmath>
#include <vector>

#include "models/sizing/rule.hpp"

/// What the rules for instantaneous exchangers share.
namespace thermocline {

inline constexpr std::string_view koiv_paper =
    "Kõiv and Toode, Calculation of load of the domestic hot water heat exchanger, 2000";

[[nodiscard]] inline Parameter flats_parameter() {
  return {"flats", Dimension::count, Parameter::required, "in the building"};
}
[[nodiscard]] inline Parameter design_temperature_parameter() {
  return Parameter::temperature("hot", "55 °C", "the design temperature");
}

/// The Nordic design flow: the largest outlet, the mean use of the others, and a multiple of its standard deviation.
[[nodiscard]] inline double probable_flow(double largest, double total, double mean, double probability,
                                          double safety) {
  const double others = std::max(0.0, total - largest);
  return largest + probability * others + safety * std::sqrt(probability * mean * others);
}

inline void load_from_flow(double flow, const Arguments& given, Sizing& result) {
  result.power = result.step("power", "design_flow × ρc × (hot − cold)",
                             flow * rule_heat_capacity * given.rise("cold", "hot"), Dimension::power);
}

}  // namespace thermocline
