#include "engine/questions/rate/test_bench.hpp"

#include <algorithm>

#include "engine/scenario/charged_start.hpp"

namespace thermocline {
namespace {

void turn_thermostats(Scenario& scenario, double setpoint) {
  double hottest = -infinity;
  for (const Heater& heater : scenario.heaters) {
    if (heater.control.thermostat && heater.source.is_on_demand())
      hottest = std::max(hottest, heater.control.thermostat->off_above.highest());
  }
  if (hottest < 0) return;
  for (Heater& heater : scenario.heaters) {
    auto& thermostat = heater.control.thermostat;
    if (!thermostat) continue;
    thermostat->on_below = thermostat->on_below.plus(setpoint - hottest);
    thermostat->off_above = thermostat->off_above.plus(setpoint - hottest);
    ChargeLoop* loop = loop_of(heater.via);
    if (loop != nullptr && loop->charge_temperature)
      loop->charge_temperature = loop->charge_temperature->plus(setpoint - hottest);
  }
}

/// Takes away all that belongs to the building, and the clock's say over the heaters.
void isolate(Scenario& scenario) {
  scenario.demand = {};
  scenario.streams.clear();
  scenario.measured = nullptr;
  scenario.require = {};
  scenario.distribution_loss = 0;
  if (scenario.circulation) scenario.circulation->running = 0.0;
  for (Heater& heater : scenario.heaters) {
    heater.tariff.reset();
    heater.control.disinfection.reset();
    heater.control.allowed = heater.source.is_on_demand() ? 1.0 : 0.0;
    if (auto& thermostat = heater.control.thermostat) {
      thermostat->on_below = thermostat->on_below.highest();
      thermostat->off_above = thermostat->off_above.highest();
    }
  }
}

}  // namespace

TestBench::TestBench(Scenario scenario, const Room& room, bool keeps_start, RunOptions run_options)
    : plant(std::move(scenario)), options(std::move(run_options)) {
  isolate(plant);
  plant.cold_water = room.cold_water;
  plant.ambient = room.air;
  if (room.setpoint) turn_thermostats(plant, *room.setpoint);
  const std::vector<std::vector<Layer>> starts = charged_start(plant);
  for (std::size_t i = 0; i < starts.size() && !keeps_start; ++i)
    plant.stores()[i].initial =
        plant.heaters.empty() && room.setpoint ? std::vector<Layer>{{0, *room.setpoint}} : starts[i];

  // Every thermostat has just called, so that each ends at its cut-out.
  Run run(plant, options);
  charged = run.state();
  for (ControlMemory& control : charged.controls) control.calling = true;
  run.resume(charged);
  const auto is_waiting = [&] {
    for (std::size_t i = 0; i < plant.heaters.size(); ++i) {
      const Control& control = plant.heaters[i].control;
      if (control.thermostat && control.allowed.highest() > 0 && charged.controls[i].calling) return true;
    }
    return false;
  };
  for (int minute = 1; minute <= 3 * 24 * 60 && is_waiting(); ++minute) {
    run.advance_to(minute == 1 ? 1 : minute * units::minute);
    charged = run.state();
  }
  has_cut_out = !is_waiting();
  charged = charged.as_start_at(0);
}

Scenario TestBench::drawing(Demand demand) const {
  Scenario scenario = plant;
  scenario.demand = std::move(demand);
  return scenario;
}

}  // namespace thermocline
