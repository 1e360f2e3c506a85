#include "models/tank/store.hpp"

#include <algorithm>
#include <numeric>

#include "models/tank/jet.hpp"

namespace thermocline {

namespace {

/// On a coarser grid, one node's change within a step turns a plume too far. So do eddies round it.
constexpr std::size_t least_nodes_to_hold_jets = 25;
/// Water that a jet or a plume takes only relaxes a node, which a step bears for longer than a flow through it.
constexpr double weight_of_mixing = 0.7;

}  // namespace

Store::Store(const Grid& grid, std::size_t most_components)
    : grid_(&grid),
      jet_(grid.nodes > 1 ? std::get_if<JetMixing>(&grid.inlet_mixing) : nullptr),
      kernels_(kernels()),
      ends_(most_components),
      passages_(most_components),
      heat_inputs_(most_components),
      spread_heat_(grid.nodes),
      spread_upflow_(grid.nodes),
      terms_{.nodes = grid.nodes,
             .is_limited = grid.advection == Advection::limited,
             .per_capacity = 1 / grid.node_capacity,
             .conductance = grid.conductance.data(),
             .loss = grid.loss.data(),
             .ambient = 0,
             .passages = passages_.data(),
             .passage_count = 0,
             .heat_inputs = heat_inputs_.data(),
             .heat_input_count = 0,
             .has_spread = false,
             .spread_heat = spread_heat_.data(),
             .spread_upflow = spread_upflow_.data()},
      idle_exchange_(grid.idle_exchange),
      whirl_path_(grid.nodes),
      other_path_(grid.nodes),
      whirl_(grid.nodes, grid.node_capacity),
      holds_jets_(jet_ != nullptr && jet_->stirring == 0 && grid.nodes >= least_nodes_to_hold_jets),
      mixing_(grid.nodes) {
  while (holds_jets_ && held_.size() < most_components) held_.emplace_back(grid.nodes);
  zones_.reserve(most_components);
}

Balance Store::rates_with_flows(const double* temperature, double* rate, Stage stage) {
  const double resting = idle_exchange_ + node_coupling_;
  const double plumes = jet_ != nullptr ? add_jets(temperature, stage) : 0;
  const double fastest =
      stage == Stage::first
          ? kernels_.fastest_outflow(terms_, terms_.is_limited ? 1 / stable_nodes : 1, weight_of_mixing, mixing_.data())
          : 0;
  const double loss = kernels_.heat_balance(terms_, temperature, rate);
  const double opposed = terms_.passage_count == 2 && plumes == 0 && !has_whirl() ? opposed_flow() : 0;
  const double flow = flow_ - opposed;
  const double carried = (terms_.is_limited ? std::max(2 * (flow - opposed), flow) : flow) + plumes;
  balance_ = {loss, flow, tank_coupling_, carried + idle_exchange_ + node_coupling_, terms_.is_limited ? carried : 0};
  if (stage == Stage::second) std::fill_n(mixing_.data(), terms_.nodes, 0.0);
  if (stage == Stage::first) local_ = std::min(1.0, (fastest + resting) / balance_.stability());
  if (stage != Stage::none) balance_.local = local_;
  return balance_;
}

double Store::add_jets(const double* temperature, Stage stage) {
  double plumes = 0;
  const Spread spread{terms_.spread_heat, terms_.spread_upflow};
  terms_.has_spread = true;
  for (std::size_t i = 0; i < terms_.passage_count; ++i) {
    const auto [port, drain] = ends_[i];
    const double inflow = passages_[i].rate;
    if (drain != nullptr && drain->has_room) widen_outflow(*jet_, *grid_, *drain, temperature, inflow, spread);
    if (port == nullptr) continue;
    // Fresh water changes its own surroundings most, so its jet is taken again from the middle of the step.
    const bool is_due = stage == Stage::first || (stage == Stage::second && port->is_fresh);
    const JetExchange added = !is_due && stage != Stage::none && held_[i].is_of(*port)
                                  ? held_[i].apply(kernels_, passages_[i], temperature, spread)
                                  : add_jet(i, temperature, is_due ? &held_[i] : nullptr);
    node_coupling_ += added.coupling * inflow;
    plumes += added.carried * inflow;
    if (!port->is_return || drain == nullptr) continue;
    whirl_exchange_ = (added.carried + (terms_.is_limited ? 2 : 1)) * inflow;
    whirling_ = i;
  }
  return plumes;
}

JetExchange Store::add_jet(std::size_t passage, const double* temperature, HeldJet* held) {
  const auto [port, drain] = ends_[passage];
  const double inflow = passages_[passage].rate;
  JetTrade trade = jet_of(*port, port->is_fresh ? peakiness_ : 1, {inflow, passages_[passage].temperature});
  if (held != nullptr) {
    trade.kept = held->begin(*port);
    trade.mixing = mixing_.data();
  }
  const JetResult jet = kernels_.trade(trade, temperature, terms_.spread_heat);
  JetExchange added{.coupling = jet.coupling};
  PlumePath* path = nullptr;
  // Cold water on the floor and hot water under the lid stay where they are.
  if (port->node != (jet.temperature > temperature[port->node] ? terms_.nodes - 1 : 0) || port->is_return) {
    path = port->is_return && drain != nullptr ? &whirl_path_ : &other_path_;
    const Plume plume = follow_plume(*grid_, *port, temperature, {inflow, jet.temperature},
                                     {terms_.spread_heat, terms_.spread_upflow}, *path);
    // On its way to the outlet, a plume's backwash first cancels the flow through the tank.
    const bool runs_with_flow = drain != nullptr && std::min(port->node, drain->node) <= plume.end &&
                                plume.end <= std::max(port->node, drain->node);
    const double per_inflow = 1 / inflow;
    const double growth = plume.growth * per_inflow;
    added.carried = growth + (terms_.is_limited ? std::max(0.0, growth - (runs_with_flow ? 1 : 0)) : 0);
    added.coupling += plume.stirring * per_inflow;
  }
  if (held != nullptr) held->hold(jet, path, inflow, added, mixing_.data());
  return added;
}

void Store::capture_whirl() {
  if (!has_whirl()) return whirl_.stop();
  whirl_.follow(whirl_path_, passages_[whirling_].rate, ends_[whirling_].second->node);
}

bool Store::is_bounded(const double* before, const double* after) const {
  constexpr double rounding = 1e-11;
  const std::size_t top = terms_.nodes - 1;
  double lowest = std::min(before[0], terms_.ambient);
  double highest = std::max(before[top], terms_.ambient);
  for (std::size_t i = 0; i < terms_.passage_count; ++i) {
    lowest = std::min(lowest, passages_[i].temperature);
    highest = std::max(highest, passages_[i].temperature);
  }
  return (after[0] >= lowest - rounding) && (after[top] <= highest + rounding || is_heated_);
}

void Store::add_zone(NodeRange zone) {
  // Zones that share a node are one stirred volume. Those already there share none with each other.
  const auto overlaps = [zone](NodeRange other) { return other.first < zone.last && zone.first < other.last; };
  for (const NodeRange other : zones_) {
    if (overlaps(other)) zone = {std::min(zone.first, other.first), std::max(zone.last, other.last)};
  }
  std::erase_if(zones_, overlaps);
  zones_.push_back(zone);
}

void Store::mix_zones(double* temperature) const {
  for (const NodeRange zone : zones_) {
    const double sum = std::accumulate(temperature + zone.first, temperature + zone.last, 0.0);
    std::fill(temperature + zone.first, temperature + zone.last, sum / static_cast<double>(zone.last - zone.first));
  }
}

}  // namespace thermocline
