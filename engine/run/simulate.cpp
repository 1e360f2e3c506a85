#include "engine/run/simulate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/errors.hpp"
#include "engine/run/heater_log.hpp"
#include "engine/run/switch_locator.hpp"
#include "engine/run/trace_sampler.hpp"
#include "engine/run/verdict_watch.hpp"
#include "engine/solvers/stepper.hpp"
#include "engine/text/strings.hpp"

namespace thermocline {
namespace {

/// Drives either stepper from event to event: input changes, timers, thermostats, and the supply crossing its limit.
class Run {
 public:
  Run(const Scenario& scenario, const RunOptions& options)
      : scenario_(&scenario),
        options_(&options),
        plant_(scenario),
        stepper_(options.solver == Solver::fast ? make_fast_stepper(plant_) : make_cvode_stepper(plant_)),
        verdict_(scenario.require.tolerance),
        sampler_(plant_, options.recorders),
        heaters_(plant_, options.recorders),
        locator_(plant_.state_size()),
        within_(plant_.state_size()),
        start_sum_(node_sum()) {
    crossed_.reserve(2 * scenario.heaters.size());
  }

  RunResult finish() {
    try {
      const double end = scenario_->simulation.duration;
      while (time_ < end - time_resolution || steps_ == 0) {
        begin_interval();
        if (options_->stop_at_failure && !verdict_.holds()) break;
        const double next = plant_.next_event();
        run_until(next < end - time_resolution ? next : end);
        verdict_.close(time_);
      }
      while (sampler_.next_time() <= end && !options_->stop_at_failure) sampler_.record(state(), verdict_.tap_volume());
      check_health();
    } catch (const StepFailure& failure) {
      throw SolverError(describe(failure));
    }
    return result();
  }

 private:
  [[nodiscard]] double* state() const { return stepper_->state().data(); }
  [[nodiscard]] double node_sum() const { return std::accumulate(state(), state() + plant_.grid().nodes, 0.0); }

  void begin_interval() {
    interval_start_ = time_;
    if (plant_.update(time_, state())) heaters_.note_switches(time_);
    heaters_.note_flows(state());
    if (sampler_.next_time() == 0) sampler_.record(state(), 0);
    if (plant_.is_drawing()) {
      const double supply = plant_.supply_temperature(state());
      verdict_.open(time_, plant_.tap_flow(), supply, plant_.setpoint());
      sampler_.note_supply(supply);
    }
    stepper_->restart();
  }

  /// Steps until `horizon`, or until something switches on the way.
  void run_until(double horizon) {
    for (bool switches = false; time_ < horizon && !switches;) {
      const double remaining = horizon - time_;
      double length = stepper_->step(remaining);
      double supply = plant_.is_drawing() ? plant_.supply_temperature(state()) : 0;
      switches = find_crossings(supply);
      if (switches) {
        length = locator_.cut(*stepper_, length, [this](const double* state) { return distance(state); });
        supply = plant_.supply_temperature(state());
      }

      const double step_end = length == remaining ? horizon : time_ + length;
      while (sampler_.next_time() <= step_end) record_row();
      time_ = step_end;
      if (plant_.is_drawing()) {
        verdict_.sample(time_, supply);
        if (time_ > recorded_at_) sampler_.note_supply(supply);
      }
      heaters_.note_flows(state());
      if (plant_.grid().nodes > 0) hottest_ = std::max(hottest_, state()[plant_.grid().nodes - 1]);
      if (++steps_ % 1024 == 0) check_health();
    }
  }

  bool find_crossings(double supply) {
    crossed_.clear();
    for (const Trigger& trigger : plant_.triggers()) {
      if (trigger.distance(state()) <= 0) crossed_.push_back(trigger);
    }
    supply_crossed_ = plant_.is_drawing() && verdict_.distance(supply) <= 0;
    return supply_crossed_ || !crossed_.empty();
  }

  /// To the first of the thresholds that the step has crossed.
  double distance(const double* state) {
    double least = supply_crossed_ ? verdict_.distance(plant_.supply_temperature(state)) : infinity;
    for (const Trigger& trigger : crossed_) least = std::min(least, trigger.distance(state));
    return least;
  }

  void record_row() {
    recorded_at_ = sampler_.next_time();
    stepper_->state_within(recorded_at_ - time_, within_);
    sampler_.record(within_.data(), verdict_.tap_volume() + plant_.tap_flow() * (recorded_at_ - interval_start_));
    if (++rows_ % 4096 == 0) report_progress();
  }

  void report_progress() const {
    if (options_->progress) options_->progress(time_ / scenario_->simulation.duration);
  }

  void check_health() {
    if (!std::isfinite(std::accumulate(state(), state() + plant_.state_size(), 0.0))) {
      throw StepFailure("a temperature or an energy is no longer a finite number");
    }
    // One switch a second, kept up, is chatter; the limit on all switches would take long to say so.
    const std::size_t switches = heaters_.switches();
    if (switches > max_switches || static_cast<double>(switches) > 10'000 + time_) {
      throw StepFailure(
          fmt::format("the heaters have switched {} times, which is too often; widen the thermostat's "
                      "dead band, or give the source a min_run or min_rest",
                      switches));
    }
    report_progress();
  }

  [[nodiscard]] std::string describe(const StepFailure& failure) const {
    std::string text = fmt::format("the {} solver failed at {} (t = {:.3f} s): {}", name_of(options_->solver),
                                   clock_text(time_), time_, failure.what());
    if (const std::size_t nodes = plant_.grid().nodes; nodes > 0) {
      text += fmt::format("\n  tank: {:.2f} °C at the bottom, {:.2f} °C in the middle, {:.2f} °C at the top",
                          state()[0], state()[nodes / 2], state()[nodes - 1]);
    }
    text += fmt::format("\n  taps: {} l/min", number_text(plant_.tap_flow() / units::litre_per_minute));
    for (std::size_t i = 0; i < scenario_->heaters.size(); ++i) {
      text +=
          fmt::format("\n  heater {}: {}", in_quotes(scenario_->heaters[i].name), plant_.is_running(i) ? "on" : "off");
    }
    return text;
  }

  [[nodiscard]] Ledger ledger() const {
    const Meters& meters = plant_.meters();
    Ledger energy{.supplied = meters.total_supplied(state()),
                  .delivered = meters.total_delivered(state()),
                  .unmet = std::max(0.0, state()[meters.unmet]),
                  .tank_loss = state()[meters.tank_loss],
                  .pipe_loss = state()[meters.pipe_loss],
                  .stored_change = (node_sum() - start_sum_) * plant_.grid().node_capacity};
    energy.residual = energy.supplied - energy.delivered - energy.tank_loss - energy.pipe_loss - energy.stored_change;
    return energy;
  }

  void add_warnings(RunResult& result) const {
    if (hottest_ > 100) {
      result.warnings.push_back(fmt::format("the tank reaches {:.0f} °C, and boiling is not modelled", hottest_));
    }
    for (const HeaterResult& heater : result.heaters) {
      if (heater.time_outside_map > 0) {
        result.warnings.push_back(fmt::format("heater {} is outside its map for {}", in_quotes(heater.name),
                                              duration_text(heater.time_outside_map)));
      }
      if (heater.disinfection && heater.disinfection->reached < heater.disinfection->cycles) {
        result.warnings.push_back(fmt::format("heater {} reaches the disinfection temperature in {} of {} cycles",
                                              in_quotes(heater.name), heater.disinfection->reached,
                                              heater.disinfection->cycles));
      }
    }
  }

  [[nodiscard]] RunResult result() const {
    const Meters& meters = plant_.meters();
    const Grid& grid = plant_.grid();
    RunResult result;
    result.name = scenario_->name;
    result.start = scenario_->start;
    result.solver = options_->solver;
    result.duration = time_;
    result.verdict = verdict_.verdict();
    result.energy = ledger();
    result.heaters = heaters_.results(time_, state());
    for (std::size_t i = 0; i < scenario_->streams.size(); ++i) {
      const Stream& stream = scenario_->streams[i];
      result.streams.push_back({stream.name, state()[meters.streams[i].gain] - state()[meters.streams[i].loss],
                                state()[grid.node_at(stream.leaves)]});
    }
    const double hot_flow = state()[meters.hot_flow];
    result.delivery.tap_volume = verdict_.tap_volume();
    result.delivery.hot_volume = hot_flow / scenario_->water.heat_capacity();
    if (hot_flow > 0) result.delivery.mean_return = state()[meters.hot_return] / hot_flow;
    result.final_nodes.assign(state(), state() + grid.nodes);
    if (grid.nodes > 0) result.final_mean = node_sum() / static_cast<double>(grid.nodes);
    result.steps = steps_;
    result.warnings = scenario_->warnings;
    add_warnings(result);
    return result;
  }

  const Scenario* scenario_;
  const RunOptions* options_;
  Plant plant_;
  std::unique_ptr<Stepper> stepper_;
  VerdictWatch verdict_;
  TraceSampler sampler_;
  HeaterLog heaters_;
  SwitchLocator locator_;
  NodeArray within_;
  std::vector<Trigger> crossed_;
  bool supply_crossed_ = false;
  double start_sum_;
  double time_ = 0;
  double interval_start_ = 0;
  double recorded_at_ = 0;
  double hottest_ = 0;
  std::size_t steps_ = 0;
  std::size_t rows_ = 0;
};

}  // namespace

RunResult simulate(const Scenario& scenario, const RunOptions& options) { return Run(scenario, options).finish(); }

}  // namespace thermocline
