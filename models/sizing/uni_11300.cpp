#include "models/demand/building_uses.hpp"
#include "models/sizing/rule.hpp"

namespace thermocline {
namespace {

using enum Dimension;

double daily_volume(const Arguments& given, Sizing& result) {
  for (const BuildingUse& use : building_uses) {
    if (use.name != given.word("building")) continue;
    const double each =
        result.step("volume_per_unit", use.name == "care-home" ? "table 31, as for a hospital" : "table 31",
                    use.litres * units::litre, volume);
    return result.step("daily_volume", "volume_per_unit × " + std::string(use.unit), each * given.get(use.unit),
                       volume);
  }
  const double floor_area = given.get("floor_area");
  double litres = 250;
  if (floor_area <= 200) litres = 1.067 * floor_area + 36.67;
  if (floor_area <= 50) litres = 2.667 * floor_area - 43.33;
  if (floor_area <= 35) litres = 50;
  return result.step("daily_volume", "c0 × floor_area + c1, from table 30", litres * units::litre, volume);
}

void apply_uni_11300(const Arguments& given, Sizing& result) {
  constexpr double heat_capacity = 1.162 * units::kilowatt_hour;
  const double daily = daily_volume(given, result);
  result.step("yearly_energy", "daily_volume × ρc × (tap − cold) × days",
              daily * heat_capacity * given.rise("cold", "tap") * given.get("days"), energy);
  add_warning(result, "this is a daily need for energy calculations, not the size of a store");
}

}  // namespace

Rule uni_11300_rule() {
  return {"uni-11300",
          Rule::Sizes::demand,
          "Daily volume and yearly energy by building type",
          "UNI/TS 11300-2, tables 30 and 31, as Marigo's lecture gives them",
          {Parameter::word("building", "residential", "a hotel has up to three stars, a luxury-hotel four or five",
                           building_names()),
           {"floor_area", area, "", "net, of a dwelling or an office"},
           {"beds", count, "", "of a guest house, hotel, hospital or care home"},
           {"showers", count, "", "of a sports hall"},
           {"children", count, "", "of a school or kindergarten"},
           Parameter::temperature("tap", "40 °C", "at the taps"),
           Parameter::temperature("cold", "14 °C", "cold water"),
           {"days", number, "365", "of use in a year", {0, 366, true}}},
          apply_uni_11300};
}

}  // namespace thermocline
