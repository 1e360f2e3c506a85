#include "models/demand/standards.hpp"
#include "models/sizing/curves.hpp"

namespace thermocline {
namespace {

using enum Dimension;

void apply_csn_06_0320(const Arguments& given, Sizing& result) {
  const double drawn = result.step("drawn_heat", "occupants × heat_per_occupant",
                                   given.get("occupants") * given.get("heat_per_occupant"), energy);
  const CurveGap day = curve_gap(csn_day_shape().scaled(drawn), units::day, given.get("loss"), given.charging);
  result.step("period_heat", "drawn_heat × (1 + loss)", day.heat, energy);
  size_from_gap(day.gap, given.get("reserve") * day.heat, given, result);
  result.power = result.step("power", "the steepest slope of the supply curve", day.power, power);
}

}  // namespace

Rule csn_06_0320_rule() {
  return {"csn-06-0320",
          Rule::Sizes::store,
          "The curve method on the Czech standard day for flats",
          "ČSN 06 0320, second hand from TZB-info",
          {{"occupants", number, Parameter::required, "in the building"},
           {"heat_per_occupant", energy, "4.3 kWh", "drawn each day"},
           {"loss", share, "50 %", "the factor z: lost evenly through the day, as a share of the demand", {0, 10}},
           {"reserve", share, "0 %", "of the day's heat; Vavřička asks for 15 %", range::fraction},
           charging_parameter(),
           Parameter::temperature("hot", "55 °C", "the store"),
           Parameter::cold()},
          apply_csn_06_0320,
          false,
          {.is_for_flats = true}};
}

}  // namespace thermocline
