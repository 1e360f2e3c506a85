#pragma once

#include <memory>
#include <vector>

#include "engine/scenario/scenario.hpp"
#include "engine/simulation/plant/meters.hpp"
#include "engine/simulation/plant/tap_spans.hpp"
#include "models/controls/controller.hpp"
#include "models/delivery/supply.hpp"
#include "models/tank/network.hpp"

namespace thermocline {

/// The models of a scenario, wired into rates and events. This is all that a solver sees.
///
/// A state is a `NodeArray` of `state_size()`: the water's and the metal's temperatures, and from `meters().first` on,
/// the meters. Between two calls of `update` the rates depend on the state alone.
class Plant {
 public:
  /// The scenario must outlive the plant.
  explicit Plant(const Scenario& scenario);
  Plant(const Plant&) = delete;
  Plant& operator=(const Plant&) = delete;

  [[nodiscard]] const Scenario& scenario() const { return *scenario_; }
  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] Network& network() { return network_; }
  [[nodiscard]] const Meters& meters() const { return meters_; }
  [[nodiscard]] std::size_t state_size() const { return meters_.end; }
  [[nodiscard]] NodeArray initial_state() const;

  /// Goes on from another time, with what the controls remembered then. An update must follow.
  void recall(double time, const std::vector<ControlMemory>& controls);
  /// As `Run::take_up`. An update must follow.
  void take_up(const Signal& changed, double time);

  /// Brings the inputs to `time`, and switches whatever is due. An inlet zone that starts to mix changes the state.
  /// False if no heater can have switched.
  /// Small draws may be joined into one span of even flow, which ends by `spans_until`.
  bool update(double time, double* state, double spans_until = 0);
  [[nodiscard]] bool repeats_after(double time) const {
    return inputs_.repeat_after(time) && tap_inputs_.repeat_after(time);
  }
  /// When an input next changes, or a timer ends.
  [[nodiscard]] double next_event() const { return next_event_; }
  [[nodiscard]] const std::vector<Trigger>& triggers() const { return triggers_; }
  /// Whether a heater that gives heat has a least power; then `load_distance` is one more trigger.
  [[nodiscard]] bool watches_loads() const { return watches_loads_; }
  /// As if in K: positive until some heater's load falls below its least power.
  [[nodiscard]] double load_distance(const double* state);

  Pace rates(const double* state, double* rate, Stage stage = Stage::none);
  /// The mixing that takes no time: inlet zones, and buoyancy. It follows a call of `rates`, and conserves heat.
  /// Inversions up to `tolerance` are left; by default, only the rounding noise of a uniform layer.
  void mix(double* state, double tolerance = 1e-12) const { network_.mix(state, tolerance); }

  /// How fast inflows push their nodes out of order, which buoyancy then undoes, in K/s. It follows a call of `rates`.
  [[nodiscard]] double overturning(const double* state) const { return network_.overturning(state); }

  [[nodiscard]] bool is_drawing() const { return taps_.rate > 0; }
  /// At the taps, m³/s.
  [[nodiscard]] double tap_flow() const { return taps_.rate * tap_share_ / scenario_->water.heat_capacity(); }
  [[nodiscard]] bool is_within_span(double time) const { return spans_ && spans_->end() > time + time_resolution; }
  /// What has really been drawn by a time within the present span, less what its even flow has drawn, m³.
  [[nodiscard]] double drawn_ahead(double time) const {
    return spans_ && spans_->is_open() ? tap_flow() * spans_->lead_at(time) : 0;
  }
  [[nodiscard]] double setpoint() const { return setpoint_; }
  [[nodiscard]] double supply_temperature(const double* state) { return supply_->temperature(taps_, state); }
  /// Of the drinking water ahead of any central mixing valve.
  [[nodiscard]] double outlet_temperature(const double* state) { return supply_->before_valve(taps_, state); }
  [[nodiscard]] double cold_water() const { return cold_water_(); }
  [[nodiscard]] bool is_circulating() const { return supply_->loop_rate() > 0; }
  [[nodiscard]] double loop_return(const double* state) { return supply_->loop_return(supply_temperature(state)); }
  /// As `rates`, and lists all the water that moves.
  Pace list_flows(const double* state, std::vector<Flow>& flows, double* rate);
  [[nodiscard]] const Controller& controller(std::size_t heater) const { return controllers_[heater]; }
  /// Of its tariff: the marks of the present window and billing period.
  [[nodiscard]] std::pair<double, double> billing_marks(std::size_t heater) const {
    return {heaters_[heater].window_mark(), heaters_[heater].period_mark()};
  }
  /// Locked out by its map, or stagnating.
  [[nodiscard]] bool is_kept_off(std::size_t heater) const {
    const ActiveSource& source = heaters_[heater].source;
    const auto* collector = std::get_if<Collector>(source.conversion);
    if (collector == nullptr) return controllers_[heater].is_locked_out();
    return !controllers_[heater].is_running() &&
           collector->resting_temperature(source.now) > collector->stagnates_above;
  }
  [[nodiscard]] bool is_running(std::size_t heater) const {
    return controllers_[heater].is_running() && (heater != passing_heater_ || is_drawing() || is_circulating());
  }

 private:
  struct WiredHeater {
    ActiveSource source;
    Reading power;
    Reading supply;
    Reading reservoir;
    Reading max_rate;
    Reading max_return;
    std::unique_ptr<Route> route;  ///< null if it heats the drinking water as that passes
    double per_capacity;           ///< of the tank that it heats
    Reading price;                 ///< as a share of the highest
    Reading window_mark;
    Reading period_mark;
  };
  struct WiredTap {
    const Tap* design;
    Reading amount;
    Reading temperature;
  };
  struct WiredStream {
    Port enters;
    Drain leaves;
    Reading flow;
    Reading temperature;
  };

  void wire_heaters(const Site& site);
  void read_inputs(double time);
  void open_taps();
  void span_taps(double time, const double* state, double until);
  void update_controls(double time, const double* state);
  void switch_heaters(double time, const double* state);
  [[nodiscard]] double load_distance(std::size_t heater) const;
  double run_heaters(const double* state, double* rate);
  void serve(const double* state, double* rate);
  void run_streams(const double* state, double* rate);
  void book(std::size_t heater, const Duty& duty, double* rate) const;

  const Scenario* scenario_;
  Network network_;
  Meters meters_;
  Inputs inputs_;
  Inputs tap_inputs_;  ///< apart from the others, as they change far more often and concern no control
  Reading cold_water_;
  Reading ambient_;
  Reading fixed_setpoint_;
  std::vector<WiredHeater> heaters_;
  std::vector<Controller> controllers_;
  std::vector<std::size_t> update_order_;
  std::vector<std::size_t> running_;
  std::vector<WiredTap> wired_taps_;
  std::optional<TapSpans> spans_;
  std::vector<WiredStream> streams_;
  std::optional<Supply> supply_;
  std::optional<std::size_t> passing_heater_;  ///< the one that has no route
  bool has_zones_ = false;
  bool watches_loads_ = false;
  std::vector<Trigger> triggers_;
  NodeArray spare_rates_;
  OpenTaps taps_;
  double tap_share_;  ///< of the heat that leaves the store, the part that is not lost on the way
  double setpoint_ = 0;
  double next_event_ = 0;
  double next_control_event_ = 0;
};

}  // namespace thermocline
