#include "models/sizing/preheated_store.hpp"

#include <array>

namespace thermocline {
namespace {

using enum Dimension;

double peak_volume(const Arguments& given, Sizing& result) {
  if (given.has("peak_volume")) return result.step("peak_volume", "as given", given.get("peak_volume"), volume);
  struct Fixture {
    std::string_view name;
    double litres;  ///< each use's volume times the uses within the peak
  };
  constexpr std::array<Fixture, 5> fixtures{
      {{"baths", 100}, {"showers", 60}, {"basins", 10 * 4}, {"bidets", 8 * 2}, {"kitchen_sinks", 15}}};
  double litres = 0;
  for (const Fixture& fixture : fixtures) litres += fixture.litres * given.get_or(fixture.name, 0);
  if (litres > 0) {
    return result.step("peak_volume", "100 l a bath, 60 a shower, 40 a basin, 16 a bidet, 15 a kitchen sink",
                       litres * units::litre, volume);
  }
  if (!given.has("floor_area")) throw RuleError("peak_volume", "is missing, as are fixtures and floor_area", true);
  return result.step("peak_volume", "1.9 l/m² × floor_area + 135 l",
                     (1.9 * given.get("floor_area") + 135) * units::litre, volume);
}

double supply_time_of(const Arguments& given) {
  if (!given.has("floor_area") || given.has("supply_time")) return given.get("supply_time", "floor_area");
  const double floor_area = given.get("floor_area");
  return (floor_area <= 90 ? 1 : (floor_area <= 120 ? 1.5 : 2)) * units::hour;
}

}  // namespace

PreheatedStore::PreheatedStore(const Arguments& given, Sizing& result)
    : charge(given.rise("cold", "hot")),
      peak_heat(peak_volume(given, result) * heat_capacity * given.rise("cold", "tap")),
      supply_time(supply_time_of(given)),
      preheat_time(given.get("preheat_time")) {
  if (given.get("hot") < given.get("tap")) throw RuleError("hot", "must not be below tap");
  if (given.used.contains("floor_area")) {
    constexpr double large_dwelling = 300;
    if (given.get("floor_area") < 50)
      result.warn_of_range({"the lecture's table of times starts at {}", {Amount::stated(50, "m²")}});
    if (given.get("floor_area") > large_dwelling)
      result.warn_of_range({"the lecture's figures by floor area are for one dwelling, and this is over {}",
                            {Amount::stated(300, "m²")}});
  }
  result.step("peak_heat", "peak_volume × ρc × (tap − cold)", peak_heat, energy);
  result.step("supply_time", "as given, or 1 h up to 90 m², 1.5 h up to 120 m², then 2 h", supply_time, time);
  const double ua = given.has("u_value") || given.has("area") ? given.get("u_value") * given.get("area") : 0;
  const double hot = given.get("hot");
  const double ambient = ua > 0 ? given.get("ambient") : 0;
  preheat_loss = result.step("preheat_loss", "u_value × area × ((cold + hot)/2 − ambient)",
                             ua * ((given.get("cold") + hot) / 2 - ambient), power);
  supply_loss = result.step("supply_loss", "u_value × area × ((hot + tap)/2 − ambient)",
                            ua * ((hot + given.get("tap")) / 2 - ambient), power);
}

void PreheatedStore::conclude(double store_volume, std::string formula, Sizing& result) const {
  result.volume = result.step("volume", std::move(formula), store_volume, volume);
  result.power = result.step("power", "volume × ρc × (hot − cold) / preheat_time + preheat_loss",
                             store_volume * heat_capacity * charge / preheat_time + preheat_loss, power);
  if (store_volume <= 0 || *result.power <= 0)
    throw RuleError("u_value",
                    "makes the envelope outweigh the demand, and the rule gives no size; check area and ambient");
}

std::vector<Parameter> PreheatedStore::parameters() {
  return {{"peak_volume", volume, "", "drawn at the tap's temperature within the peak"},
          {"baths", count, "", "instead of peak_volume: the fixtures", range::not_negative},
          {"showers", count, "", "", range::not_negative},
          {"basins", count, "", "", range::not_negative},
          {"bidets", count, "", "", range::not_negative},
          {"kitchen_sinks", count, "", "", range::not_negative},
          {"floor_area", area, "", "of the dwelling; gives peak_volume and supply_time where they are left out"},
          {"supply_time", time, "", "the length of the peak"},
          {"preheat_time", time, "2 h", "to heat the store from cold"},
          Parameter::temperature("hot", "60 °C", "the store after preheating"),
          Parameter::temperature("tap", "40 °C", "at the taps"),
          Parameter::cold(),
          {"ambient", temperature, "20 °C", "the room", range::air},
          {"u_value", u_value, "", "K of the envelope; without it there is no loss", range::not_negative},
          {"area", area, "", "S of the envelope"}};
}

}  // namespace thermocline
