#include "models/delivery/supply.hpp"

#include <algorithm>

#include "models/dimension.hpp"
#include "models/numerics/root.hpp"

namespace thermocline {

Supply::Supply(const Design& design, std::unique_ptr<Outlet> outlet, const Site& site)
    : outlet_(std::move(outlet)),
      set_(site.inputs.watch(design.temperature.value_or(infinity))),
      loop_flow_(site.inputs.watch(design.circulation ? design.circulation->flow : Signal())),
      loop_running_(site.inputs.watch(design.circulation ? design.circulation->running : Signal())),
      around_(design.circulation ? site.inputs.watch(design.circulation->ambient) : site.inputs.watch(Signal())),
      loop_ua_(design.circulation ? design.circulation->ua : 0),
      heat_capacity_(site.water.heat_capacity()),
      is_stored_(stores_drinking_water(design.delivery)),
      has_valve_(is_stored_ || std::holds_alternative<CoilDelivery>(design.delivery)),
      blends_(!std::holds_alternative<DirectDelivery>(design.delivery)),
      is_set_(design.temperature.has_value()),
      follows_flows_(design.has_inline_heater ||
                     (design.circulation && (!is_stored_ || site.network.grids().size() > 1))) {
  if (is_stored_ && !is_set_ && !follows_flows_ && !design.circulation) plain_.emplace(design.tanks, site.network);
}

void Supply::update(const ActiveSource* booster) {
  booster_ = booster;
  loop_rate_ = loop_running_() * loop_flow_() * heat_capacity_;
  if (loop_rate_ > 0) kept_ = pipe_outlet(1, 0, loop_ua_, loop_rate_);
}

double Supply::boosted_reach(const Passing& water, const double* state) {
  const double reach = outlet_->reach(water, state);
  if (booster_ == nullptr) return reach;
  return water.rate() > 0 ? booster_->serve({water.rate(), reach, water.rate()}).supply
                          : std::max(reach, booster_->now.supply);
}

double Supply::balanced(const OpenTaps& taps, const double* state) {
  // Nothing cools the water, so it is sent no cooler than it comes.
  const double wanted = std::max({set_(), taps.cold, loop_rate_ > 0 ? around_() : -infinity});
  const auto reach_at = [&](double supply) { return boosted_reach(passing(taps, supply), state); };
  // The hotter the supply, the less the taps take and the warmer the loop returns, so this bounds it from above.
  const double bound = reach_at(std::min(wanted, 2 * range::water.high));
  if (bound >= wanted) return wanted;
  if (is_stored_ && !follows_flows_) return bound;
  return clamped_root([&](double supply) { return supply - reach_at(supply); }, range::air.low, bound, 1e-8);
}

double Supply::before_valve(const OpenTaps& taps, const double* state) {
  const double sent = temperature(taps, state);
  return has_valve_ ? std::max(sent, outlet_->reach(passing(taps, sent), state)) : sent;
}

Service Supply::serve_in_full(const OpenTaps& taps, const double* state, Network& network) {
  Service service;
  const double supply = service.supply = temperature(taps, state);
  Passing water = passing(taps, supply);
  double to = supply;
  if (!is_stored_ && !is_set_ && !follows_flows_) {
    // With nothing to hold, an exchanger takes the taps' whole flow, and warms it only as far as they ask.
    to = taps.cold + water.heat_to(supply) / taps.rate;
    water.tap_rate = taps.rate;
  }
  if (!(water.rate() > 0)) return service;
  if (booster_ != nullptr) {
    to = std::min(to, outlet_->reach(water, state));
    service.boost = {water.rate() * (supply - to), supply, water.rate()};
  }
  const Warming warming = outlet_->warm(water, to, state, network);
  service.hot_side = warming.hot_side;
  service.loop_return = water.back;
  // The split takes up what the root's tolerance leaves, so that the ledger closes.
  const double heat = warming.heat + service.boost.heat;
  service.loop_heat = water.tap_rate > 0 ? water.loop_rate * (supply - water.back) : heat;
  service.tap_heat = heat - service.loop_heat;
  return service;
}

}  // namespace thermocline
