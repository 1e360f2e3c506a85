#pragma once

#include <memory>
#include <vector>

#include "engine/scenario/scenario.hpp"
#include "engine/simulation/plant/meters.hpp"
#include "models/controls/controller.hpp"
#include "models/delivery/outlet.hpp"
#include "models/tank/store.hpp"

namespace thermocline {

/// How fast the plant moves, for a solver to choose its step by. All are rates, in 1/s unless stated.
struct Pace {
  double exchange;   ///< an explicit step up to its reciprocal makes no new extremes
  double node;       ///< at which flows replace a node's water
  double tank;       ///< at which flows and coils replace the whole tank's heat
  double cooling;    ///< at which the envelope does
  double levelling;  ///< at which conduction evens out the whole tank
  double heating;    ///< of the mean temperature by the heaters, K/s
};

/// The models of a scenario, wired into rates and events. This is all that a solver sees.
///
/// A state is a `NodeArray` of `state_size()`: the node temperatures, and from `meters().first` on, the meters.
/// Between two calls of `update` the rates depend on the state alone.
class Plant {
 public:
  /// The scenario must outlive the plant.
  explicit Plant(const Scenario& scenario);
  Plant(const Plant&) = delete;
  Plant& operator=(const Plant&) = delete;

  [[nodiscard]] const Scenario& scenario() const { return *scenario_; }
  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const Meters& meters() const { return meters_; }
  [[nodiscard]] std::size_t state_size() const { return meters_.end; }
  [[nodiscard]] NodeArray initial_state() const;

  /// Goes on from another time, with what the controls remembered then. An update must follow.
  void recall(double time, const std::vector<ControlMemory>& controls);

  /// Brings the inputs to `time`, and switches whatever is due. An inlet zone that starts to mix changes the state.
  /// False if no heater can have switched.
  bool update(double time, double* state);
  /// When an input next changes, or a timer ends.
  [[nodiscard]] double next_event() const { return next_event_; }
  [[nodiscard]] const std::vector<Trigger>& triggers() const { return triggers_; }

  Pace rates(const double* state, double* rate);
  /// The mixing that takes no time: inlet zones, and buoyancy. It follows a call of `rates`, and conserves heat.
  /// Inversions up to `tolerance` are left; by default, only the rounding noise of a uniform layer.
  void mix(double* state, double tolerance = 1e-12) const { store_.mix(state, tolerance); }

  /// How fast inflows push their nodes out of order, which buoyancy then undoes, in K/s. It follows a call of `rates`.
  [[nodiscard]] double overturning(const double* state) const { return store_.disorder(state) * per_node_capacity_; }

  [[nodiscard]] bool is_drawing() const { return taps_.rate > 0; }
  /// At the taps, m³/s.
  [[nodiscard]] double tap_flow() const { return taps_.rate * tap_share_ / scenario_->water.heat_capacity(); }
  [[nodiscard]] double setpoint() const { return setpoint_; }
  [[nodiscard]] double supply_temperature(const double* state) { return outlet_->supply(taps_, state); }
  [[nodiscard]] const Controller& controller(std::size_t heater) const { return controllers_[heater]; }
  [[nodiscard]] bool is_running(std::size_t heater) const {
    return controllers_[heater].is_running() && (grid_.nodes > 0 || is_drawing());
  }

 private:
  struct WiredHeater {
    ActiveSource source;
    Reading power;
    Reading supply;
    Reading reservoir;
    std::unique_ptr<Route> route;
  };
  struct WiredTap {
    const Tap* design;
    Reading amount;
    Reading temperature;
  };
  struct WiredPassage {
    Port enters;
    Drain leaves;
    Reading flow;
    Reading temperature;  ///< of a stream's inflow, or around the circulation's pipes
  };

  void open_taps();
  void update_controls(double time, const double* state);
  double run_heaters(const double* state, double* rate);
  void serve_taps(const double* state, double* rate);
  void circulate(const double* state, double* rate);
  void run_streams(const double* state, double* rate);
  void book(std::size_t heater, const Duty& duty, double* rate) const;

  const Scenario* scenario_;
  Grid grid_;
  Meters meters_;
  Store store_;
  Inputs inputs_;
  Inputs tap_inputs_;  ///< apart from the others, as they change far more often and concern no control
  Reading cold_water_;
  Reading ambient_;
  Reading fixed_setpoint_;
  Reading circulating_;
  std::vector<WiredHeater> heaters_;
  std::vector<Controller> controllers_;
  std::vector<std::size_t> update_order_;
  std::vector<std::size_t> running_;
  std::vector<WiredTap> wired_taps_;
  std::vector<WiredPassage> streams_;
  std::optional<WiredPassage> circulation_;
  std::unique_ptr<Outlet> outlet_;
  std::vector<Trigger> triggers_;
  NodeArray spare_rates_;
  OpenTaps taps_;
  double tap_share_;  ///< of the heat that leaves the store, the part that is not lost on the way
  double per_node_capacity_ = 0;
  double per_capacity_ = 0;
  double setpoint_ = 0;
  double next_event_ = 0;
  double next_control_event_ = 0;
};

}  // namespace thermocline
