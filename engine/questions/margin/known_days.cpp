#include "engine/questions/margin/known_days.hpp"

#include <algorithm>
#include <cmath>

namespace thermocline {
namespace {

/// Whether the last four weeks were cooler than the same weeks so long before.
bool is_running_down(const std::vector<PlainRun::Spell>& spells, double before) {
  const auto weeks = static_cast<std::size_t>(policy::settling / PlainRun::spell_length);
  const auto lag = static_cast<std::size_t>(before / PlainRun::spell_length);
  double mean = 0;
  double top = 0;
  for (std::size_t i = spells.size() - weeks; i < spells.size(); ++i) {
    mean += spells[i - lag].mean - spells[i].mean;
    top += spells[i - lag].top - spells[i].top;
  }
  return std::max(mean, top) > policy::running_down * static_cast<double>(weeks);
}

}  // namespace

bool Tolerated::admits(const ColdDays& days) const {
  const std::array<double, 12> months = days.share_by_month();
  return (by_month ? *std::max_element(months.begin(), months.end()) : days.share()) <= share + 1e-9;
}

KnownDays::KnownDays(Family family, Fidelity fidelity, Horizon horizon, Tolerated tolerated)
    : family_(std::move(family)), fidelity_(fidelity), horizon_(horizon), tolerated_(tolerated) {
  const Scenario& scenario = family_.scenario();
  const double length = horizon == Horizon::stated
                            ? scenario.simulation.duration
                            : (horizon == Horizon::settling ? days_of_longest_input(scenario) * units::day : infinity);
  has_shortcuts_ = fidelity.solver == Solver::fast && tolerated.share == 0 && scenario.has_store() &&
                   length > policy::longest_without_shortcuts;
}

/// A long record that is not said to repeat has its own weekdays, which further laps would move against the schedules.
bool KnownDays::is_long_record() const {
  const Demand& demand = family_.scenario().demand;
  return kind_of(demand) == DemandKind::measured && demand.duration >= 8 * units::week;
}

double KnownDays::lap_of(const Scenario& scenario, double period) const {
  if (period <= units::year) return period;
  if (is_long_record() || horizon_ == Horizon::settling) return days_of_longest_input(scenario) * units::day;
  return std::min(period, policy::longest_check);
}

bool KnownDays::is_too_cold(const PlainRun& plain, double lap) const {
  if (tolerated_.share == 0) return !plain.run().verdict().holds;
  const auto admits = [&](double span) { return tolerated_.admits(plain.cold_days(whole_days(span))); };
  if (plain.has_come_round()) return !tolerated_.admits(plain.cold_days_of_cycle());
  // The latest weeks show a store that has run down, and all since the start was forgotten show what is rare.
  const double latest = std::ceil(policy::settling / lap) * lap;
  const double all = std::max(latest, std::floor((plain.run().time() - policy::settling) / lap) * lap);
  return !admits(all) ||
         !Tolerated{std::max(tolerated_.share, 2 * units::day / latest)}.admits(plain.cold_days(whole_days(latest)));
}

bool KnownDays::go_on_for_good(PlainRun& plain, const Scenario& scenario) const {
  const double lap = lap_of(scenario, plain.period());
  const double stride = std::ceil(13 * units::week / lap) * lap;
  double until = std::max(lap + std::min(lap, policy::settling), policy::settling);
  if (horizon_ == Horizon::for_good) until = std::max(stride + policy::settling + units::day, policy::least_check);
  for (;; until += stride) {
    plain.advance_to(until);
    if (is_too_cold(plain, lap)) return false;
    if (horizon_ == Horizon::settling || plain.has_come_round()) return true;
    // A timing that wanders comes a little closer now and then.
    const auto worst = plain.run().verdict().worst;
    const bool is_close = tolerated_.share == 0 && !is_long_record() && worst && worst->margin() < policy::close_call &&
                          until < policy::longest_close_call;
    if (!is_close && !is_running_down(plain.spells(), stride)) return true;
    if (until > std::max(policy::longest_check, 3 * stride)) return false;
  }
}

bool KnownDays::judge(const Scenario& scenario, Seen* seen) const {
  const bool keeps = seen != nullptr && (has_shortcuts_ || horizon_ != Horizon::stated);
  // The first survey sees every day, as a store that is far too small fails long before its hardest.
  const bool stops = tolerated_.share == 0 && !(keeps && has_shortcuts_ && hard_.empty());
  const double end = horizon_ == Horizon::stated ? scenario.simulation.duration : 4 * policy::longest_check;
  PlainRun plain(scenario, family_.run_options(fidelity_.solver, stops), end, keeps);
  if (horizon_ == Horizon::stated) plain.advance_to(end);
  const bool holds = horizon_ == Horizon::stated ? plain.run().verdict().holds : go_on_for_good(plain, scenario);
  if (seen == nullptr) return holds;

  const RunState last = plain.run().state();
  seen->period = plain.period();
  seen->days = plain.has_come_round() ? plain.cold_days_of_cycle() : plain.cold_days(whole_days(last.time));
  seen->is_late = plain.run().verdict().first_failure > 2 * units::day &&
                  std::all_of(last.heaters.begin(), last.heaters.end(),
                              [](const HeaterTally& heater) { return heater.starts > 2; });
  for (const std::size_t spell : plain.hardest(keeps ? (holds || !stops ? policy::hard_spells : 1) : 0)) {
    const RunState& start = plain.spells()[plain.lead_to(spell)].start;
    seen->hard.push_back({{start.as_start_at(start.time), start.time, std::min(plain.time_of(spell + 2), end)},
                          last.time / static_cast<double>(last.starts() + 1)});
  }
  return holds;
}

bool KnownDays::survey(double size) {
  const std::optional<Scenario> scenario = family_.at(size, fidelity_.doublings);
  if (!scenario) return false;
  Seen seen;
  const bool holds = judge(*scenario, &seen);
  // The newest come first, and push out older states of the same days.
  for (HardSpell& old : hard_) {
    const auto is_same = [&](const HardSpell& spell) {
      return std::abs(spell.episode.end - old.episode.end) < units::day;
    };
    if (seen.hard.size() < 2 * policy::hard_spells && std::none_of(seen.hard.begin(), seen.hard.end(), is_same))
      seen.hard.push_back(std::move(old));
  }
  hard_ = std::move(seen.hard);
  latest_days_ = seen.days;
  period_ = seen.period;
  was_late_ = seen.is_late;
  return holds;
}

bool KnownDays::holds(Rung rung) {
  if (const auto known = listed_.find(rung); known != listed_.end()) return known->second;
  const bool found = listed_[rung] = survey(value_at(rung));
  if (!found && was_late_) late_.insert(rung);
  family_.watch().note(value_at(rung), found);
  return found;
}

bool KnownDays::quietly_holds(Rung rung) const {
  if (const auto known = listed_.find(rung); known != listed_.end()) return known->second;
  std::unique_lock lock(mutex_);
  if (const auto known = quiet_.find(rung); known != quiet_.end()) return known->second;
  lock.unlock();
  const std::optional<Scenario> scenario = family_.at(value_at(rung), fidelity_.doublings);
  const bool found = scenario && judge(*scenario);
  lock.lock();
  return quiet_[rung] = found;
}

bool KnownDays::seems_to_hold(double size, Solver solver, std::size_t count) const {
  const std::optional<Scenario> scenario = family_.at(size, fidelity_.doublings);
  if (!scenario) return false;
  const RunOptions options = family_.run_options(solver, true);
  return std::all_of(hard_.begin(), hard_.begin() + static_cast<std::ptrdiff_t>(std::min(count, hard_.size())),
                     [&](const HardSpell& spell) { return spell.episode.holds_in(*scenario, options); });
}

Rung KnownDays::least(Rung guess, int first_step, int resolution) {
  const Reach reach = family_.reach();
  if (!has_shortcuts_)
    return find_threshold([this](Rung rung) { return holds(rung); }, guess, first_step, reach, resolution);
  const Test seems = [this](Rung rung) { return seems_to_hold(value_at(rung)); };
  Rung failing = reach.lowest - 1;
  Rung holding = reach.highest + 1;
  int step = resolution;  // the least that the next trial moves; it doubles whenever the spells have misled
  for (Rung next = std::clamp(guess, reach.lowest, reach.highest), proposed = reach.highest + 2;;) {
    const bool found = holds(next);
    (found ? holding : failing) = next;
    if (failing == reach.highest || holding == reach.lowest) return holding;
    if (holding - failing <= resolution && failing >= reach.lowest && holding <= reach.highest) return holding;
    if (proposed <= reach.highest + 1 && found != (next >= proposed)) step = std::min(3 * step, rungs_in(2));
    const Reach open{failing + 1, holding - 1};
    proposed =
        find_threshold(seems, found ? open.highest : open.lowest, std::exchange(first_step, 4), open, resolution);
    next = found ? std::min(proposed, holding - step) : std::max(proposed, failing + step);
    if (proposed >= holding && !found) next = std::max(holding - resolution, failing + 1);
    if (step > resolution && 2 * step > holding - failing) next = failing + (holding - failing) / 2;
    next = std::clamp(next, open.lowest, open.highest);
  }
}

}  // namespace thermocline
