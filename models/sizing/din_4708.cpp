#include <algorithm>

#include "models/demand/din4708.hpp"
#include "models/sizing/din_4708_flats.hpp"
#include "models/sizing/rule.hpp"

namespace thermocline {
namespace {

using enum Dimension;

double demand_number(const Arguments& given, Sizing& result) {
  if (given.has("demand_number")) return result.step("demand_number", "as given", given.get("demand_number"), number);
  if (given.has("dwellings")) {
    return result.step("demand_number", "Σ flats × occupants × tap heat / (3.5 × 5820 Wh)",
                       din4708::heat_of_dwellings(given.word("dwellings")) / (3.5 * din4708::bath), number);
  }
  if (given.has("occupants")) {
    return result.step("demand_number", "occupants × tap_heat / (3.5 × 5820 Wh)",
                       given.get("occupants") * given.get("tap_heat") / (3.5 * din4708::bath), number);
  }
  if (!given.has("flats")) throw RuleError("demand_number", "is missing, as are occupants and flats", true);
  return result.step("demand_number", "flats × tap_heat / 5820 Wh, with 3.5 occupants each",
                     given.get("flats") * given.get("tap_heat") / din4708::bath, number);
}

void apply_din_4708(const Arguments& given, Sizing& result) {
  const double n = demand_number(given, result);
  const double period = result.step("period", "7.42 h × √N / (1 + √N)", din4708::period(n), time);
  result.step("heat_in_10_min", "W(10 min)", din4708::heat_within(n, 10 * units::minute), energy);
  result.step("heat_in_1_h", "W(1 h)", din4708::heat_within(n, units::hour), energy);
  const double whole = result.step("heat_in_period", "W(period)", din4708::heat_within(n, period), energy);
  result.power =
      result.step("power", "as given, or heat_in_period / period", given.get_or("power", whole / period), power);

  constexpr int windows = 4000;
  double deficit = 0;
  for (int i = 1; i <= windows; ++i) {
    const double window = period * i / windows;
    deficit = std::max(deficit, din4708::heat_within(n, window) - *result.power * window);
  }
  result.step("deepest_deficit", "the largest W(z) − power × z", deficit, energy);
  result.volume = result.step("volume", "deepest_deficit / (ρc × (hot − cold))",
                              deficit / (rule_heat_capacity * given.rise("cold", "hot")), volume);
  add_warning(
      result,
      "the standard picks a tank from a catalogue by N; this volume is Thermocline's own construction from its demand "
      "curve");
  if (given.get("hot") < 45)
    add_warning(result, {"hot is below the {} that the standard's taps ask for", {Amount::stated(45, "°C")}});
  if (n < 1 || n > 300)
    result.warn_of_range("N lies outside 1 to 300, the range that this implementation is meant for");
}

}  // namespace

Rule din_4708_rule() {
  return {"din-4708",
          Rule::Sizes::store,
          "The German demand number N, and the store that covers its demand curve",
          "DIN 4708, second hand from the lpagg package and Buderus's planning guide",
          {{"demand_number", number, "", "N, the number of standard flats"},
           {"occupants", number, "", "instead of demand_number"},
           {"flats", count, "", "instead of occupants"},
           {"tap_heat", energy, "5820 Wh", "the demand of a flat's taps; one standard bath"},
           {"power", power, "", "of the source; the period's mean load if left out"},
           Parameter::temperature("hot", "60 °C", "the store"),
           Parameter::cold(),
           {.name = "dwellings",
            .fallback = "",
            .help = "instead of occupants: groups such as \"6 x 4 rooms; 2 x 5 rooms large-bath economy-shower\"",
            .kind = Parameter::Kind::text}},
          apply_din_4708};
}

}  // namespace thermocline
