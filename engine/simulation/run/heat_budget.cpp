#include "engine/simulation/run/heat_budget.hpp"

#include <algorithm>

#include "engine/base/amounts.hpp"
#include "engine/simulation/plant/plant.hpp"

namespace thermocline {
namespace {

struct Capacity {
  double heat = 0;
  double time = 0;  ///< for which the heater may run
};

/// What each heater gives to a store that stays cold, however much it is heated.
std::vector<Capacity> into_cold_store(Scenario scenario, double from, double to) {
  scenario.demand = {};
  scenario.streams.clear();
  scenario.circulation.reset();
  for (Heater& heater : scenario.heaters) heater.control.yields_to.clear();
  for (Tank& tank : scenario.stores()) tank.initial = {{0, scenario.cold_water.lowest()}};

  Plant plant(scenario);
  NodeArray state = plant.initial_state();
  NodeArray rate(plant.state_size());
  std::vector<Capacity> capacities(scenario.heaters.size());
  for (double time = from; time < to;) {
    plant.update(time, state.data());
    plant.rates(state.data(), rate.data());
    const double next = std::min(plant.next_event(), to);
    for (std::size_t i = 0; i < capacities.size(); ++i) {
      capacities[i].heat += rate[plant.meters().heaters[i].heat] * (next - time);
      if (plant.is_running(i)) capacities[i].time += next - time;
    }
    time = next;
  }
  return capacities;
}

Amount daily(double power) { return amount(power * units::day, Dimension::energy, 3); }

}  // namespace

Finding HeatBudget::finding() const {
  return {"the heaters can give {} a day, while the taps take {} and losses {}, so {} a day is missing",
          {daily(available), daily(demand), daily(losses), daily(missing())}};
}

HeatBudget heat_budget(const Scenario& scenario, const RunResult& run, double from) {
  const Ledger& energy = run.energy;
  const std::vector<Capacity> capacities = into_cold_store(scenario, from, from + run.duration);
  // A heater that is always on never rests, but it is spent only if the store or the taps fall short.
  const bool falls_behind =
      -energy.stored_change > 0.2 * energy.delivered || 2 * run.verdict.cold_days > run.verdict.days;
  double available = energy.supplied;  // with what streams bring
  for (std::size_t i = 0; i < capacities.size(); ++i) {
    const HeaterResult& heater = run.heaters[i];
    const bool is_spent = falls_behind && heater.on_time > 0.5 * capacities[i].time;
    const double most = is_spent ? heater.heat * capacities[i].time / heater.on_time : capacities[i].heat;
    const Heater& design = scenario.heaters[i];
    if (design.source.is_buffer()) continue;
    // With no draw, an inline heater gives nothing.
    available +=
        std::max(0.0, (is_inline(design.via) ? design.source.power.highest() * run.duration : most) - heater.heat);
  }
  return {available / run.duration, (energy.delivered + energy.unmet) / run.duration,
          (energy.tank_loss + energy.pipe_loss) / run.duration};
}

}  // namespace thermocline
