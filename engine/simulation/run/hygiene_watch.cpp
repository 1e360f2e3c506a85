#include "engine/simulation/run/hygiene_watch.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/scenario/preheat.hpp"

namespace thermocline {

std::vector<double> potable_shares(const Plant& plant) {
  std::vector<double> shares(plant.network().end());
  double total = 0;
  for (const Grid& grid : plant.network().grids()) {
    if (!plant.scenario().is_potable(plant.scenario().stores()[grid.index])) continue;
    std::fill_n(shares.data() + grid.first, grid.nodes, grid.node_capacity);
    total += grid.capacity();
  }
  for (double& share : shares) share = share > 0 ? share / total : 0;
  return shares;
}

HygieneWatch::HygieneWatch(Plant& plant)
    : plant_(&plant),
      hygiene_(&*plant.scenario().require.hygiene),
      checks_(checks),
      shares_(potable_shares(plant)),
      joined_(plant.network().end()),
      ahead_(plant.state_size()),
      mixed_(plant.state_size()),
      before_(plant.network().end()) {
  const Scenario& scenario = plant.scenario();
  for (const Grid& grid : plant.network().grids()) {
    const Tank& tank = scenario.stores()[grid.index];
    if (!scenario.is_potable(tank) || tank.role != Role::series) continue;
    outlet_place_ = grid.place_at(tank.outlet);
    if (hygiene_->follows_growth && !growth_) growth_.emplace(plant.network());
    if (!is_preheat_stage(scenario, grid.index)) continue;
    for (std::size_t i = 0; i < grid.nodes; ++i) preheated_places_.push_back(grid.first + i);
  }

  const auto add = [&](Check check, std::optional<double> limit, const char* name, const char* description) {
    if (limit) checks_[check] = {name, description, check >= pump_off, check >= cold_water, *limit};
  };
  add(outlet, hygiene_->outlet, "outlet", "water that leaves the heater");
  add(supply, hygiene_->supply, "supply", "water sent to the taps");
  add(cold_water, hygiene_->cold_water, "cold_water", "cold water");
  if (scenario.circulation) {
    add(loop_return, hygiene_->loop_return, "return", "the circulation's return");
    add(pump_off, hygiene_->pump_off, "pump_off", "the pump's rest in a day");
  }
  if (hygiene_->preheat && !preheated_places_.empty()) {
    add(preheat, units::day, "preheat", "the wait of preheated water for its daily heating");
    history_.since_hot.resize(shares_.size());
  }
  if (growth_) history_.growth.assign(shares_.size(), 1);
  tally_.worst.resize(checks);
}

void HygieneWatch::recall(const WaterHistory& history, const HygieneTally& tally) {
  std::fill(history_.growth.begin(), history_.growth.end(), 1.0);
  std::fill(history_.since_hot.begin(), history_.since_hot.end(), 0.0);
  if (history.growth.size() == history_.growth.size()) history_.growth = history.growth;
  if (history.since_hot.size() == history_.since_hot.size()) history_.since_hot = history.since_hot;
  history_.pump_off = history.pump_off;
  tally_ = tally.worst.size() == checks ? tally : HygieneTally{.worst = std::vector<HygieneTally::Extreme>(checks)};
}

double HygieneWatch::allowance(std::size_t check) const {
  constexpr double rounding = 1e-7;
  if (check == preheat) return -1;  // a whole day without heating is a breach, even where the run ends with it
  return checks_[check]->is_time ? 1 : plant_->scenario().require.tolerance + rounding;
}

void HygieneWatch::judge(Check check, double value, double time) {
  const double excess = checks_[check]->is_upper_limit ? value - checks_[check]->limit : checks_[check]->limit - value;
  if (excess > tally_.worst[check].excess) tally_.worst[check] = {excess, time};
  if (excess <= allowance(check)) return;
  ++tally_.breaches;
  tally_.first_breach = std::min(tally_.first_breach, time);
}

void HygieneWatch::judge_temperatures(double time, const double* state) {
  if (checks_[outlet]) judge(outlet, plant_->outlet_temperature(state), time);
  if (checks_[supply]) judge(supply, plant_->supply_temperature(state), time);
  if (checks_[loop_return] && plant_->is_circulating()) judge(loop_return, plant_->loop_return(state), time);
}

void HygieneWatch::open(double time, const double* state) {
  judge_temperatures(time, state);
  if (checks_[cold_water]) judge(cold_water, plant_->cold_water(), time);
  std::copy_n(state, before_.size(), before_.begin());
}

void HygieneWatch::count_pump_off(double time, double length) {
  const double clock = plant_->scenario().start_time_of_week;
  for (double now = time - length; now < time - time_resolution;) {
    const double midnight = (std::floor((now + clock + time_resolution) / units::day) + 1) * units::day - clock;
    const double until = std::min(midnight, time);
    if (!plant_->is_circulating()) history_.pump_off += until - now;
    judge(pump_off, history_.pump_off, until);
    if (until > midnight - time_resolution) history_.pump_off = 0;
    now = until;
  }
}

void HygieneWatch::age_preheated_water(double time, double length, const double* state) {
  const double hot = *hygiene_->preheat - plant_->scenario().require.tolerance;
  double longest = 0;
  for (const std::size_t place : preheated_places_) {
    double& age = history_.since_hot[place];
    age = state[place] >= hot ? 0 : age + length;
    longest = std::max(longest, age);
  }
  judge(preheat, longest, time);
}

/// Finds the flows, and the nodes that a short step from here would mix.
void HygieneWatch::survey(const double* state) {
  const Pace pace = plant_->list_flows(state, flows_, ahead_.data());
  const double look = 1 / std::max(2 * pace.exchange, 1 / (5 * units::minute));
  for (std::size_t i = 0; i < joined_.size(); ++i) mixed_[i] = ahead_[i] = state[i] + look * ahead_[i];
  plant_->mix(mixed_.data(), 1e-9);
  for (const Grid& grid : plant_->network().grids()) {
    for (std::size_t i = grid.first; i + 1 < grid.first + grid.nodes; ++i)
      joined_[i] = mixed_[i] == mixed_[i + 1] && (mixed_[i] != ahead_[i] || mixed_[i + 1] != ahead_[i + 1]);
  }
}

void HygieneWatch::follow_growth(double length, const double* state) {
  survey(state);
  growth_->advance(history_.growth, length, before_.data(), state, flows_, joined_);
  for (std::size_t i = 0; i < shares_.size(); ++i) {
    if (shares_[i] > 0) tally_.peak_growth = std::max(tally_.peak_growth, history_.growth[i]);
  }
  tally_.outlet_growth = std::max(tally_.outlet_growth, history_.growth[outlet_place_]);
}

void HygieneWatch::step(double time, double length, const double* state) {
  judge_temperatures(time, state);
  if (checks_[pump_off]) count_pump_off(time, length);
  if (checks_[preheat]) age_preheated_water(time, length, state);
  if (growth_) follow_growth(length, state);
  for (std::size_t i = 0; i < shares_.size(); ++i)
    tally_.time_in_growth_range += length * shares_[i] * share_in_growth_range(before_[i], state[i]);
  std::copy_n(state, before_.size(), before_.begin());
}

HygieneResult HygieneWatch::result() const {
  HygieneResult found{hygiene_->rule, holds(), {}, {}, {}};
  for (std::size_t i = 0; i < checks; ++i) {
    if (!checks_[i]) continue;
    HygieneCheck& check = found.checks.emplace_back(*checks_[i]);
    const HygieneTally::Extreme& worst = tally_.worst[i];
    if (std::isinf(worst.excess)) continue;
    check.worst = check.limit + (check.is_upper_limit ? worst.excess : -worst.excess);
    check.time = worst.time;
    check.holds = worst.excess <= allowance(i);
  }
  if (std::any_of(shares_.begin(), shares_.end(), [](double share) { return share > 0; }))
    found.time_in_growth_range = tally_.time_in_growth_range;
  if (growth_) {
    found.growth = {tally_.peak_growth, tally_.outlet_growth,
                    std::inner_product(shares_.begin(), shares_.end(), history_.growth.begin(), 0.0)};
  }
  return found;
}

}  // namespace thermocline
