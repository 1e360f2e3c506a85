#include <algorithm>

#include "models/sizing/rule.hpp"

namespace thermocline {
namespace {

using enum Dimension;

/// Table 3 of the paper: the share of the volume that a coil reheats.
double usable_share(const Arguments& given, double store_volume) {
  if (given.has("y")) return given.get("y");
  const double light = given.word("construction") == "light" ? 0.05 : 0;
  const double horizontal = store_volume <= 400.000001 * units::litre ? 0.96 : 0.90;
  return (given.word("orientation") == "vertical" ? 0.94 : horizontal) - light;
}

void check_taps(const Arguments& given, Sizing& result) {
  const double content = rule_heat_capacity * given.rise("cold", "tap");
  const double output = std::min(*result.power, given.get_or("coil_power", infinity));
  const double continuous = result.step("continuous_flow", "the lesser of power and coil_power / (ρc × (tap − cold))",
                                        output / content, flow);
  if (!given.has("tap_flow")) return;
  result.step("tap_power", "tap_flow × ρc × (tap − cold)", given.get("tap_flow") * content, power);
  if (continuous < given.get("tap_flow")) {
    add_warning(result, "the continuous output is below tap_flow, so the taps go cold once the store is spent");
  }
}

void apply_priority_reheat(const Arguments& given, Sizing& result) {
  if (!given.has("volume") && !given.has("power")) throw RuleError("power", "is missing, as is volume", true);
  const double limit = result.step("time_limit", "10 min for a light building, 20 min for a heavy one",
                                   (given.word("construction") == "light" ? 10 : 20) * units::minute, time);
  const double content = rule_heat_capacity * given.get("differential");
  const double coil = given.get_or("coil_power", infinity);
  const auto largest = [&](double y) { return limit * std::min(given.get("power"), coil) / (y * content); };
  const double y = result.step(
      "y", "the share of the volume that is reheated",
      usable_share(given, given.has("volume") ? given.get("volume") : largest(usable_share(given, 0))), number);

  result.volume =
      given.has("volume")
          ? given.get("volume")
          : result.step("volume", "the most that is reheated in time: time_limit × power / (y × ρc × differential)",
                        largest(y), volume);
  const double heat = *result.volume * y * content;
  result.power =
      given.has("power")
          ? given.get("power")
          : result.step("power", "the least that reheats in time: volume × y × ρc × differential / time_limit",
                        heat / limit, power);
  const double reheat =
      result.step("reheat_time", "volume × y × ρc × differential / the lesser of power and coil_power",
                  heat / std::min(*result.power, coil), time);
  if (reheat > limit * (1 + 1e-9)) add_warning(result, "reheating interrupts space heating for longer than the limit");
  check_taps(given, result);
}

}  // namespace

Rule priority_reheat_rule() {
  return {"priority-reheat",
          Rule::Sizes::store,
          "A store that a shared boiler reheats before the rooms cool; give volume, power or both",
          "Vavřička, Vytápění, větrání, instalace 27(1), 2018",
          {{"volume", volume, "", "of the store"},
           {"power", power, "", "of the boiler"},
           {"differential", temperature_difference, "10 K", "the thermostat's dead band, usually 5 or 10 K"},
           Parameter::word("construction", "heavy", "of the building", {"heavy", "light"}),
           Parameter::word("orientation", "vertical", "of the store", {"vertical", "horizontal"}),
           {"y", share, "", "instead of the table's value", range::positive_fraction},
           {"coil_power", power, "", "the coil's continuous output, if that is less than the boiler's"},
           {"tap_flow", flow, "", "of the taps that may run together"},
           Parameter::temperature("tap", "45 °C", "of tap_flow"),
           Parameter::cold()},
          apply_priority_reheat,
          false,
          {.power = RuleTraits::Power::takes_it_with_priority}};
}

}  // namespace thermocline
