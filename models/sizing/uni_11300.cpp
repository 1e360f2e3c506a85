#include <array>

#include "models/sizing/rule.hpp"

namespace thermocline {
namespace {

using enum Dimension;

struct Use {
  std::string_view name;
  double litres;  ///< a day, for each unit
  std::string_view unit;
};

constexpr auto uses = std::to_array<Use>({{"guest-house", 40, "beds"},
                                          {"hotel", 60, "beds"},
                                          {"luxury-hotel", 80, "beds"},
                                          {"hospital", 80, "beds"},
                                          {"day-hospital", 15, "beds"},
                                          {"sports-hall", 50, "showers"},
                                          {"school", 0.2, "children"},
                                          {"kindergarten", 8, "children"},
                                          {"office", 0.2, "floor_area"}});

double daily_volume(const Arguments& given, Sizing& result) {
  for (const Use& use : uses) {
    if (use.name != given.word("building")) continue;
    const double each = result.step("volume_per_unit", "table 31", use.litres * units::litre, volume);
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

void apply(const Arguments& given, Sizing& result) {
  constexpr double heat_capacity = 1.162 * units::kilowatt_hour;
  const double daily = daily_volume(given, result);
  result.step("yearly_energy", "daily_volume × ρc × (tap − cold) × days",
              daily * heat_capacity * given.rise("cold", "tap") * given.get("days"), energy);
  result.warnings.emplace_back("this is a daily need for energy calculations, not the size of a store");
}

}  // namespace

Rule uni_11300_rule() {
  std::vector<std::string> buildings{"residential"};
  for (const Use& use : uses) buildings.emplace_back(use.name);
  return {"uni-11300",
          Rule::Sizes::demand,
          "Daily volume and yearly energy by building type",
          "UNI/TS 11300-2, tables 30 and 31, as Marigo's lecture gives them",
          {Parameter::word("building", "residential", "a hotel has up to three stars, a luxury-hotel four or five",
                           buildings),
           {"floor_area", area, "", "net, of a dwelling or an office"},
           {"beds", count, "", "of a guest house, hotel or hospital"},
           {"showers", count, "", "of a sports hall"},
           {"children", count, "", "of a school or kindergarten"},
           Parameter::temperature("tap", "40 °C", "at the taps"),
           Parameter::temperature("cold", "14 °C", "cold water"),
           {"days", number, "365", "of use in a year", {0, 366, true}}},
          apply};
}

}  // namespace thermocline
