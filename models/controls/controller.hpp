#pragma once

#include <optional>
#include <span>
#include <vector>

#include "models/controls/control.hpp"
#include "models/controls/control_memory.hpp"
#include "models/routes/route.hpp"

namespace thermocline {

/// A node temperature at which some control switches.
struct Trigger {
  std::size_t node;  ///< its place in the state
  double threshold;
  double side;  ///< +1 while the node is above the threshold, −1 while below

  /// In K: positive until the switch is due.
  [[nodiscard]] double distance(const double* temperature) const { return side * (temperature[node] - threshold); }
};

/// One heater's controls at work: what the thermostat calls for, and whether the heater runs.
class Controller {
 public:
  /// `element` is given if the source has no flow to carry its heat off, and so needs a high limit there.
  Controller(const Control& control, const Source& source, std::optional<Place> element, const Site& site);

  /// Switches whatever is due, and adds the triggers that come next.
  /// The heaters that this one depends on must have been updated first.
  void update(double time, const double* temperature, const ActiveSource& source, std::span<const Controller> all,
              std::vector<Trigger>& triggers);

  [[nodiscard]] bool is_running() const { return memory_.running; }
  /// Running, and past the source's lag.
  [[nodiscard]] bool gives_heat() const { return gives_heat_; }
  /// Stops a source whose load is below its least power, to try again after a rest. An update must follow.
  void stall(double time);
  [[nodiscard]] bool is_locked_out() const { return memory_.locked_out; }
  /// When a minimum run, a rest, a lag or a backup's delay ends.
  [[nodiscard]] double next_timer() const { return next_timer_; }
  [[nodiscard]] const ControlMemory& memory() const { return memory_; }
  /// An update must follow.
  void recall(const ControlMemory& memory) { memory_ = memory; }

 private:
  void update_thermostat(const double* temperature, std::vector<Trigger>& triggers);
  void update_high_limit(const double* temperature, double limit, std::vector<Trigger>& triggers);
  /// Whether `moment` has come; if not, it becomes a timer.
  bool has_come(double moment, double time);

  const Control* control_;
  const Source* source_;
  Reading on_below_;
  Reading off_above_;
  Reading allowed_;
  Reading disinfection_due_;
  std::size_t sensor_ = 0;
  std::size_t off_sensor_ = 0;
  std::optional<std::size_t> limit_node_;

  ControlMemory memory_;
  bool gives_heat_ = false;
  double next_timer_ = infinity;
};

/// An order in which each heater comes after those that it yields to or backs up. Empty if they form a circle.
[[nodiscard]] std::vector<std::size_t> update_order(std::span<const Control* const> controls);

}  // namespace thermocline
