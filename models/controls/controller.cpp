#include "models/controls/controller.hpp"

#include <algorithm>
#include <cmath>

namespace thermocline {

Controller::Controller(const Control& control, const Source& source, std::optional<Place> element, const Site& site)
    : control_(&control),
      source_(&source),
      on_below_(control.thermostat ? site.inputs.watch(control.thermostat->on_below) : site.inputs.watch(Signal())),
      off_above_(control.thermostat ? site.inputs.watch(control.thermostat->off_above) : site.inputs.watch(Signal())),
      allowed_(site.inputs.watch(control.allowed)),
      disinfection_due_(site.inputs.watch(control.disinfection ? control.disinfection->active : Signal())),
      memory_{.calling = !control.thermostat} {
  if (control.thermostat) {
    sensor_ = site.network.grid(control.thermostat->sensor_tank).place_at(control.thermostat->sensor);
    off_sensor_ = site.network.grid(control.thermostat->off_sensor_tank).place_at(control.thermostat->off_sensor);
  }
  if (element && std::isfinite(source.supply.lowest()))
    limit_node_ = site.network.grid(element->tank).place_at(element->height);
}

inline void Controller::update_thermostat(const double* temperature, std::vector<Trigger>& triggers) {
  Trigger on{sensor_, on_below_(), 1};
  Trigger off{off_sensor_, off_above_(), -1};

  const bool due = disinfection_due_() > 0;
  if (due) {
    const double target = control_->disinfection->temperature;
    if (!memory_.disinfecting) {
      ++memory_.disinfections_begun;
      memory_.disinfected = false;
      memory_.calling = true;
    }
    on = {off_sensor_, target - Disinfection::dead_band, 1};
    off.threshold = target;
    if (!memory_.disinfected && off.distance(temperature) <= 0) {
      memory_.disinfected = true;
      ++memory_.disinfections_reached;
    }
  }
  memory_.disinfecting = due;

  // Where both sensors have their say, the heater waits until the stopping one has cooled a little.
  const double band = off.threshold - on.threshold;
  const Trigger release{off_sensor_, off.threshold - (band > 0 ? std::min(1.0, band / 2) : 1), 1};
  if (on.distance(temperature) <= 0) on = release;
  if (on.distance(temperature) <= 0) memory_.calling = true;
  if (off.distance(temperature) <= 0) memory_.calling = false;
  triggers.push_back(memory_.calling ? off : on);
}

void Controller::update_high_limit(const double* temperature, double limit, std::vector<Trigger>& triggers) {
  constexpr double dead_band = 5;
  const Trigger trip{*limit_node_, limit, -1};
  const Trigger reset{*limit_node_, limit - dead_band, 1};
  memory_.too_hot = memory_.too_hot ? reset.distance(temperature) > 0 : trip.distance(temperature) <= 0;
  triggers.push_back(memory_.too_hot ? reset : trip);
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
  memory_.locked_out = !source.is_available();
  next_timer_ = infinity;

  bool wanted = memory_.calling && (allowed_() > 0 || memory_.disinfecting);
  memory_.asked_since = wanted ? std::min(memory_.asked_since, time) : infinity;
  if (wanted && control_->backup && !memory_.disinfecting) {
    const Controller& main = all[control_->backup->heater];
    wanted = (main.memory_.locked_out && main.memory_.asked_since <= time) ||
             has_come(main.memory_.asked_since + control_->backup->delay, time);
  }

  // These stop a heater even within its minimum run.
  bool barred = memory_.too_hot || memory_.locked_out;
  for (const std::size_t other : control_->yields_to) barred = barred || all[other].memory_.running;

  const bool run =
      !barred &&
      (memory_.running ? wanted || !has_come(memory_.switched_at + source_->min_run, time)
                       : wanted && has_come(std::max(memory_.switched_at + source_->min_rest, memory_.retry_at), time));
  if (run != memory_.running) memory_.switched_at = time;
  memory_.running = run;
  gives_heat_ = run && has_come(memory_.switched_at + source_->lag, time);
}

void Controller::stall(double time) {
  constexpr double usual_rest = 5 * units::minute;
  memory_.running = false;
  memory_.switched_at = time;
  memory_.retry_at = time + usual_rest;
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
