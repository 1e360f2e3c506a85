#include "engine/questions/margin/worst_timing.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "models/numerics/random.hpp"

namespace thermocline {
namespace {

using units::day;

/// What each day of a long run was like.
struct TimedDay {
  RunState morning;
  double stored_heat;  ///< then
  double cold_volume = 0;
  bool is_cold = false;
  std::size_t starts = 0;
};

/// Runs day by day from the charged start, until the store has stopped running down and every day of the period has
/// been met in that state. Nothing if more than `cold_days` of any one period are cold, or if it never stops.
std::optional<std::vector<TimedDay>> settle(const Scenario& scenario, const RunOptions& options, int period,
                                            int cold_days) {
  constexpr int shortest = 7;
  constexpr int longest = 1000;
  const int lap = std::min(period, 14);  // a long period needs only its first days again
  Run run(scenario, options);
  std::vector<TimedDay> days;
  RunState state = run.state();
  double lowest = infinity;
  int periods_without_fall = 0;
  for (int count = 1; count <= longest + period; ++count) {
    TimedDay& today = days.emplace_back(TimedDay{state, run.stored_heat()});
    run.advance_to(count * day);
    state = run.state();
    today.cold_volume = state.taps.cold_volume - today.morning.taps.cold_volume;
    today.is_cold = state.has_failed_since(today.morning);
    today.starts = state.starts() - today.morning.starts();
    const auto recent = days.end() - std::min(count, period);
    if (today.is_cold && std::count_if(recent, days.end(), [](const TimedDay& d) { return d.is_cold; }) > cold_days)
      return std::nullopt;

    if (count % period != lap % period) continue;
    // A fall of this share of the store's heat in a day would take years to matter.
    const bool has_fallen = run.stored_heat() < lowest * (1 - 2e-5 * period);
    lowest = std::min(lowest, run.stored_heat());
    periods_without_fall = has_fallen ? 0 : periods_without_fall + 1;
    if (count >= shortest && periods_without_fall * period >= 3) return days;
  }
  return std::nullopt;
}

/// Some days of the long run, that lead up to a hard one.
struct Stretch {
  RunState start;
  double first_call;  ///< early calls fall between these two times
  double last_call;
  double end;
};

Stretch stretch_before(const std::vector<TimedDay>& days, int hard_day, int period) {
  // An early call matters until the heater next starts by itself, which in a large store takes days.
  std::size_t starts = 1;
  for (const TimedDay& each : days) starts += each.starts;
  const int window =
      std::clamp(static_cast<int>(1.5 + 2.0 * static_cast<double>(days.size()) / static_cast<double>(starts)), 2, 6);
  const int first_call = std::max(0, hard_day + 1 - window);
  // The stretch begins before a day on which a heater rested, as a full store is the same at any size.
  int begin = std::max(0, first_call - 1);
  while (begin > 0 && days[begin].starts == 0) --begin;
  const double end = (hard_day + 1) * day;
  return {days[begin].morning.as_start_at(begin * day), first_call * day, period == 1 ? (first_call + 1) * day : end,
          end};
}

void shift_cut_outs(Scenario& scenario, Random& random) {
  for (Heater& heater : scenario.heaters) {
    auto& thermostat = heater.control.thermostat;
    if (!thermostat) continue;
    const double band = std::abs(thermostat->off_above.highest() - thermostat->on_below.highest());
    thermostat->off_above = thermostat->off_above.plus((2 * random.uniform() - 1) * std::min(0.5, band / 5));
  }
}

/// The state in which some of the thermostats have just called for heat; nothing if all of those did anyway.
std::optional<RunState> after_early_call(RunState state, Random& random) {
  bool has_changed = false;
  for (ControlMemory& control : state.controls) {
    if (control.calling || (state.controls.size() > 1 && random.uniform() < 0.3)) continue;
    control.calling = has_changed = true;
  }
  return has_changed ? std::optional(std::move(state)) : std::nullopt;
}

bool holds_through(const Stretch& stretch, const Scenario& scenario, const RunOptions& options, int calls,
                   Random& random) {
  Run run(scenario, stretch.start, options);
  const double phase = random.uniform();
  for (int call = 0; call < calls && run.verdict().holds; ++call) {
    run.advance_to(std::lerp(stretch.first_call, stretch.last_call, (call + phase) / calls));
    if (const std::optional<RunState> state = after_early_call(run.state(), random)) {
      Run twin(scenario, *state, options);
      twin.advance_to(stretch.end);
      if (!twin.verdict().holds) return false;
    }
  }
  run.advance_to(stretch.end);
  return run.verdict().holds;
}

int cold_days_allowed(const LongRun& long_run, double reliability) {
  return static_cast<int>((1 - reliability) * long_run.days() + 1e-9);
}

std::optional<std::vector<TimedDay>> settle_at(double value, const LongRun& long_run, Solver solver, int cold_days) {
  const std::optional<Scenario> scenario = long_run.scenario_at(value);
  if (!scenario) return std::nullopt;
  return settle(*scenario, long_run.context().run_options(solver, cold_days == 0), long_run.days(), cold_days);
}

/// The searches on one grid and one solver.
class TimingSearch {
 public:
  TimingSearch(const LongRun& long_run, Solver solver, double reliability)
      : long_run_(&long_run),
        context_(&long_run.context()),
        solver_(solver),
        cold_days_(cold_days_allowed(long_run, reliability)),
        lasts_([this](Rung rung) { return settled_days(rung, cold_days_).has_value(); }) {}

  [[nodiscard]] Rung settled(Rung guess, int resolution = 1) {
    const Reach reach = context_->reach();
    const Rung found = find_threshold(lasts_.test(), guess, resolution, reach, resolution);
    if (!reach.none_holds(found)) return found;
    const std::optional<Rung> holding = any_that_holds(lasts_.test(), {guess - rungs_in(4), guess + rungs_in(4)});
    return holding ? find_threshold(lasts_.test(), *holding, rungs_in(1.15), reach) : found;
  }

  /// The first rung from `from` on that lasts.
  [[nodiscard]] Rung lasting(Rung from) {
    return lasts_.holds(from) ? from : find_threshold(lasts_.test(), from, 2, context_->reach());
  }

  /// From a rung that lasts, up to one above which no timing was seen to fail.
  [[nodiscard]] Cleared timed(Rung from, const std::vector<int>& hard_days, std::span<const Comb> combs) {
    const Reach reach = context_->reach();
    const std::vector<TimedDay> days = *settled_days(from, cold_days_);
    std::vector<Stretch> stretches;
    for (int hard_day : hard_days) {
      const int period = long_run_->days();
      hard_day += (static_cast<int>(days.size()) - 1 - hard_day) / period * period;
      stretches.push_back(stretch_before(days, hard_day, period));
    }
    RememberedTest timings([&](Rung rung) { return holds_under_timings(rung, stretches); });
    Cleared cleared = clear_bands(timings.test(), from, combs, reach, context_->options().threads);
    cleared.threshold = lasting(cleared.threshold);
    return cleared;
  }

  /// The days of the period that go coldest in a smaller plant.
  [[nodiscard]] std::vector<int> hard_days(Rung threshold) const {
    constexpr std::size_t wanted = 4;
    const int period = long_run_->days();
    if (period == 1) return {0};
    std::vector<int> found;
    for (const double factor : {1.15, 1.5, 3.0}) {
      const std::optional<std::vector<TimedDay>> days = settled_days(threshold - rungs_in(factor), period);
      std::vector<int> cold;
      for (int i = 0; days && i < static_cast<int>(days->size()); ++i) {
        if ((*days)[i].is_cold) cold.push_back(i);
      }
      std::stable_sort(cold.begin(), cold.end(),
                       [&](int a, int b) { return (*days)[a].cold_volume > (*days)[b].cold_volume; });
      for (const int i : cold) {
        if (found.size() < wanted && std::find(found.begin(), found.end(), i % period) == found.end())
          found.push_back(i % period);
      }
      if (found.size() >= std::min<std::size_t>(wanted, period)) break;
    }
    return found.empty() ? std::vector{period - 1} : found;
  }

 private:
  [[nodiscard]] std::optional<std::vector<TimedDay>> settled_days(Rung rung, int cold_days) const {
    return settle_at(value_at(rung), *long_run_, solver_, cold_days);
  }

  /// Each rung has timings of its own, so that neighbours together try far more than any one could.
  [[nodiscard]] bool holds_under_timings(Rung rung, const std::vector<Stretch>& stretches) const {
    std::optional<Scenario> scenario = long_run_->scenario_at(value_at(rung));
    if (!scenario) return false;
    Random random(static_cast<std::uint64_t>(rung));
    shift_cut_outs(*scenario, random);
    const RunOptions options = context_->run_options(solver_, cold_days_ == 0);
    // Where some days may be cold, no few of them decide, and the many days have their own timings.
    if (cold_days_ > 0) return settle(*scenario, options, long_run_->days(), cold_days_).has_value();
    const int calls = stretches.size() == 1 ? 12 : 6;
    return std::all_of(stretches.begin(), stretches.end(), [&](const Stretch& stretch) {
      return holds_through(stretch, *scenario, options, calls, random);
    });
  }

  const LongRun* long_run_;
  const SearchContext* context_;
  Solver solver_;
  int cold_days_;
  RememberedTest lasts_;
};

}  // namespace

bool lasts(const LongRun& long_run, double value, double reliability) {
  return settle_at(value, long_run, Solver::fast, cold_days_allowed(long_run, reliability)).has_value();
}

Rung roughly_under_worst_timing(const LongRun& long_run, Rung guess, double reliability) {
  constexpr std::array<Comb, 2> wide{{{1.05, 8}, {1.3, 40}}};
  TimingSearch search(long_run, Solver::fast, reliability);
  const Rung settled = search.settled(guess, rungs_in(1.02));
  if (!long_run.context().reach().is_inside(settled) || !has_thermostat(long_run.context().scenario())) return settled;
  return search.timed(settled, search.hard_days(settled), wide).threshold;
}

TimedThresholds under_worst_timing(const LongRun& long_run, Rung guess, double reliability, bool consults_cvode) {
  constexpr std::array<Comb, 3> thorough{{{1.03, 1}, {1.15, 4}, {1.6, 12}}};
  constexpr std::array<Comb, 1> finer_grid{{{1.04, 6}}};
  constexpr std::array<Comb, 1> other_solver{{{1.008, 4}}};
  const Reach reach = long_run.context().reach();
  const bool has_timing = has_thermostat(long_run.context().scenario());

  TimingSearch search(long_run, Solver::fast, reliability);
  const Rung settled = search.settled(guess);
  TimedThresholds found{settled, settled, settled, settled, std::nullopt};
  if (!reach.is_inside(settled)) return found;
  std::vector<int> hard_days;
  if (has_timing) {
    hard_days = search.hard_days(settled);
    const Cleared cleared = search.timed(settled, hard_days, thorough);
    // If larger sizes fail for good, there may be no room between them and the bands.
    const bool has_room = !cleared.fails_above || *cleared.fails_above - cleared.threshold > rungs_in(1.5);
    found.timed = has_room ? cleared.threshold : reach.highest + 1;
    found.fails_above = cleared.fails_above;
  }

  const auto checked = [&](const LongRun& variant, Solver solver, Rung from, std::span<const Comb> combs) {
    if (reach.none_holds(from)) return from;
    TimingSearch other(variant, solver, reliability);
    const Rung lasting = other.lasting(from);
    return has_timing && !reach.none_holds(lasting) ? other.timed(lasting, hard_days, combs).threshold : lasting;
  };
  const std::optional<LongRun> finer = long_run.on_finer_grid();
  found.on_finer_grid = finer ? checked(*finer, Solver::fast, found.timed, finer_grid) : found.timed;
  found.with_cvode =
      consults_cvode ? checked(long_run, Solver::cvode, found.on_finer_grid, other_solver) : found.on_finer_grid;
  return found;
}

}  // namespace thermocline
