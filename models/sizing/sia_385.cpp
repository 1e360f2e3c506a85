#include <cmath>

#include "models/sizing/rule.hpp"

namespace thermocline {
namespace {

using enum Dimension;

double occupants_of(const Arguments& given, Sizing& result) {
  if (given.has("occupants")) return given.get("occupants");
  const double each = 3.3 - 2 / (1 + std::pow(given.get("floor_area", "occupants") / 100, 3));
  return result.step("occupants", "flats × (3.3 − 2 / (1 + (floor_area / 100 m²)³))", given.get_or("flats", 1) * each,
                     number);
}

double peak_volume(const Arguments& given, double occupants, double daily, Sizing& result) {
  if (given.has("peak_volume")) return given.get("peak_volume");
  if (occupants < 10)
    throw RuleError("peak_volume", "is missing: the formula for the peak starts at ten occupants", true);
  add_warning(result, "one source's table has a larger peak than this formula: 28 % against 17.6 % at 100 occupants");
  return result.step("peak_volume", "daily_volume × (0.09 + 0.66 / √n + 1.98 / n)",
                     daily * (0.09 + 0.66 / std::sqrt(occupants) + 1.98 / occupants), volume);
}

void apply_sia_385(const Arguments& given, Sizing& result) {
  const double occupants = occupants_of(given, result);
  const std::string_view pipes = given.word("pipes");
  const double losses = pipes == "circulation" ? 1.5 : (pipes == "trace-heating" ? 1.35 : 1);
  const double daily =
      result.step("daily_volume", "occupants × daily_use, at 60 °C; × 1.5 with circulation, 1.35 with trace heating",
                  occupants * given.get("daily_use") * losses, volume);
  const double charge = result.step("charge_volume", "daily_volume / charges", daily / given.get("charges"), volume);
  const double peak = peak_volume(given, occupants, daily, result);
  const double allowance = given.word("heated_by") == "coil" ? 1.25 : 1.1;
  result.volume =
      result.step("volume", "(charge_volume + peak_volume) × 1.25 with a coil, else 1.1; × 50 K / (hot − cold)",
                  allowance * (charge + peak) * 50 / given.rise("cold", "hot"), volume);
}

}  // namespace

Rule sia_385_rule() {
  return {
      "sia-385",
      Rule::Sizes::store,
      "The Swiss store: one charge and the peak hour",
      "SIA 385/2, second hand from open Swiss calculators",
      {{"occupants", number, "", "in the building"},
       {"floor_area", area, "", "instead of occupants: of each flat"},
       {"flats", count, "", "with floor_area; one if left out"},
       {"daily_use", volume, "45 l", "for each occupant at 60 °C: 35 or 45 l in flats, and 40, 45 or 55 l in houses"},
       Parameter::word("pipes", "cold", "how they are kept warm", {"cold", "circulation", "trace-heating"}),
       {"charges", number, "2", "in a day", {1, 24}},
       Parameter::word("heated_by", "exchanger", "a coil within, or an exchanger outside", {"coil", "exchanger"}),
       {"peak_volume", volume, "", "of the busiest hour, at 60 °C; needed below ten occupants"},
       Parameter::temperature("hot", "60 °C", "the store"),
       Parameter::cold()},
      apply_sia_385};
}

}  // namespace thermocline
