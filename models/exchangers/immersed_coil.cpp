#include "models/exchangers/immersed_coil.hpp"

#include <algorithm>
#include <cmath>

namespace thermocline {

ImmersedCoil::ImmersedCoil(const Coil& coil, const Grid& grid, const Water& water)
    : coil_(coil), heat_capacity_(water.heat_capacity()), first_(grid.first) {
  for (const NodeShare& part : grid.shares_between(coil.from, coil.to)) segments_.push_back({part.node, part.share});
  if (coil.from > coil.to) std::reverse(segments_.begin(), segments_.end());
  coil_.ua = coil.usual_ua();  // where the iteration for a tube starts
}

Uptake ImmersedCoil::uptake_at(const double* temperature, double rate, double ua) {
  if (rate != rate_ || ua != ua_) {
    rate_ = rate;
    ua_ = ua;
    double strongest = 0;
    double kept = 1;  // of the fluid's excess, from behind this segment to the outlet
    double share = 0;
    double effectiveness = 0;
    for (std::size_t index = segments_.size(); index-- > 0;) {
      auto& segment = segments_[index];
      if (std::abs(segment.share - share) >= 1e-12) {
        share = segment.share;
        effectiveness = -std::expm1(-share * ua / rate);
        strongest = std::max(strongest, effectiveness);
      }
      segment.effectiveness = effectiveness;
      segment.weight = kept * effectiveness;
      kept *= 1 - effectiveness;
    }
    strongest_ = strongest;
    effectiveness_ = weighted([](std::size_t) { return 1.0; });
  }
  // The outlet is linear in the inlet and the nodes.
  const double outlet = weighted([water = temperature + first_](std::size_t node) { return water[node]; });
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
  const double rate = rate_;
  const double* water = temperature + first_;
  for (const auto [node, share, effectiveness, weight] : segments_) {
    heat[node] += rate * effectiveness * (fluid - water[node]);
    fluid = (1 - effectiveness) * fluid + effectiveness * water[node];
  }
}

}  // namespace thermocline
