#include "models/sizing/rule.hpp"
#include "models/sources/boiler.hpp"

namespace thermocline {
namespace {

using enum Dimension;

constexpr double paper_heat_capacity = 983.15 * 1.1622 * units::hour;  // the paper's water, at 60 °C

double useful_fraction(const Arguments& given, Sizing& result) {
  if (given.has("fraction") && given.has("insulation"))
    throw RuleError("fraction", "cannot be given together with insulation");
  if (given.has("fraction")) return given.get("fraction");
  if (!given.has("insulation")) {
    add_warning(result, "neither fraction nor insulation is given, so the pipes count as poorly insulated");
    return 0.70;
  }
  if (given.get("insulation") <= 10.000001 * units::millimetre) return 0.70;
  return given.get("insulation") >= given.get("pipe") ? 0.95 : 0.85;
}

double efficiency_of(const Arguments& given) {
  if (given.has("efficiency") && given.has("source"))
    throw RuleError("efficiency", "cannot be given together with source");
  for (const NamedEfficiency& entry : named_efficiencies) {
    if (entry.name == given.word("source")) return entry.efficiency;
  }
  return given.get_or("efficiency", 1);
}

void apply_peak_hour(const Arguments& given, Sizing& result) {
  const double occupants = given.get("occupants");
  const double litres = occupants <= 150 ? 4.5 : (occupants <= 250 ? 4.25 : 4.0);
  if (occupants < 150 || occupants > 300) result.warn_of_range("the rule was measured only for 150 to 300 occupants");
  const double each = result.step("volume_per_occupant", "4.5 l up to 150 occupants, 4.25 l up to 250, then 4 l",
                                  litres * units::litre, volume);
  result.volume = result.step("volume", "occupants × volume_per_occupant", occupants * each, volume);
  const double useful =
      result.step("useful_power", "volume × ρc × (hot − cold) / 1 h",
                  *result.volume * paper_heat_capacity * given.rise("cold", "hot") / units::hour, power);
  const double fraction =
      result.step("fraction", "of the heat that reaches the taps", useful_fraction(given, result), number);
  result.heat =
      result.step("secondary_power", "useful_power / fraction: what the tank receives", useful / fraction, power);
  const double efficiency = result.step("efficiency", "of the source", efficiency_of(given), number);
  result.power = result.step("primary_power", "secondary_power / efficiency: fuel or electricity",
                             *result.heat / efficiency, power);
}

std::vector<std::string> source_names() {
  std::vector<std::string> names;
  names.reserve(named_efficiencies.size());
  for (const NamedEfficiency& entry : named_efficiencies) names.emplace_back(entry.name);
  return names;
}

}  // namespace

Rule peak_hour_rule() {
  return {"peak-hour",
          Rule::Sizes::store,
          "The measured mean peak hour of a block of flats, stored and reheated in an hour",
          "Čermanová, Peráčková and Jágerská, CLIMA 2016",
          {{"occupants", number, Parameter::required, "in the building"},
           Parameter::temperature("hot", "55 °C", "the store"),
           Parameter::cold(),
           {"fraction", share, "", "of the heat that reaches the taps: 0.70, 0.85 or 0.95", range::positive_fraction},
           {"insulation", length, "", "instead of fraction: its thickness on the pipes", range::not_negative},
           {"pipe", length, "", "the pipes' nominal diameter, for insulation above 10 mm"},
           {"efficiency", number, "", "of the source; 1 if neither it nor source is given", {0, 10, true}},
           Parameter::word("source", "", "instead of efficiency: a row of the paper's table", source_names())},
          apply_peak_hour,
          false,
          {.is_for_flats = true}};
}

}  // namespace thermocline
