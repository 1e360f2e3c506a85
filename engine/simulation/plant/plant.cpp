#include "engine/simulation/plant/plant.hpp"

#include <algorithm>

#include "engine/base/errors.hpp"

namespace thermocline {
namespace {

/// The reader refuses all of these with a better message; a scenario that was built in code comes straight here.
const Scenario& checked(const Scenario& scenario) {
  const bool instantaneous = std::holds_alternative<Instantaneous>(scenario.delivery);
  if (instantaneous == scenario.tank.has_value()) {
    throw InputError("a scenario needs either a tank or instantaneous delivery");
  }
  if (instantaneous && (scenario.heaters.size() != 1 || scenario.circulation || !scenario.streams.empty() ||
                        scenario.heaters[0].control.thermostat)) {
    throw InputError("instantaneous delivery takes one heater, and no thermostat, circulation or streams");
  }
  if (const auto& tank = scenario.tank) {
    if (tank->nodes < 1 || tank->nodes > max_nodes || tank->initial.empty() || !(tank->shape.volume > 0)) {
      throw InputError("a tank needs a volume, a starting temperature, and from 1 to 1000 nodes");
    }
  }
  if (!(scenario.simulation.duration > 0 && scenario.simulation.output_step > 0)) {
    throw InputError("a scenario needs a duration and an output step above zero");
  }
  return scenario;
}

}  // namespace

Plant::Plant(const Scenario& scenario)
    : scenario_(&checked(scenario)),
      grid_(scenario.tank ? Grid(*scenario.tank, scenario.water) : Grid()),
      meters_(scenario),
      store_(grid_, scenario.heaters.size() + scenario.streams.size() + 2),
      cold_water_(inputs_.watch(scenario.cold_water)),
      ambient_(inputs_.watch(scenario.ambient)),
      fixed_setpoint_(inputs_.watch(scenario.require.setpoint.value_or(Requirement::usual_tap_temperature))),
      circulating_(inputs_.watch(scenario.circulation ? scenario.circulation->running : Signal())),
      spare_rates_(meters_.end),
      tap_share_(1 / (1 + scenario.distribution_loss)) {
  const Site site{grid_, scenario.water, inputs_};
  std::vector<const Control*> controls;
  for (const Heater& heater : scenario.heaters) {
    const Source& source = heater.source;
    heaters_.push_back({{&source.conversion, {}},
                        inputs_.watch(source.power),
                        inputs_.watch(source.supply),
                        inputs_.watch(source.reservoir),
                        scenario.tank ? make_route(heater.via, site) : nullptr});
    const auto* element = scenario.tank ? std::get_if<ViaElement>(&heater.via) : nullptr;
    controllers_.emplace_back(heater.control, source, element != nullptr ? std::optional(element->at) : std::nullopt,
                              site);
    controls.push_back(&heater.control);
  }
  update_order_ = update_order(controls);
  if (update_order_.size() != heaters_.size()) throw InputError("heaters wait for each other in a circle");

  for (const Tap& tap : scenario.demand.taps) {
    wired_taps_.push_back(
        {&tap, tap_inputs_.watch(tap.amount), tap.temperature ? inputs_.watch(*tap.temperature) : fixed_setpoint_});
  }
  for (const Stream& stream : scenario.streams) {
    streams_.push_back({grid_.supply_port(stream.enters), grid_.drain(stream.leaves), inputs_.watch(stream.flow),
                        inputs_.watch(stream.temperature)});
  }
  if (scenario.tank) {
    outlet_ = make_outlet(scenario.delivery, *scenario.tank, site);
    per_node_capacity_ = 1 / grid_.node_capacity;
    per_capacity_ = 1 / grid_.capacity();
  } else {
    outlet_ = make_instantaneous_outlet(std::get<Instantaneous>(scenario.delivery), heaters_[0].source, scenario.water);
  }
  if (const auto& loop = scenario.circulation) {
    circulation_ = {grid_.loop_port(loop->to), grid_.drain(scenario.tank->outlet), inputs_.watch(loop->flow),
                    inputs_.watch(loop->ambient)};
  }

  // With this room, nothing is allocated while stepping.
  triggers_.reserve(2 * heaters_.size());
  running_.reserve(heaters_.size());
  taps_.taps.reserve(wired_taps_.size());
}

NodeArray Plant::initial_state() const {
  NodeArray state(state_size());
  if (scenario_->tank) {
    const std::vector<double> start = grid_.temperatures(scenario_->tank->initial);
    std::copy(start.begin(), start.end(), state.data());
    mix(state.data());
  }
  return state;
}

void Plant::recall(double time, const std::vector<ControlMemory>& controls) {
  inputs_.jump_to(time);
  tap_inputs_.jump_to(time);
  next_control_event_ = time;
  for (std::size_t i = 0; i < controllers_.size(); ++i) controllers_[i].recall(controls[i]);
}

inline void Plant::open_taps() {
  taps_.taps.clear();
  taps_.rate = 0;
  taps_.cold = cold_water_();
  double hottest = -infinity;
  for (const WiredTap& tap : wired_taps_) {
    if (!(tap.amount() > 0)) continue;
    const double at_tap = tap.design->is_heat ? tap.amount() / (tap.temperature() - taps_.cold)
                                              : tap.amount() * scenario_->water.heat_capacity();
    const double rate = at_tap * (1 + scenario_->distribution_loss);
    taps_.taps.push_back({rate, tap.temperature(), tap.design->temperature.has_value()});
    taps_.rate += rate;
    hottest = std::max(hottest, tap.temperature());
  }
  setpoint_ = scenario_->require.setpoint ? fixed_setpoint_() : hottest;
}

bool Plant::update(double time, double* state) {
  const bool is_due = next_control_event_ <= time + time_resolution;
  if (is_due) {
    inputs_.advance_to(time);
    for (WiredHeater& heater : heaters_) heater.source.now = {heater.power(), heater.supply(), heater.reservoir()};
  }
  tap_inputs_.advance_to(time);
  open_taps();
  if (std::holds_alternative<MixedZone>(grid_.inlet_mixing)) {
    rates(state, spare_rates_.data());
    mix(state);
  }

  bool may_switch = is_due;
  for (const Trigger& trigger : triggers_) may_switch = may_switch || trigger.distance(state) <= 0;
  if (may_switch) update_controls(time, state);
  next_event_ = std::min(next_control_event_, tap_inputs_.next_change());
  return may_switch || grid_.nodes == 0;
}

void Plant::update_controls(double time, const double* state) {
  next_control_event_ = inputs_.next_change();
  triggers_.clear();
  running_.clear();
  for (const std::size_t heater : update_order_) {
    Controller& controller = controllers_[heater];
    controller.update(time, state, heaters_[heater].source, controllers_, triggers_);
    next_control_event_ = std::min(next_control_event_, controller.next_timer());
    if (controller.is_running() && grid_.nodes > 0) running_.push_back(heater);
  }
}

[[gnu::always_inline]] inline void Plant::book(std::size_t heater, const Duty& duty, double* rate) const {
  const Consumption used = heaters_[heater].source.consumption(duty);
  const Meters::OfHeater& meter = meters_.heaters[heater];
  rate[meter.heat] = duty.heat;
  rate[meter.input] = used.input;
  if (meter.network_flow != 0) {
    rate[meter.network_flow] = used.network_rate;
    rate[meter.network_return] = used.network_rate * used.network_return;
  }
  if (used.outside_map) rate[meter.outside_map] = 1;
}

[[gnu::always_inline]] inline double Plant::run_heaters(const double* state, double* rate) {
  double heat = 0;
  for (const std::size_t heater : running_) {
    const Duty duty = heaters_[heater].route->heat(heaters_[heater].source, state, store_);
    book(heater, duty, rate);
    heat += duty.heat;
  }
  return heat;
}

[[gnu::always_inline]] inline void Plant::serve_taps(const double* state, double* rate) {
  const Service service = outlet_->serve(taps_, state, store_);
  const Duty& duty = service.hot_side;
  rate[meters_.delivered] = duty.heat * tap_share_;
  rate[meters_.pipe_loss] = duty.heat * (1 - tap_share_);
  rate[meters_.unmet] = taps_.shortfall(service.supply) * tap_share_;
  rate[meters_.hot_flow] = duty.rate;
  rate[meters_.hot_return] = duty.rate * duty.supply - duty.heat;
  if (grid_.nodes == 0) book(0, duty, rate);
}

void Plant::circulate(const double* state, double* rate) {
  const double flow = circulating_() * circulation_->flow() * scenario_->water.heat_capacity();
  if (!(flow > 0)) return;
  const double hot = state[circulation_->leaves.node];
  const double back = pipe_outlet(hot, circulation_->temperature(), scenario_->circulation->ua, flow);
  store_.add_passage(circulation_->enters, circulation_->leaves, flow, back);
  rate[meters_.pipe_loss] += flow * (hot - back);
}

void Plant::run_streams(const double* state, double* rate) {
  for (std::size_t i = 0; i < streams_.size(); ++i) {
    const WiredPassage& stream = streams_[i];
    const double flow = stream.flow() * scenario_->water.heat_capacity();
    store_.add_passage(stream.enters, stream.leaves, flow, stream.temperature());
    const double heat = flow * (stream.temperature() - state[stream.leaves.node]);
    rate[heat > 0 ? meters_.streams[i].gain : meters_.streams[i].loss] = std::abs(heat);
  }
}

Pace Plant::rates(const double* state, double* rate) {
  for (std::size_t i = meters_.first; i < meters_.end; i += lanes) std::fill_n(rate + i, lanes, 0.0);
  store_.clear();
  const double heat = run_heaters(state, rate);
  if (is_drawing()) serve_taps(state, rate);
  if (circulation_) circulate(state, rate);
  if (!streams_.empty()) run_streams(state, rate);
  if (grid_.nodes == 0) return {};

  const Balance balance = store_.rates(state, ambient_(), rate);
  rate[meters_.tank_loss] = balance.loss;
  return {.exchange = balance.exchange * per_node_capacity_,
          .node = balance.flow * per_node_capacity_,
          .tank = (balance.flow + balance.coupling) * per_capacity_,
          .cooling = grid_.ua * per_capacity_,
          .levelling = grid_.levelling,
          .heating = heat * per_capacity_};
}

}  // namespace thermocline
