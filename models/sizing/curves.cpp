#include "models/sizing/curves.hpp"

#include <algorithm>

#include "models/inputs.hpp"

namespace thermocline {

double deepest_deficit(const std::vector<Step>& demand, double duration, double power) {
  double deficit = 0;
  double deepest = 0;
  for (std::size_t i = 0; i < demand.size(); ++i) {
    const double end = i + 1 < demand.size() ? demand[i + 1].start : duration;
    deficit = std::max(0.0, deficit + (demand[i].value - power) * (end - demand[i].start));
    deepest = std::max(deepest, deficit);
  }
  return deepest;
}

CurveGap curve_gap(const Signal& demand, double period, double loss_share,
                   const std::vector<ChargingPeriod>& charging) {
  const double drawn = demand.integral(0, period);
  const double heat = drawn * (1 + loss_share);
  double weights = 0;
  for (const ChargingPeriod& part : charging) weights += part.weight;
  std::vector<Pulse> pulses;
  pulses.reserve(charging.size());
  for (const ChargingPeriod& part : charging)
    pulses.push_back({part.start, part.duration, heat * part.weight / weights / part.duration});
  const Signal supply = charging.empty() ? Signal(heat / period) : Signal::from_pulses(pulses, period);

  Inputs inputs;
  const Reading supplied = inputs.watch(supply);
  const Reading demanded = inputs.watch(demand);
  double lead = 0;
  double least = 0;
  double greatest = 0;
  for (double time = 0; time < period;) {
    const double next = std::min(inputs.advance_to(time), period);
    lead += (supplied() - demanded() - loss_share * drawn / period) * (next - time);
    least = std::min(least, lead);
    greatest = std::max(greatest, lead);
    time = next;
  }
  return {greatest - least, heat, supply.highest()};
}

void size_from_gap(double gap, double reserve, const Arguments& given, Sizing& result) {
  result.step("largest_gap", "between the cumulative curves of supply and demand", gap, Dimension::energy);
  result.step("reserve_energy", "reserve × the period's heat", reserve, Dimension::energy);
  result.volume = result.step("volume", "(largest_gap + reserve_energy) / (ρc × (hot − cold))",
                              (gap + reserve) / (rule_heat_capacity * given.rise("cold", "hot")), Dimension::volume);
}

Parameter charging_parameter() {
  return {.name = "charging",
          .fallback = "",
          .help =
              "when the source runs, as \"06:00-08:00 55 %, 20:00-21:30 45 %\"; shares are optional, and energies "
              "count as proportions; continuous if left out",
          .kind = Parameter::Kind::charging};
}

}  // namespace thermocline
