#include "engine/questions/margin/plain_run.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/questions/margin/family.hpp"
#include "engine/questions/margin/policy.hpp"

namespace thermocline {
namespace {

/// A second in a timer counts as this many kelvin: about as fast as a heater warms a store.
constexpr double kelvin_in_a_second = 0.005;

bool are_within(const std::vector<double>& a, const std::vector<double>& b, double tolerance) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [=](double x, double y) { return std::abs(x - y) <= tolerance; });
}

/// Both states are as at time zero.
bool are_alike(const RunState& a, const RunState& b, double tolerance) {
  const double seconds = tolerance / kelvin_in_a_second;
  const auto same_time = [=](double x, double y) {
    return x == y || std::abs(x - y) <= seconds || std::max(x, y) < -units::week;
  };
  const auto same_control = [&](const ControlMemory& x, const ControlMemory& y) {
    return x.calling == y.calling && x.running == y.running && x.too_hot == y.too_hot &&
           x.disinfecting == y.disinfecting && x.disinfected == y.disinfected &&
           same_time(x.asked_since, y.asked_since) && same_time(x.switched_at, y.switched_at) &&
           same_time(std::max(x.retry_at, 0.0), std::max(y.retry_at, 0.0));
  };
  return are_within(a.temperatures, b.temperatures, tolerance) && are_within(a.metal, b.metal, tolerance) &&
         std::equal(a.controls.begin(), a.controls.end(), b.controls.begin(), same_control) &&
         are_within(a.history.since_hot, b.history.since_hot, seconds) &&
         same_time(a.history.pump_off, b.history.pump_off);
}

}  // namespace

RunState on_grid_of(const Scenario& scenario, RunState state) {
  std::size_t nodes = 0;
  for (const Tank& tank : scenario.stores()) nodes += tank.nodes;
  if (nodes == state.temperatures.size()) return state;
  const std::size_t each = nodes / state.temperatures.size();
  state.history = {};
  for (std::vector<double>* values : {&state.temperatures, &state.metal}) {
    for (const double value : std::exchange(*values, {})) values->insert(values->end(), each, value);
  }
  return state;
}

bool Episode::holds_in(const Scenario& scenario, RunOptions options) const {
  options.stop_at_failure = judged_from <= start.time;
  // Before its first step a run has its own start, which is right at any size.
  Run run = start.time > 0 ? Run(scenario, on_grid_of(scenario, start), options) : Run(scenario, options);
  if (judged_from > start.time) run.advance_to(judged_from);
  const RunState morning = run.state();
  for (double time = judged_from; time < end;) {
    run.advance_past(time = std::min(time + PlainRun::spell_length, end), end);
    if (run.state().has_failed_since(morning)) return false;
  }
  return true;
}

int day_of_year(const Scenario& scenario, int day) { return (scenario.start_day_of_year + day) % 365; }

std::size_t month_of(int day_of_year) {
  constexpr std::array firsts{31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
  return static_cast<std::size_t>(std::upper_bound(firsts.begin(), firsts.end(), day_of_year) - firsts.begin());
}

void ColdDays::add(const Scenario& scenario, int day, double weight, bool is_cold) {
  all.at(day_of_year(scenario, day)) += weight;
  if (is_cold) cold.at(day_of_year(scenario, day)) += weight;
}

double ColdDays::share() const {
  return std::accumulate(cold.begin(), cold.end(), 0.0) / std::accumulate(all.begin(), all.end(), 1e-300);
}

std::array<double, 12> ColdDays::share_by_month() const {
  std::array<double, 12> shares{};
  std::array<double, 12> days{};
  for (int day = 0; day < 365; ++day) {
    shares.at(month_of(day)) += cold.at(day);
    days.at(month_of(day)) += all.at(day);
  }
  for (std::size_t month = 0; month < 12; ++month) shares.at(month) /= std::max(days.at(month), 1e-300);
  return shares;
}

PlainRun::PlainRun(const Scenario& scenario, const RunOptions& options, double end, bool keeps_states)
    : scenario_(&scenario),
      run_(scenario, options),
      end_(end),
      keeps_states_(keeps_states),
      stops_(options.stop_at_failure) {
  for (double days = 1; days * units::day <= policy::longest_check && std::isinf(period_); ++days) {
    if (run_.repeats_after(days * units::day)) period_ = days * units::day;
  }
}

double PlainRun::time_of(std::size_t spell) const {
  return std::max(0.0, static_cast<double>(spell) * spell_length - clock_of(*scenario_));
}

void PlainRun::advance_to(double time) {
  constexpr double heat_in_cold_water = 1e8;  // J/m³: some 25 K
  RunState state = run_.state();
  while (time_of(spells_.size()) < std::min(time, end_) && !has_come_round() && (!stops_ || run_.verdict().holds)) {
    const double from = time_of(spells_.size());
    const double to = time_of(spells_.size() + 1);
    Spell& spell = spells_.emplace_back(Spell{std::move(state)});
    for (int hour = keeps_states_ ? 1 : 6; hour <= 6 && to > from; ++hour) {
      run_.advance_past(std::lerp(from, to, hour / 6.0), end_);
      spell.reserve = std::min(spell.reserve, run_.stored_heat());
    }
    state = run_.state();
    const std::vector<double>& nodes = state.temperatures;
    spell.is_cold = state.has_failed_since(spell.start);
    spell.reserve -= heat_in_cold_water * (state.taps.cold_volume - spell.start.taps.cold_volume);
    spell.mean = std::accumulate(nodes.begin(), nodes.end(), 0.0) / std::max(static_cast<double>(nodes.size()), 1.0);
    spell.top = nodes.empty() ? 0 : *std::max_element(nodes.begin(), nodes.end());
    if (!keeps_states_) spell.start = {};
    if (to > 0 && std::fmod(static_cast<double>(spells_.size()) * spell_length, period_) == 0) cycle_ = find_cycle();
  }
}

double PlainRun::find_cycle() {
  constexpr std::size_t longest_cycle = 100;  // periods
  RunState now = run_.state().as_start_at(0);
  for (std::size_t i = seen_.size() - std::min(seen_.size(), longest_cycle); i < seen_.size(); ++i) {
    const double cycle = run_.time() - seen_[i].first;
    const double tolerance = policy::greatest_drift * std::min(1.0, cycle / (end_ - run_.time()));
    const bool is_in_step =
        cycle > period_ / 2 && std::abs(std::remainder(cycle, period_)) * kelvin_in_a_second <= tolerance;
    if (is_in_step && are_alike(now, seen_[i].second, tolerance)) return std::round(cycle / period_) * period_;
  }
  seen_.emplace_back(run_.time(), std::move(now));
  return 0;
}

ColdDays PlainRun::cold_days(int days) const {
  ColdDays found;
  const auto whole = static_cast<int>(spells_.size() / spells_in_a_day);
  for (int day = std::max(0, whole - days); day < whole; ++day) {
    const auto first = spells_.begin() + day * std::ptrdiff_t{spells_in_a_day};
    found.add(*scenario_, day, 1,
              std::any_of(first, first + spells_in_a_day, [](const Spell& spell) { return spell.is_cold; }));
  }
  return found;
}

ColdDays PlainRun::cold_days_of_cycle() const {
  ColdDays found = cold_days(whole_days(cycle_));
  if (period_ >= units::year) return found;
  found.cold.fill(found.share());
  found.all.fill(1);
  return found;
}

std::vector<std::size_t> PlainRun::hardest(std::size_t count) const {
  std::vector<std::size_t> order(spells_.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return std::pair(!spells_[a].is_cold, spells_[a].reserve) < std::pair(!spells_[b].is_cold, spells_[b].reserve);
  });
  std::vector<std::size_t> found;
  for (auto next = order.begin(); next != order.end() && found.size() < count; ++next) {
    const auto is_near = [&](std::size_t other) {
      return std::max(other, *next) - std::min(other, *next) < spells_in_a_day;
    };
    if (std::none_of(found.begin(), found.end(), is_near)) found.push_back(*next);
  }
  return found;
}

std::size_t PlainRun::lead_to(std::size_t spell) const {
  const RunState& later = spells_[spell].start;
  std::size_t first = spell - std::min<std::size_t>(spell, 1);
  while (first > 0 && later.time - spells_[first].start.time < policy::longest_lead &&
         later.taps.volume - spells_[first].start.taps.volume < policy::turnovers_of_lead * scenario_->volume())
    --first;
  return first;
}

bool holds_throughout(const Scenario& scenario, const RunOptions& options) {
  RunOptions stopping = options;
  stopping.stop_at_failure = true;
  PlainRun plain(scenario, stopping, scenario.simulation.duration, false);
  plain.advance_to(infinity);
  return plain.run().verdict().holds;
}

}  // namespace thermocline
