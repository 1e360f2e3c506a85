#include "engine/questions/margin/timings.hpp"

#include <algorithm>
#include <cmath>

#include "models/numerics/random.hpp"

namespace thermocline {
namespace {

void shift_cut_outs(Scenario& scenario, Random& random) {
  for (Heater& heater : scenario.heaters) {
    auto& thermostat = heater.control.thermostat;
    if (!thermostat) continue;
    const double band = std::abs(thermostat->off_above.highest() - thermostat->on_below.highest());
    thermostat->off_above =
        thermostat->off_above.plus((2 * random.uniform() - 1) * std::min(policy::cut_out_shift, band / 5));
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

/// Where all days are alike, the calls cover one of them, and each is followed for as long as it matters.
bool holds_through(const KnownDays::HardSpell& spell, bool is_daily, const Scenario& scenario,
                   const RunOptions& options, int calls, Random& random) {
  const Episode& episode = spell.episode;
  // An early call matters until the heater next starts by itself, which in a large store takes days.
  const double window = std::clamp(units::day + 2 * spell.between_starts, 1.25 * units::day, 6 * units::day);
  const double first_call = std::max(episode.start.time, episode.end - (is_daily ? units::day : window));
  const double last_call = is_daily ? first_call + units::day : episode.end;
  Run run =
      episode.start.time > 0 ? Run(scenario, on_grid_of(scenario, episode.start), options) : Run(scenario, options);
  const double phase = random.uniform();
  for (int call = 0; call < calls && run.verdict().holds; ++call) {
    run.advance_to(std::lerp(first_call, last_call, (call + phase) / calls));
    if (const std::optional<RunState> state = after_early_call(run.state(), random)) {
      Run twin(scenario, *state, options);
      twin.advance_to(is_daily ? state->time + window : episode.end);
      if (!twin.verdict().holds) return false;
    }
  }
  run.advance_to(last_call);
  return run.verdict().holds;
}

}  // namespace

bool Timings::hold(Rung rung, Fidelity fidelity, int calls) const {
  std::optional<Scenario> scenario = family_->at(value_at(rung), fidelity.doublings);
  if (!scenario) return false;
  Random random(static_cast<std::uint64_t>(rung));
  shift_cut_outs(*scenario, random);
  // Where some days may be cold, no few of them decide, and the many days have their own timings.
  if (tolerated_.share > 0) return fidelity.solver == Solver::cvode || days_->judge(*scenario);

  const RunOptions options = family_->run_options(fidelity.solver, true);
  const bool is_daily = days_->period() == units::day;
  const std::vector<KnownDays::HardSpell>& hard = days_->hard_spells();
  const auto count = static_cast<int>(std::min<std::size_t>(hard.size(), is_daily ? 1 : (calls + 2) / 3));
  return std::all_of(hard.begin(), hard.begin() + count, [&](const KnownDays::HardSpell& spell) {
    return holds_through(spell, is_daily, *scenario, options, count > 1 ? 3 * calls / count / 2 : calls, random);
  });
}

Cleared Timings::clear(Rung from, std::span<const Comb> combs, int doublings) const {
  const Test holds = [&](Rung rung) {
    return hold(rung, {Solver::fast, doublings}, family_->has_thermostat() ? policy::early_calls >> doublings : 0);
  };
  const Reach reach = family_->reach();
  const auto move_up = [&](Rung failing) { return find_threshold(holds, failing, 8, reach, 4); };
  if (doublings > 0 && !holds(from)) from = move_up(from);
  if (reach.none_holds(from) || !family_->has_thermostat()) return {from, std::nullopt};
  return clear_bands(holds, from, tolerated_.share > 0 ? policy::timings_on_finer_grid : combs, reach,
                     family_->options().threads, move_up);
}

}  // namespace thermocline
