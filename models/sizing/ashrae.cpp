#include <algorithm>
#include <array>

#include "models/sizing/rule.hpp"
#include "models/sizing/us_water.hpp"

namespace thermocline {
namespace {

using enum Dimension;

/// The most gallons that an occupant draws within so many minutes.
constexpr std::array<double, 7> minutes{5, 15, 30, 60, 120, 180, 1440};
constexpr std::array<double, 7> low_use{0.4, 1.0, 1.7, 2.8, 4.5, 6.1, 20};
constexpr std::array<double, 7> medium_use{0.7, 1.7, 2.9, 4.8, 8.0, 11.0, 49};

void apply_ashrae(const Arguments& given, Sizing& result) {
  const auto* found = std::find(minutes.begin(), minutes.end() - 1, given.get("peak") / units::minute);
  if (found == minutes.end() - 1) throw RuleError("peak", "must be 5, 15, 30, 60, 120 or 180 min");
  if (given.get("hot") < given.get("tap")) throw RuleError("hot", "must be at least tap");
  const auto column = static_cast<std::size_t>(found - minutes.begin());
  const auto& gallons = given.word("use") == "low" ? low_use : medium_use;
  const double all = given.get("occupants") * units::us_gallon;
  const double drawn = result.step("peak_volume", "occupants × the table's gallons", all * gallons.at(column), volume);
  result.volume =
      result.step("volume", "peak_volume × (tap − cold) / ((hot − cold) × usable)",
                  drawn * given.rise("cold", "tap") / given.rise("cold", "hot") / given.get("usable"), volume);
  const double recovery = result.step("recovery_flow", "the slope to the table's next column",
                                      all * (gallons.at(column + 1) - gallons.at(column)) /
                                          ((minutes.at(column + 1) - minutes.at(column)) * units::minute),
                                      flow);
  result.power = result.step("power", "recovery_flow × ρc × (tap − cold)",
                             recovery * us_heat_capacity * given.rise("cold", "tap"), power);
}

}  // namespace

Rule ashrae_rule() {
  return {"ashrae",
          Rule::Sizes::store,
          "The American table for flats: store one peak, and heat at the rate that follows it",
          "ASHRAE's handbook, second hand from Ecotope's HPWHulator",
          {{"occupants", number, Parameter::required, "in the building"},
           Parameter::word("use", "medium", "20 or 49 gal an occupant and day", {"low", "medium"}),
           {"peak", time, "60 min", "that the store covers: 5, 15, 30, 60, 120 or 180 min"},
           {"usable", share, "80 %", "of the store", range::positive_fraction},
           Parameter::temperature("tap", "120 °F", "the supply to the building"),
           Parameter::temperature("hot", "150 °F", "the store"),
           Parameter::cold()},
          apply_ashrae,
          false,
          {.is_for_flats = true, .takes_supply_as_tap = true}};
}

}  // namespace thermocline
