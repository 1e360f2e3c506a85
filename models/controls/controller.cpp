#include "models/controls/controller.hpp"

#include <algorithm>
#include <cmath>

namespace thermocline {

Controller::Controller(const Control& control, const Source& source, std::optional<double> element, const Site& site)
    : control_(&control),
      source_(&source),
      on_below_(site.inputs.watch(control.thermostat ? control.thermostat->on_below : Signal())),
      off_above_(site.inputs.watch(control.thermostat ? control.thermostat->off_above : Signal())),
      allowed_(site.inputs.watch(control.allowed)),
      disinfection_due_(site.inputs.watch(control.disinfection ? control.disinfection->active : Signal())),
      calling_(!control.thermostat) {
  if (control.thermostat) {
    sensor_ = site.grid.node_at(control.thermostat->sensor);
    off_sensor_ = site.grid.node_at(control.thermostat->off_sensor);
  }
  if (element && std::isfinite(source.supply.lowest())) limit_node_ = site.grid.node_at(*element);
}

inline void Controller::update_thermostat(const double* temperature, std::vector<Trigger>& triggers) {
  Trigger on{sensor_, on_below_(), 1};
  Trigger off{off_sensor_, off_above_(), -1};

  const bool due = disinfection_due_() > 0;
  if (due) {
    const double target = control_->disinfection->temperature;
    if (!disinfecting_) {
      ++disinfections_begun_;
      disinfected_ = false;
      calling_ = true;
    }
    on = {off_sensor_, target - Disinfection::dead_band, 1};
    off.threshold = target;
    if (!disinfected_ && off.distance(temperature) <= 0) {
      disinfected_ = true;
      ++disinfections_reached_;
    }
  }
  disinfecting_ = due;

  if (on.distance(temperature) <= 0) calling_ = true;
  if (off.distance(temperature) <= 0) calling_ = false;
  triggers.push_back(calling_ ? off : on);
}

void Controller::update_high_limit(const double* temperature, double limit, std::vector<Trigger>& triggers) {
  constexpr double dead_band = 5;
  const Trigger trip{*limit_node_, limit, -1};
  const Trigger reset{*limit_node_, limit - dead_band, 1};
  too_hot_ = too_hot_ ? reset.distance(temperature) > 0 : trip.distance(temperature) <= 0;
  triggers.push_back(too_hot_ ? reset : trip);
}

bool Controller::has_come(double moment, double time) {
  if (moment <= time + time_resolution) return true;
  next_timer_ = std::min(next_timer_, moment);
  return false;
}

void Controller::update(double time, const double* temperature, const ActiveSource& source,
                        std::span<const Controller> all, std::vector<Trigger>& triggers) {
  if (control_->thermostat) update_thermostat(temperature, triggers);
  if (limit_node_) update_high_limit(temperature, source.now.supply, triggers);
  locked_out_ = !source.is_available();
  next_timer_ = infinity;

  bool wanted = calling_ && (allowed_() > 0 || disinfecting_);
  asked_since_ = wanted ? std::min(asked_since_, time) : infinity;
  if (wanted && control_->backup && !disinfecting_) {
    const Controller& main = all[control_->backup->heater];
    wanted =
        (main.locked_out_ && main.asked_since_ <= time) || has_come(main.asked_since_ + control_->backup->delay, time);
  }

  // These stop a heater even within its minimum run.
  bool barred = too_hot_ || locked_out_;
  for (const std::size_t other : control_->yields_to) barred = barred || all[other].running_;

  const bool run = !barred && (running_ ? wanted || !has_come(switched_at_ + source_->min_run, time)
                                        : wanted && has_come(switched_at_ + source_->min_rest, time));
  if (run != running_) switched_at_ = time;
  running_ = run;
}

std::vector<std::size_t> update_order(std::span<const Control* const> controls) {
  std::vector<std::size_t> order;
  const auto placed = [&](std::size_t heater) { return std::find(order.begin(), order.end(), heater) != order.end(); };
  while (order.size() < controls.size()) {
    const std::size_t before = order.size();
    for (std::size_t heater = 0; heater < controls.size(); ++heater) {
      const Control& control = *controls[heater];
      const bool ready = std::all_of(control.yields_to.begin(), control.yields_to.end(), placed) &&
                         (!control.backup || placed(control.backup->heater));
      if (ready && !placed(heater)) order.push_back(heater);
    }
    if (order.size() == before) return {};
  }
  return order;
}

}  // namespace thermocline
