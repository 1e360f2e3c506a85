#include <algorithm>
#include <cmath>

#include "models/sizing/rule.hpp"

namespace thermocline {
namespace {

using enum Dimension;

/// The standard's 14.3 litre-kelvins for each kilowatt and minute.
constexpr double bs_heat_capacity = units::kilowatt * units::minute / (14.3 * units::litre);

void apply_bs_6700(const Arguments& given, Sizing& result) {
  const double rise = given.rise("cold", "hot");
  const double first = given.get("first_draw");
  result.power = given.get("power");
  const double reheated = result.step("reheated_volume", "power × pause, as water at hot",
                                      *result.power * given.get("pause") / (bs_heat_capacity * rise), volume);
  const double bath = result.step("bath_share", "second_draw × (tap − cold) / (hot − cold)",
                                  given.get("second_draw") * given.rise("cold", "tap") / rise, volume);
  double needed = result.step("stratified_volume", "first_draw + what reheated_volume lacks of bath_share",
                              first + std::max(0.0, bath - reheated), volume);
  if (given.word("store") == "mixed") {
    needed = std::max(needed, result.step("mixed_volume", "that is back at tap after the first draw and the pause",
                                          std::max(0.0, first - reheated) * rise / given.rise("tap", "hot"), volume));
  }
  result.volume = result.step("volume", "the larger, rounded up to a litre",
                              std::ceil(needed / units::litre - 1e-9) * units::litre, volume);
  result.step("heat_up_time", "litres × (hot − cold) / (14.3 × kW), in minutes",
              *result.volume * bs_heat_capacity * rise / *result.power, time);
}

}  // namespace

Rule bs_6700_rule() {
  return {
      "bs-6700",
      Rule::Sizes::store,
      "The British dwelling: a draw of hot water, a pause, and a bath",
      "BS 6700, annex C: its formula and table are first hand, and the steps between them reconstructed",
      {{"power", power, Parameter::required, "of the source"},
       Parameter::word("store", "charged", "heated in layers from the top, or mixed by a coil", {"charged", "mixed"}),
       {"first_draw", volume, "70 l", "at hot"},
       {"pause", time, "25 min", "between the two", range::not_negative},
       {"second_draw", volume, "100 l", "at tap"},
       Parameter::temperature("hot", "60 °C", "the store"),
       Parameter::temperature("tap", "40 °C", "the bath"),
       Parameter::cold()},
      apply_bs_6700,
      true,
      {.power = RuleTraits::Power::takes_the_plants}};
}

}  // namespace thermocline
