#include <algorithm>
#include <cmath>

#include "models/demand/ds439.hpp"
#include "models/sizing/curves.hpp"

namespace thermocline {
namespace {

using enum Dimension;

constexpr double standard_taps = 4.36 * units::kilowatt_hour;

void apply_ds439_flats(const Arguments& given, Sizing& result) {
  const double occupants = given.has("occupants") ? given.get("occupants") : 3.5 * given.get("flats", "occupants");
  const double flats =
      result.step("standard_flats", "N = occupants × tap_energy / (3.5 × 4.36 kWh); 3.5 occupants a flat unless given",
                  occupants * given.get("tap_energy") / (3.5 * standard_taps), number);
  if (flats > ds439::most_flats)
    throw RuleError(given.has("occupants") ? "occupants" : "flats", "makes more than 5,000 standard flats");
  result.step("exchanger_power", "with no store: 1.19 N + 18.8 √N + 17.6 kW", ds439::exchanger_load(flats), power);
  result.power = result.step("power", "as given, or 1.19 N + 17.6 kW, which leaves the chance peaks to the store",
                             given.get_or("power", (1.19 * flats + 17.6) * units::kilowatt), power);
  constexpr double span = 100 * units::day;
  const Signal demand = ds439::block(static_cast<int>(std::ceil(flats - 1e-9)), 1, span);
  const double deficit = result.step("deepest_deficit", "of N standard flats in 100 days, against that power",
                                     deepest_deficit(demand.steps_until(span), span, *result.power), energy);
  const double effective = result.step("effective_volume", "deepest_deficit / (ρc × (hot − cold))",
                                       deficit / (rule_heat_capacity * given.rise("cold", "hot")), volume);
  result.volume = result.step("volume", "1.15 × effective_volume", 1.15 * effective, volume);
  add_warning(
      result,
      "the standard's curves of power against volume were not found; this volume is Thermocline's own construction "
      "from its tapping pattern");
  if (*result.power * span < demand.integral(0, span))
    add_warning(result, "power is below the mean load, so no store lasts");
}

}  // namespace

Rule ds439_flats_rule() {
  return {"ds439-flats",
          Rule::Sizes::store,
          "A Danish block as standard flats, and a store that covers their tapping",
          "DS 439, second hand from a student report of Aalborg University",
          {{"flats", count, "", "in the building"},
           {"occupants", number, "", "in all of them, if not 3.5 in each"},
           {"tap_energy", energy, "4.36 kWh", "that a flat's taps ask for"},
           {"power", power, "", "of the source"},
           Parameter::temperature("hot", "55 °C", "the store"),
           Parameter::cold()},
          apply_ds439_flats};
}

}  // namespace thermocline
