#include "models/hygiene/hygiene.hpp"

#include <algorithm>
#include <array>

#include "models/units.hpp"

namespace thermocline {

const std::vector<std::string>& hygiene_rule_names() {
  static const std::vector<std::string> names{"w551", "hsg274", "br18"};
  return names;
}

Hygiene hygiene_rule(std::string_view name, bool is_large) {
  // HSG274 part 2, second hand from compliance tools.
  if (name == "hsg274") return {.rule = "hsg274", .outlet = 60, .supply = 50, .loop_return = 50, .cold_water = 20};
  // The official guidance to BR18 §411. Its allowance of 45 °C at peaks is unconfirmed, and left out.
  if (name == "br18") return {.rule = "br18", .supply = 50, .loop_return = 50};
  // DVGW W 551, second hand from manufacturers. The daily 60 °C for preheat stages is unconfirmed.
  if (!is_large) return {.rule = "w551", .outlet = 50};
  return {.rule = "w551", .outlet = 60, .loop_return = 55, .pump_off = 8 * units::hour, .preheat = 60};
}

double share_in_growth_range(double from, double to) {
  const auto within = [](double temperature) { return std::clamp(temperature, 25.0, 50.0); };
  if (from == to) return within(from) == from ? 1 : 0;
  return (within(to) - within(from)) / (to - from);
}

double growth_rate(double temperature) {
  // Heida et al. 2022, doi:10.1039/D1EW00397F. Their lowest band has no floor; growth in tap water was seen from 20 °C.
  constexpr std::array<double, 10> from{20, 30, 37, 42, 45, 50, 55, 60, 65, 70};
  constexpr std::array<double, 11> rates{0, 2.30, 3.08, 4.73, 4.82, 0, -5.69, -666, -3330, -8330, -7410};
  return 1e-5 * rates[static_cast<std::size_t>(std::upper_bound(from.begin(), from.end(), temperature) - from.begin())];
}

}  // namespace thermocline
