#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "models/kernels/kernels.hpp"
#include "models/tank/grid.hpp"
#include "models/tank/held_jet.hpp"
#include "models/tank/whirl.hpp"

namespace thermocline {

/// Where in a step of `fast` rates are wanted. In its later stages, what changes slowly and costs much may stay as the
/// first found it.
enum class Stage { none, first, second, later };

/// Van Leer's slopes are stable while a step moves the water by this many nodes, and bounded while it moves it by 0.5.
inline constexpr double stable_nodes = 0.8;

/// What the heat balance finds besides the rates. All but the loss are in W/K.
struct Balance {
  double loss;       ///< through the envelope, W
  double flow;       ///< through the tank: all passages, less what cancels
  double coupling;   ///< how strongly coils and condensers depend on the whole tank's temperature
  double exchange;   ///< an explicit step up to a node's capacity over this makes no new extremes
  double sloped;     ///< the part of that which limited slopes carry, and so all but never reach
  double local = 1;  ///< that bound adds up all flows; this share of it meets at any one node

  /// A step up to a node's capacity over this is stable as a part of a scheme of higher order.
  [[nodiscard]] double stability() const { return local * (exchange - (1 - 0.5 / stable_nodes) * sloped); }
};

/// One tank at one moment. Components add passages and heat to it, and it answers with each node's rate of change.
class Store {
 public:
  /// Room for this many passages and as many heat inputs is set aside, so that nothing is allocated later.
  Store(const Grid& grid, std::size_t most_components);
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;

  /// Forgets all that has been added.
  void clear() {
    terms_.passage_count = 0;
    terms_.heat_input_count = 0;
    terms_.has_spread = is_heated_ = false;
    zones_.clear();
    flow_ = 0;
    node_coupling_ = 0;
    tank_coupling_ = 0;
  }

  /// Both ends must stay where they are until `rates` has been called.
  void add_passage(const Port& enters, const Drain& leaves, double rate, double temperature) {
    if (!(rate > 0)) return;
    ends_[terms_.passage_count] = {&enters, &leaves};
    passages_[terms_.passage_count++] = {number(enters.node), number(leaves.node), rate, temperature};
    flow_ += rate;
    if (enters.zone.last > 0) add_zone(enters.zone);
  }

  /// Water that crosses between tanks. The inflows and outflows of one moment must add up to the same flow.
  /// Each is laid through the bottom node, where they cancel.
  void add_inflow(const Port& enters, double rate, double temperature) {
    ends_[terms_.passage_count] = {&enters, nullptr};
    passages_[terms_.passage_count++] = {number(enters.node), 0, rate, temperature};
    flow_ += rate;
    if (enters.zone.last > 0) add_zone(enters.zone);
  }
  void add_outflow(const Drain& leaves, double rate, double bottom_temperature) {
    ends_[terms_.passage_count] = {nullptr, &leaves};
    passages_[terms_.passage_count++] = {0, number(leaves.node), rate, bottom_temperature};
  }

  /// The coupling says, in W/K, how strongly the source's work depends on the tank's temperature.
  void add_heat(std::size_t node, double heat, double tank_coupling) {
    heat_inputs_[terms_.heat_input_count++] = {number(node), heat};
    is_heated_ = true;
    tank_coupling_ += tank_coupling;
  }

  /// Heat for many nodes, to be added to the array that is returned. The couplings say, in W/K, how strongly that
  /// heat depends on the temperature of any one node, and on that of the whole tank.
  [[nodiscard]] double* spread_heat(double node_coupling, double tank_coupling) {
    terms_.has_spread = is_heated_ = true;
    node_coupling_ += node_coupling;
    tank_coupling_ += tank_coupling;
    return terms_.spread_heat;
  }

  /// Writes each node's rate of change, in K/s. Both arrays are laid out as a `NodeArray`.
  Balance rates(const double* temperature, double ambient, double* rate, Stage stage = Stage::none) {
    terms_.ambient = ambient;
    whirl_exchange_ = 0;
    if (holds_jets_ && stage == Stage::first) forget_jets();
    if (terms_.passage_count > (jet_ != nullptr ? 0 : 1))
      return rates_with_flows(temperature, rate, holds_jets_ ? stage : Stage::none);
    // A limited slope can double what a face carries.
    const double sloped = terms_.is_limited ? 2 * flow_ : 0;
    const double loss = kernels_.heat_balance(terms_, temperature, rate);
    return balance_ = {loss, flow_, tank_coupling_, std::max(sloped, flow_) + idle_exchange_ + node_coupling_, sloped};
  }

  /// Of the latest `rates`, without the circulation and its plume.
  [[nodiscard]] Balance calm_balance() const {
    if (whirl_exchange_ == 0) return balance_;
    return {balance_.loss, balance_.flow - passages_[whirling_].rate, balance_.coupling,
            std::max(balance_.exchange - whirl_exchange_, idle_exchange_),
            std::max(balance_.sloped - whirl_exchange_, 0.0)};
  }
  [[nodiscard]] bool has_whirl() const { return whirl_exchange_ > 0; }
  /// Makes `whirl` what `calm_balance` leaves out.
  void capture_whirl();
  [[nodiscard]] Whirl& whirl() { return whirl_; }
  /// Whether a step with the latest inflows has made no new extreme that no source of heat explains. Both profiles must
  /// rise with height.
  [[nodiscard]] bool is_bounded(const double* before, const double* after) const;

  /// For the jet of fresh water: see `jet_of`.
  void set_peakiness(double peakiness) { peakiness_ = peakiness; }

  /// Each passage's flow times the kelvins by which it is too warm or too cold for the layers next to its inlet, in W.
  /// On a fine grid a plume takes it to its own level.
  [[nodiscard]] double disorder(const double* temperature) const {
    double sum = 0;
    for (std::size_t i = 0; !holds_jets_ && i < terms_.passage_count; ++i) {
      if (ends_[i].first == nullptr) continue;
      const std::size_t node = ends_[i].first->node;
      const Passage& passage = passages_[i];
      if (node + 1 < terms_.nodes) sum += passage.rate * std::max(0.0, passage.temperature - temperature[node + 1]);
      if (node > 0) sum += passage.rate * std::max(0.0, temperature[node - 1] - passage.temperature);
    }
    return sum;
  }

  /// The mixing that takes no time: the zones round the inlets in use, and buoyancy. It conserves heat.
  /// Inversions up to `tolerance`, in K, are left.
  void mix(double* temperature, double tolerance) const {
    if (!zones_.empty()) mix_zones(temperature);
    kernels_.remove_inversions(temperature, terms_.nodes, tolerance);
  }

 private:
  static double number(std::size_t node) { return static_cast<int>(node); }
  void add_zone(NodeRange zone);
  void mix_zones(double* temperature) const;

  /// Returns the plumes' part of the exchange.
  double add_jets(const double* temperature, Stage stage);
  JetExchange add_jet(std::size_t passage, const double* temperature, HeldJet* held);
  void forget_jets() {
    for (std::size_t i = 0; i < held_count_; ++i) held_[i].forget();
    held_count_ = terms_.passage_count;
    local_ = 1;
  }
  Balance rates_with_flows(const double* temperature, double* rate, Stage stage);
  /// The smaller of two flows that run against each other from end to end, as a draw and a charge do.
  [[nodiscard]] double opposed_flow() const {
    const Passage& a = passages_[0];
    const Passage& b = passages_[1];
    const bool are_opposed =
        a.enters == b.leaves && a.leaves == b.enters && std::abs(a.enters - a.leaves) == number(terms_.nodes - 1);
    return are_opposed && terms_.nodes > 1 && a.rate + b.rate == flow_ ? std::min(a.rate, b.rate) : 0;
  }

  const Grid* grid_;
  const JetMixing* jet_;
  Kernels kernels_;
  std::vector<std::pair<const Port*, const Drain*>> ends_;
  std::vector<Passage> passages_;
  std::vector<HeatInput> heat_inputs_;
  std::vector<NodeRange> zones_;
  NodeArray spread_heat_;
  NodeArray spread_upflow_;
  BalanceTerms terms_;
  double idle_exchange_;
  double flow_ = 0;
  double node_coupling_ = 0;
  double tank_coupling_ = 0;
  bool is_heated_ = false;
  double peakiness_ = 1;
  Balance balance_{};
  // The circulation: its passage, its plume's path, and their part of the exchange.
  std::size_t whirling_ = 0;
  PlumePath whirl_path_;
  PlumePath other_path_;
  double whirl_exchange_ = 0;
  Whirl whirl_;
  // The jets through a step of `fast`, by passage.
  bool holds_jets_;
  std::vector<HeldJet> held_;
  std::size_t held_count_ = 0;
  NodeArray mixing_;
  double local_ = 1;
};

}  // namespace thermocline
