#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace thermocline {

/// Temperatures against Legionella, judged at every moment, whether or not a tap is open. Meeting them proves no plant
/// safe: the model knows nothing of dead legs, biofilm or sediment.
struct Hygiene {
  std::string rule = {};                   ///< that the limits come from; empty if they are all the user's own
  std::optional<double> outlet = {};       ///< the least at which drinking water leaves, ahead of a mixing valve
  std::optional<double> supply = {};       ///< the least that is sent to the taps
  std::optional<double> loop_return = {};  ///< the least, while the pump runs
  std::optional<double> cold_water = {};   ///< the most
  std::optional<double> pump_off = {};     ///< the most in a calendar day, s
  std::optional<double> preheat = {};      ///< which all water in the tanks before the last must reach once a day
  bool follows_growth = false;
};

[[nodiscard]] const std::vector<std::string>& hygiene_rule_names();

/// `is_large` in the sense of DVGW W 551; the other rules do not ask.
[[nodiscard]] Hygiene hygiene_rule(std::string_view name, bool is_large);

/// Of a steady change between two temperatures, the share in which Legionella grows: 25 to 50 °C, by CEN/TR 16355.
[[nodiscard]] double share_in_growth_range(double from, double to);

/// Of a population, in 1/s; negative where it dies.
[[nodiscard]] double growth_rate(double temperature);

}  // namespace thermocline
