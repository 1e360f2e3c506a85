#include <algorithm>
#include <string>

#include "models/demand/ds439.hpp"
#include "models/sizing/curves.hpp"
#include "models/sizing/rule.hpp"

namespace thermocline {
namespace {

using enum Dimension;

constexpr double ds439_heat_capacity = 4.2e6;  // the value that reproduces the note's tables

void apply_ds439_store(const Arguments& given, Sizing& result) {
  const bool primary = given.word("side") == "primary";
  const double hot = given.get_or("hot", primary ? 55 : 60);
  if (hot < 45) throw RuleError("hot", "must be at least the kitchen tap's 45 °C");
  const double cold = given.get("cold");
  if (cold >= 40) throw RuleError("cold", "must be below the shower's 40 °C");
  const double difference = hot - (primary ? given.get("return") : cold);
  if (difference <= 0) throw RuleError("return", "must be below hot");
  const double content = ds439_heat_capacity * result.step("difference", primary ? "hot − return" : "hot − cold",
                                                           difference, temperature_difference);

  const Demand peak = Demand::from_draws(ds439::peak());
  const std::vector<Step> steps = heat_steps(peak, peak.duration, ds439_heat_capacity, cold, hot);
  const Signal demand(steps);
  const double required = result.step("required_energy", "4 showers and 2 kitchen taps in 65 min",
                                      demand.integral(0, peak.duration), energy);
  result.power =
      result.step("charging_power", "charge_flow × ρc × difference", given.get("charge_flow") * content, power);
  const double charged =
      result.step("charged_energy", "charging_power × 65 min", *result.power * peak.duration, energy);
  const double effective = result.step("effective_volume", "(required_energy − charged_energy) / (ρc × difference)",
                                       std::max(0.0, required - charged) / content, volume);
  const double total_flow =
      result.step("total_peak_flow", "peak load / (ρc × difference)", demand.highest() / content, flow);
  result.step("store_peak_flow", "total_peak_flow − charge_flow", std::max(0.0, total_flow - given.get("charge_flow")),
              flow);

  for (const int litres_per_hour : {0, 25, 50, 75, 100}) {
    const std::string label = std::to_string(litres_per_hour);
    result.step("volume_at_" + label + "_l_per_h", "effective_volume at a charge_flow of " + label + " l/h",
                std::max(0.0, required / content - litres_per_hour * units::litre_per_hour * peak.duration), volume);
  }
  result.step("scaled_reference", "152 l × 34 K / difference, for 50 l/h", 152 * units::litre * 34 / difference,
              volume);
  const double deepest = result.step("deepest_deficit", "the most that is drawn beyond the charge, at any moment",
                                     deepest_deficit(steps, peak.duration, *result.power) / content, volume);
  if (deepest > effective * (1 + 1e-9) + 1e-12) {
    add_warning(result,
                "at this charge_flow the store runs lowest before the peak ends, which the closed form "
                "misses; no store below deepest_deficit can hold");
  }
  result.volume = result.step("volume", "effective_volume + allowance", effective + given.get("allowance"), volume);
}

}  // namespace

Rule ds439_store_rule() {
  return {"ds439-store",
          Rule::Sizes::store,
          "A dwelling's store for the DS 439 morning peak, topped up at a steady flow",
          "Zvingilaite and Thorsen (Danfoss), EUDP 64011-0076, appendix 5",
          {Parameter::word("side", "secondary", "which water is stored: drinking water, or the network's",
                           {"secondary", "primary"}),
           Parameter::temperature("hot", "", "the store; 60 °C on the secondary side and 55 °C on the primary"),
           Parameter::cold(),
           Parameter::temperature("return", "17 °C", "from the exchanger, on the primary side"),
           {"charge_flow", flow, "50 l/h", "the flow that tops the store up", range::not_negative},
           {"allowance", volume, "0 l", "added for stratification and losses; the note suggests 30 l",
            range::not_negative}},
          apply_ds439_store,
          true};
}

}  // namespace thermocline
