#include "engine/simulation/plant/plant.hpp"

#include <algorithm>

#include "engine/base/errors.hpp"
#include "engine/simulation/plant/wiring.hpp"

namespace thermocline {

Plant::Plant(const Scenario& scenario)
    : scenario_(&checked_wiring(scenario)),
      // A heater that draws on a buffer has two passages, and one that crosses between tanks may be split.
      network_(scenario.stores(), scenario.water, 2 * scenario.heaters.size() + scenario.streams.size() + 2,
               scenario.coils()),
      meters_(scenario, network_.end() + network_.metal().places()),
      cold_water_(inputs_.watch(scenario.cold_water)),
      ambient_(inputs_.watch(scenario.ambient)),
      fixed_setpoint_(inputs_.watch(scenario.require.setpoint.value_or(Requirement::usual_tap_temperature))),
      spare_rates_(meters_.end),
      tap_share_(1 / (1 + scenario.distribution_loss)) {
  const Site site{network_, scenario.water, inputs_};
  wire_heaters(site);
  for (const Tap& tap : scenario.demand.taps) {
    wired_taps_.push_back(
        {&tap, tap_inputs_.watch(tap.amount), tap.temperature ? inputs_.watch(*tap.temperature) : fixed_setpoint_});
  }
  if (TapSpans::suit(scenario, network_)) {
    spans_.emplace(tap_inputs_.changing_cursor(), scenario, network_);
    wired_taps_.front().amount = Reading(spans_->amount());
  }
  for (const Stream& stream : scenario.streams) {
    streams_.push_back({network_.grid(stream.enters.tank).supply_port(stream.enters),
                        network_.grid(stream.leaves_tank).drain(stream.leaves), inputs_.watch(stream.flow),
                        inputs_.watch(stream.temperature)});
  }
  const ActiveSource* passing = passing_heater_ ? &heaters_[*passing_heater_].source : nullptr;
  supply_.emplace(Supply::Design{scenario.delivery, scenario.stores(), scenario.delivery_temperature,
                                 scenario.circulation, passing != nullptr && scenario.has_store()},
                  make_outlet(scenario.delivery, scenario.stores(), scenario.circulation, passing, site), site);
  for (const Grid& grid : network_.grids()) has_zones_ |= std::holds_alternative<MixedZone>(grid.inlet_mixing);

  // With this room, nothing is allocated while stepping.
  triggers_.reserve(2 * heaters_.size());
  running_.reserve(heaters_.size());
  taps_.taps.reserve(wired_taps_.size());
}

void Plant::wire_heaters(const Site& site) {
  std::vector<const Control*> controls;
  for (const Heater& heater : scenario_->heaters) {
    const Source& source = heater.source;
    const auto span = scenario_->has_store() ? span_of(heater.via) : std::nullopt;
    if (!span) passing_heater_ = heaters_.size();
    const auto* valve = std::get_if<DistrictHeating>(&source.conversion);
    const Tariff tariff = heater.tariff.value_or(Tariff());
    heaters_.push_back({{&source.conversion, {}},
                        inputs_.watch(source.power),
                        inputs_.watch(source.supply),
                        inputs_.watch(source.reservoir),
                        inputs_.watch(valve != nullptr ? valve->rate_limit : infinity),
                        inputs_.watch(valve != nullptr ? valve->return_limit : infinity),
                        span ? make_route(heater.via, source.conversion, site) : nullptr,
                        span ? 1 / network_.grid(span->second.tank).capacity() : 0,
                        inputs_.watch(tariff.per_energy.scaled(1 / tariff.highest_price())),
                        inputs_.watch(tariff.window_marks),
                        inputs_.watch(tariff.period_marks)});
    std::optional<Place> element;
    if (span && std::holds_alternative<ViaElement>(heater.via))
      element = {(span->first.height + span->second.height) / 2, span->first.tank};
    controllers_.emplace_back(heater.control, source, element, site);
    controls.push_back(&heater.control);
  }
  update_order_ = update_order(controls);
  if (update_order_.size() != heaters_.size()) throw InputError("heaters wait for each other in a circle");
}

NodeArray Plant::initial_state() const {
  NodeArray state(state_size());
  for (const Grid& grid : network_.grids()) {
    const std::vector<double> start = grid.temperatures(scenario_->stores()[grid.index].initial);
    std::copy(start.begin(), start.end(), state.data() + grid.first);
  }
  mix(state.data());
  network_.metal().settle(state.data());
  return state;
}

void Plant::recall(double time, const std::vector<ControlMemory>& controls) {
  inputs_.jump_to(time);
  tap_inputs_.jump_to(time);
  if (spans_) spans_->close();
  next_control_event_ = time;
  for (std::size_t i = 0; i < controllers_.size(); ++i) controllers_[i].recall(controls[i]);
}

void Plant::take_up(const Signal& changed, double time) {
  inputs_.take_up(changed, time);
  tap_inputs_.take_up(changed, time);
  next_control_event_ = time;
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

void Plant::read_inputs(double time) {
  inputs_.advance_to(time);
  for (WiredHeater& heater : heaters_) {
    heater.source.meet({heater.power(), heater.supply(), heater.reservoir()});
    Conditions& now = heater.source.now;
    if (const auto* valve = std::get_if<DistrictHeating>(heater.source.conversion)) {
      now.max_rate = std::min(valve->max_rate, heater.max_rate());
      now.max_return = std::min(valve->max_return, heater.max_return());
    }
  }
  supply_->update(nullptr);
}

inline void Plant::span_taps(double time, const double* state, double until) {
  spans_->close();
  const WiredTap& tap = wired_taps_.front();
  const double per_amount =
      tap.design->is_heat ? 1 / (tap.temperature() - cold_water_()) : scenario_->water.heat_capacity();
  const double needed = scenario_->require.setpoint ? fixed_setpoint_() : tap.temperature();
  const double before = spans_->peakiness();
  spans_->begin(time, std::min(until, inputs_.next_change()), per_amount / tap_share_, state, needed, triggers_);
  if (spans_->peakiness() != before)
    network_.store(series_ends(scenario_->stores()).first).set_peakiness(spans_->peakiness());
}

bool Plant::update(double time, double* state, double spans_until) {
  const bool is_due = next_control_event_ <= time + time_resolution;
  if (is_due) read_inputs(time);
  tap_inputs_.advance_to(time);
  const bool may_span = spans_ && !is_within_span(time);
  if (may_span) span_taps(time, state, spans_until);
  open_taps();
  if (has_zones_) {
    rates(state, spare_rates_.data());
    mix(state);
  }

  bool may_switch = is_due || (watches_loads_ && load_distance(state) <= 0);
  for (const Trigger& trigger : triggers_) may_switch = may_switch || trigger.distance(state) <= 0;
  if (may_switch) update_controls(time, state);
  if (may_switch && may_span) {
    // Other sensors may be waiting now.
    span_taps(time, state, spans_until);
    open_taps();
  }
  next_event_ = std::min(next_control_event_, spans_ && spans_->is_open() ? spans_->end() : tap_inputs_.next_change());
  return may_switch || passing_heater_;
}

void Plant::switch_heaters(double time, const double* state) {
  next_control_event_ = inputs_.next_change();
  triggers_.clear();
  running_.clear();
  watches_loads_ = false;
  for (const std::size_t heater : update_order_) {
    Controller& controller = controllers_[heater];
    controller.update(time, state, heaters_[heater].source, controllers_, triggers_);
    next_control_event_ = std::min(next_control_event_, controller.next_timer());
    if (!controller.gives_heat()) continue;
    if (heaters_[heater].route) {
      running_.push_back(heater);
      watches_loads_ = watches_loads_ || scenario_->heaters[heater].source.min_power > 0;
    }
  }
  if (passing_heater_ && scenario_->has_store())
    supply_->update(controllers_[*passing_heater_].gives_heat() ? &heaters_[*passing_heater_].source : nullptr);
}

void Plant::update_controls(double time, const double* state) {
  // A heater that stalls rests for a while, so each can do so only once here.
  for (switch_heaters(time, state); watches_loads_ && load_distance(state) <= 0; switch_heaters(time, state)) {
    for (const std::size_t heater : running_) {
      if (load_distance(heater) <= 0) controllers_[heater].stall(time);
    }
  }
}

double Plant::load_distance(std::size_t heater) const {
  const double least = scenario_->heaters[heater].source.min_power;
  // A tenth of the least power counts as a kelvin. A load of exactly that power may go on.
  return least > 0 ? 10 * (spare_rates_[meters_.heaters[heater].heat] / least - 1) + 1e-6 : infinity;
}

double Plant::load_distance(const double* state) {
  rates(state, spare_rates_.data());
  double least = infinity;
  for (const std::size_t heater : running_) least = std::min(least, load_distance(heater));
  return least;
}

Pace Plant::list_flows(const double* state, std::vector<Flow>& flows, double* rate) {
  flows.clear();
  network_.log_flows(&flows);
  const Pace pace = rates(state, rate);
  network_.log_flows(nullptr);
  return pace;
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
  if (meter.priced_input != 0) rate[meter.priced_input] = used.input * heaters_[heater].price();
  if (used.outside_map) rate[meter.outside_map] = 1;
}

[[gnu::always_inline]] inline double Plant::run_heaters(const double* state, double* rate) {
  double heating = 0;
  for (const std::size_t heater : running_) {
    const Duty duty = heaters_[heater].route->heat(heaters_[heater].source, state, network_);
    book(heater, duty, rate);
    heating += duty.heat * heaters_[heater].per_capacity;
  }
  return heating;
}

[[gnu::always_inline]] inline void Plant::serve(const double* state, double* rate) {
  const Service service = supply_->serve(taps_, state, network_);
  const Duty& duty = service.hot_side;
  rate[meters_.delivered] = service.tap_heat * tap_share_;
  rate[meters_.pipe_loss] = service.tap_heat * (1 - tap_share_) + service.loop_heat;
  rate[meters_.unmet] = taps_.shortfall(service.supply) * tap_share_;
  rate[meters_.hot_flow] = duty.rate;
  rate[meters_.hot_return] = duty.rate * duty.supply - duty.heat;
  if (is_circulating()) {
    rate[meters_.loop_flow] = supply_->loop_rate();
    rate[meters_.loop_return] = supply_->loop_rate() * service.loop_return;
  }
  if (passing_heater_) book(*passing_heater_, scenario_->has_store() ? service.boost : duty, rate);
}

void Plant::run_streams(const double* state, double* rate) {
  for (std::size_t i = 0; i < streams_.size(); ++i) {
    const WiredStream& stream = streams_[i];
    const double flow = stream.flow() * scenario_->water.heat_capacity();
    network_.add_passage(stream.enters, stream.leaves, flow, stream.temperature());
    const double heat = flow * (stream.temperature() - state[stream.leaves.place]);
    rate[heat > 0 ? meters_.streams[i].gain : meters_.streams[i].loss] = std::abs(heat);
  }
}

Pace Plant::rates(const double* state, double* rate, Stage stage) {
  for (std::size_t i = meters_.first; i < meters_.end; i += lanes) std::fill_n(rate + i, lanes, 0.0);
  network_.begin(state, stage);
  const double heating = run_heaters(state, rate);
  if (is_drawing() || is_circulating()) serve(state, rate);
  if (!streams_.empty()) run_streams(state, rate);
  Pace pace = network_.rates(ambient_(), rate, rate + meters_.tank_loss);
  pace.heating = heating;
  return pace;
}

}  // namespace thermocline
