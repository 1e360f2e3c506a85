#include "models/exchangers/immersed_coil.hpp"

#include <algorithm>
#include <cmath>

namespace thermocline {

ImmersedCoil::ImmersedCoil(const Coil& coil, const Grid& grid, const Water& water)
    : coil_(coil), heat_capacity_(water.heat_capacity()), first_(grid.first) {
  for (const NodeShare& part : grid.shares_between(coil.from, coil.to)) segments_.push_back({part.node, part.share, 0});
  if (coil.from > coil.to) std::reverse(segments_.begin(), segments_.end());
  coil_.ua = coil.usual_ua();  // where the iteration for a tube starts
}

Uptake ImmersedCoil::uptake_at(const double* temperature, double rate, double ua) {
  if (rate != rate_ || ua != ua_) {
    rate_ = rate;
    ua_ = ua;
    effectiveness_ = 0;
    strongest_ = 0;
    const Segment* previous = nullptr;
    for (Segment& segment : segments_) {
      const bool alike = previous != nullptr && std::abs(segment.share - previous->share) < 1e-12;
      segment.effectiveness = alike ? previous->effectiveness : -std::expm1(-segment.share * ua / rate);
      effectiveness_ += segment.effectiveness * (1 - effectiveness_);
      strongest_ = std::max(strongest_, segment.effectiveness);
      previous = &segment;
    }
  }
  // The outlet is linear in the inlet, so one pass with the inlet at 0 °C tells all.
  double outlet = 0;
  for (const Segment& segment : segments_)
    outlet += segment.effectiveness * (temperature[first_ + segment.node] - outlet);
  return {effectiveness_ * rate, outlet / effectiveness_, rate};
}

double ImmersedCoil::convective_ua(const Uptake& uptake, double inlet) const {
  const double heat = uptake.conductance * (inlet - uptake.temperature);
  const double mean_fluid = inlet - heat / (2 * uptake.rate);
  return tube_ua(*coil_.tube, uptake.rate / heat_capacity_, heat, (mean_fluid + uptake.temperature) / 2);
}

void ImmersedCoil::apply(const double* temperature, double inlet, Store& store) const {
  double* heat = store.spread_heat(strongest_ * rate_, effectiveness_ * rate_);
  double fluid = inlet;
  for (const Segment& segment : segments_) {
    const double drop = segment.effectiveness * (fluid - temperature[first_ + segment.node]);
    heat[segment.node] += rate_ * drop;
    fluid -= drop;
  }
}

}  // namespace thermocline
