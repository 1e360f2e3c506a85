#include "engine/simulation/run/heat_budget.hpp"

#include <algorithm>

#include "engine/base/amounts.hpp"
#include "engine/simulation/plant/plant.hpp"
#include "models/signal_splices.hpp"

namespace thermocline {
namespace {

struct Capacity {
  double heat = 0;
  double time = 0;  ///< for which the heater may run
};

/// What each heater gives to a store that stays cold, however much it is heated.
std::vector<Capacity> into_cold_store(Scenario scenario, double from, double to, std::vector<Step>* sums = nullptr) {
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
    if (sums != nullptr) sums->push_back({time, 0});
    for (std::size_t i = 0; i < capacities.size(); ++i) {
      if (sums != nullptr && !scenario.heaters[i].source.is_buffer())
        sums->back().value += rate[plant.meters().heaters[i].heat];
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

Signal heating_capacity(const Scenario& scenario, double duration, double most) {
  std::vector<Step> steps{{0, 0}};
  if (scenario.has_store()) {
    steps.clear();
    (void)into_cold_store(scenario, 0, duration, &steps);
  }
  double passing = 0;
  for (const Heater& heater : scenario.heaters) {
    if (!scenario.has_store() || is_inline(heater.via)) passing += heater.source.highest_power();
  }
  for (Step& step : steps) step.value = std::min(step.value + passing, most);
  return Signal(std::move(steps));
}

double mean_load(const Scenario& scenario) {
  constexpr double usual_hot = 55;
  const Demand& demand = scenario.demand;
  const double capacity = scenario.water.heat_capacity();
  if (demand.is_endless && demand.assumed.daily_volume > 0) {
    const Signal rise =
        combined(demand.taps.front().temperature.value_or(usual_hot), scenario.cold_water, std::minus());
    return demand.assumed.daily_volume / units::day * capacity * rise.integral(0, units::year) / units::year;
  }
  const double span = demand.is_endless ? std::min(demand.duration, units::week) : demand.duration;
  return Signal(heat_steps(demand, span, capacity, scenario.cold_water, usual_hot)).integral(0, span) / span;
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
