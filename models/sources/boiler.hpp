#pragma once

#include <array>
#include <string_view>

#include "models/sources/conversion.hpp"

namespace thermocline {

/// A boiler or an electric heater. Its power is the heat that reaches the water.
struct Boiler : BasicConversion {
  static constexpr bool is_immersed = true;

  double efficiency = 1;

  [[nodiscard]] Consumption consumption(const Conditions& /*now*/, const Duty& duty) const {
    return {.input = duty.heat / efficiency};
  }
};

struct NamedEfficiency {
  std::string_view name;
  double efficiency;
};

/// Slovak Decree 625/2006, as table 1 of Čermanová, Peráčková and Jágerská (CLIMA 2016) gives it.
inline constexpr std::array<NamedEfficiency, 18> named_efficiencies{{
    {"gas-standard-old", 0.83},
    {"gas-standard-new", 0.88},
    {"gas-low-temperature-old", 0.90},
    {"gas-low-temperature-new", 0.93},
    {"gas-condensing", 0.985},
    {"coke", 0.74},
    {"coal", 0.72},
    {"lignite", 0.68},
    {"oil-standard-old", 0.80},
    {"oil-standard-new", 0.85},
    {"oil-low-temperature-old", 0.86},
    {"oil-low-temperature-new", 0.91},
    {"electric", 0.99},
    {"wood-pellets", 0.85},
    {"wood-chips", 0.76},
    {"wood-logs", 0.68},
    {"wood-gasification", 0.83},
    {"heat-pump", 2.7},
}};

}  // namespace thermocline
