#include "engine/simulation/run/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/simulation/run/heater_log.hpp"
#include "engine/simulation/run/hygiene_watch.hpp"
#include "engine/simulation/run/run_warnings.hpp"
#include "engine/simulation/run/switch_locator.hpp"
#include "engine/simulation/run/trace_sampler.hpp"
#include "engine/simulation/run/verdict_watch.hpp"
#include "engine/simulation/solvers/stepper.hpp"

namespace thermocline {

/// Drives either stepper from event to event: input changes, timers, thermostats, and the supply crossing its limit.
class Run::Driver {
 public:
  Driver(const Scenario& scenario, RunOptions options, const RunState* from)
      : scenario_(&scenario),
        options_(std::move(options)),
        plant_(scenario),
        stepper_(options_.solver == Solver::fast ? make_fast_stepper(plant_) : make_cvode_stepper(plant_)),
        verdict_(scenario),
        sampler_(plant_, options_.recorders, from != nullptr ? from->time : 0),
        heaters_(plant_, options_.recorders),
        locator_(plant_.state_size()),
        within_(plant_.state_size()) {
    crossed_.reserve(2 * scenario.heaters.size());
    if (scenario.require.hygiene) hygiene_.emplace(plant_);
    tally_.first_content = content();
    if (from != nullptr) recall(*from);
  }

  [[nodiscard]] const Scenario& scenario() const { return *scenario_; }
  [[nodiscard]] const RunOptions& options() const { return options_; }
  [[nodiscard]] const Plant& plant() const { return plant_; }
  [[nodiscard]] double time() const { return time_; }
  [[nodiscard]] Verdict verdict() const {
    Verdict found = verdict_.verdict(tally_.began_at, time_);
    if (hygiene_ && !hygiene_->holds())
      found.first_failure = std::min(found.first_failure.value_or(infinity), hygiene_->tally().first_breach);
    found.holds = holds();
    return found;
  }
  /// The heat in store, above 0 °C.
  [[nodiscard]] double content() const {
    return plant_.network().heat(state()) + plant_.network().metal().heat(state());
  }

  void advance_to(double end, double pause) {
    if (!(end >= time_ - time_resolution && std::isfinite(end))) {
      throw InputError(fmt::format("a run cannot go from {} s to {} s", time_, end),
                       "give a later time, or resume from a state that was taken earlier");
    }
    try {
      while (time_ < end - time_resolution || (tally_.steps == 0 && time_ < end)) {
        if (time_ >= pause - time_resolution && !plant_.is_within_span(time_)) return;
        begin_interval(end);
        if (options_.stop_at_failure && !holds()) break;
        const double next = plant_.next_event();
        run_until(next < end - time_resolution ? next : end);
        verdict_.close(time_);
      }
      while (sampler_.next_time() <= end && !options_.stop_at_failure) sampler_.record(state(), verdict_.tap_volume());
      check_health();
    } catch (const StepFailure& failure) {
      throw SolverError(describe(failure));
    }
  }

  [[nodiscard]] RunState snapshot() const {
    RunState now{.time = time_,
                 .temperatures = nodes(state()),
                 .controls = {},
                 .history = hygiene_ ? hygiene_->history() : WaterHistory(),
                 .meters = {state() + plant_.meters().first, state() + plant_.meters().end},
                 .heaters = heaters_.tallies(),
                 .taps = verdict_.tally(),
                 .hygiene = hygiene_ ? hygiene_->tally() : HygieneTally(),
                 .tally = tally_};
    if (has_metal()) now.metal = nodes(state() + plant_.network().end());
    for (std::size_t i = 0; i < scenario_->heaters.size(); ++i) now.controls.push_back(plant_.controller(i).memory());
    return now;
  }

  [[nodiscard]] RunResult result() const;
  void recall(const RunState& from);
  void take_up(const Signal& changed) { plant_.take_up(changed, time_); }

 private:
  [[nodiscard]] double* state() const { return stepper_->state().data(); }
  [[nodiscard]] bool holds() const { return verdict_.holds() && (!hygiene_ || hygiene_->holds()); }
  [[nodiscard]] bool has_metal() const { return plant_.network().metal().places() > 0; }
  [[nodiscard]] std::vector<double> nodes(const double* places) const {
    std::vector<double> gathered(plant_.network().nodes());
    plant_.network().gather(places, gathered.data());
    return gathered;
  }

  void begin_interval(double end) {
    interval_start_ = time_;
    if (plant_.update(time_, state(), options_.solver == Solver::fast ? end : 0))
      heaters_.note_switches(time_, state());
    note_state();
    if (hygiene_) hygiene_->open(time_, state());
    if (sampler_.next_time() <= time_) sampler_.record(state(), verdict_.tap_volume() + plant_.drawn_ahead(time_));
    if (plant_.is_drawing()) {
      const double supply = plant_.supply_temperature(state());
      verdict_.open(time_, plant_.tap_flow(), supply, plant_.setpoint());
      sampler_.note_supply(supply);
    }
    stepper_->restart();
  }

  void note_state() {
    heaters_.note_flows(state());
    for (const Grid& grid : plant_.network().grids())
      tally_.hottest = std::max(tally_.hottest, state()[grid.first + grid.nodes - 1]);
    if (plant_.is_circulating()) tally_.coldest_return = std::min(tally_.coldest_return, plant_.loop_return(state()));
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
      if (options_.probe != nullptr) show_probe(step_end);
      time_ = step_end;
      if (plant_.is_drawing()) {
        verdict_.sample(time_, supply);
        if (time_ > recorded_at_) sampler_.note_supply(supply);
      }
      note_state();
      if (hygiene_) hygiene_->step(time_, length, state());
      if (++tally_.steps % 1024 == 0) check_health();
    }
  }

  bool find_crossings(double supply) {
    crossed_.clear();
    for (const Trigger& trigger : plant_.triggers()) {
      if (trigger.distance(state()) <= 0) crossed_.push_back(trigger);
    }
    supply_crossed_ = plant_.is_drawing() && verdict_.distance(supply) <= 0;
    load_crossed_ = plant_.watches_loads() && plant_.load_distance(state()) <= 0;
    return supply_crossed_ || load_crossed_ || !crossed_.empty();
  }

  /// To the first of the thresholds that the step has crossed.
  double distance(const double* state) {
    double least = supply_crossed_ ? verdict_.distance(plant_.supply_temperature(state)) : infinity;
    if (load_crossed_) least = std::min(least, plant_.load_distance(state));
    for (const Trigger& trigger : crossed_) least = std::min(least, trigger.distance(state));
    return least;
  }

  void record_row() {
    recorded_at_ = sampler_.next_time();
    stepper_->state_within(recorded_at_ - time_, within_);
    sampler_.record(within_.data(), verdict_.tap_volume() + plant_.tap_flow() * (recorded_at_ - interval_start_) +
                                        plant_.drawn_ahead(recorded_at_));
    if (++rows_ % 4096 == 0) report_progress();
  }

  void show_probe(double until) {
    for (Probe& probe = *options_.probe; probe.next_time() <= until + time_resolution;) {
      const double elapsed = std::max(0.0, probe.next_time() - time_);
      const bool is_at_end = time_ + elapsed >= until - time_resolution;
      if (!is_at_end) stepper_->state_within(elapsed, within_);
      const double* seen = is_at_end ? state() : within_.data();
      probe.look(plant_.network(), seen, plant_.supply_temperature(seen));
    }
  }

  void report_progress() const {
    if (options_.progress) options_.progress(time_ / scenario_->simulation.duration);
  }

  void check_health() {
    if (!std::isfinite(std::accumulate(state(), state() + plant_.state_size(), 0.0))) {
      throw StepFailure("a temperature or an energy is no longer a finite number");
    }
    // One switch a second, kept up, is chatter; the limit on all switches would take long to say so.
    const std::size_t switches = heaters_.switches();
    if (switches > max_switches || static_cast<double>(switches) > 10'000 + time_ - tally_.began_at) {
      throw StepFailure(
          fmt::format("the heaters have switched {} times, which is too often; widen the thermostat's "
                      "dead band, or give the source a min_run or min_rest",
                      switches));
    }
    report_progress();
  }

  [[nodiscard]] std::string describe(const StepFailure& failure) const {
    std::string text = fmt::format("the {} solver failed at {} (t = {:.3f} s): {}", name_of(options_.solver),
                                   clock_text(time_), time_, failure.what());
    for (const Grid& grid : plant_.network().grids()) {
      const double* nodes = state() + grid.first;
      text += fmt::format("\n  {}: {:.2f} °C at the bottom, {:.2f} °C in the middle, {:.2f} °C at the top",
                          printable(scenario_->stores()[grid.index].name), nodes[0], nodes[grid.nodes / 2],
                          nodes[grid.nodes - 1]);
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
                  .tank_loss = meters.total_tank_loss(state()),
                  .pipe_loss = state()[meters.pipe_loss],
                  .stored_change = content() - tally_.first_content};
    energy.residual = energy.supplied - energy.delivered - energy.tank_loss - energy.pipe_loss - energy.stored_change;
    return energy;
  }

  const Scenario* scenario_;
  RunOptions options_;
  Plant plant_;
  std::unique_ptr<Stepper> stepper_;
  VerdictWatch verdict_;
  TraceSampler sampler_;
  HeaterLog heaters_;
  std::optional<HygieneWatch> hygiene_;
  SwitchLocator locator_;
  NodeArray within_;
  std::vector<Trigger> crossed_;
  bool supply_crossed_ = false;
  bool load_crossed_ = false;
  RunTally tally_;
  double time_ = 0;
  double interval_start_ = 0;
  double recorded_at_ = 0;
  std::size_t rows_ = 0;
};

void Run::Driver::recall(const RunState& from) {
  const Meters& meters = plant_.meters();
  const std::size_t heaters = scenario_->heaters.size();
  const bool has_record = !from.meters.empty();
  if (from.temperatures.size() != plant_.network().nodes() || from.controls.size() != heaters ||
      !std::isfinite(from.time) ||
      (has_record && (from.meters.size() != meters.end - meters.first || from.heaters.size() != heaters))) {
    throw InputError("the state is that of another plant", "resume with as many nodes, heaters and streams");
  }
  time_ = from.time;
  plant_.network().scatter(from.temperatures.data(), state());
  plant_.network().metal().settle(state());
  if (has_metal() && from.metal.size() == from.temperatures.size())
    plant_.network().scatter(from.metal.data(), state() + plant_.network().end());
  std::fill(state() + meters.first, state() + meters.end, 0.0);
  std::copy(from.meters.begin(), from.meters.end(), state() + meters.first);
  plant_.recall(time_, from.controls);
  tally_ = has_record ? from.tally : RunTally{.began_at = time_, .first_content = content()};
  heaters_.recall(has_record ? from.heaters : std::vector<HeaterTally>(heaters));
  verdict_.recall(has_record ? from.taps : TapTally());
  if (hygiene_) hygiene_->recall(from.history, has_record ? from.hygiene : HygieneTally());
  sampler_.count_from(time_, state(), verdict_.tap_volume());
}

RunResult Run::Driver::result() const {
  const Meters& meters = plant_.meters();
  const Network& network = plant_.network();
  RunResult result;
  result.name = scenario_->name;
  result.start = scenario_->start;
  result.solver = options_.solver;
  result.duration = time_ - tally_.began_at;
  result.verdict = verdict();
  result.energy = ledger();
  result.heaters = heaters_.results(tally_.began_at, time_, state());
  for (const HeaterResult& heater : result.heaters) {
    if (heater.bill) result.cost = result.cost.value_or(0) + heater.bill->total();
  }
  for (std::size_t i = 0; i < scenario_->streams.size(); ++i) {
    const Stream& stream = scenario_->streams[i];
    result.streams.push_back({stream.name, state()[meters.streams[i].gain] - state()[meters.streams[i].loss],
                              state()[network.grid(stream.leaves_tank).place_at(stream.leaves)]});
  }
  const double hot_flow = state()[meters.hot_flow];
  result.delivery.tap_volume = verdict_.tap_volume();
  result.delivery.hot_volume = hot_flow / scenario_->water.heat_capacity();
  if (hot_flow > 0) result.delivery.mean_return = state()[meters.hot_return] / hot_flow;
  result.final_nodes = nodes(state());
  result.construction = scenario_->construction();
  if (scenario_->has_store()) result.final_mean = network.heat(state()) / network.capacity();
  for (const Grid& grid : network.grids()) {
    const Tank& tank = scenario_->stores()[grid.index];
    result.tanks.push_back({tank.name,
                            tank.total_volume(),
                            state()[meters.tank_loss + grid.index],
                            {state() + grid.first, state() + grid.first + grid.nodes},
                            network.heat_in(grid.index, state()) / grid.capacity(),
                            std::string(name_of(tank.construction))});
  }
  if (scenario_->circulation) {
    const double flow = state()[meters.loop_flow];
    result.circulation =
        flow > 0 ? CirculationResult{tally_.coldest_return, state()[meters.loop_return] / flow} : CirculationResult{};
  }
  if (hygiene_) result.hygiene = hygiene_->result();
  result.steps = tally_.steps;
  result.demand = scenario_->demand.assumed;
  result.rests_on_one_seed = scenario_->demand.is_random();
  add_warnings(result, run_warnings(*scenario_, result, tally_));
  return result;
}

Run::Run(const Scenario& scenario, RunOptions options)
    : driver_(std::make_unique<Driver>(scenario, std::move(options), nullptr)) {}

Run::Run(const Scenario& scenario, const RunState& state, RunOptions options)
    : driver_(std::make_unique<Driver>(scenario, std::move(options), &state)) {}

Run::Run(const Run& other) {
  RunOptions options = other.driver_->options();
  options.recorders.clear();
  options.probe = nullptr;
  *this = Run(other.driver_->scenario(), other.state(), std::move(options));
}

Run::Run(Run&&) noexcept = default;
Run& Run::operator=(Run&&) noexcept = default;
Run::~Run() = default;

void Run::advance_to(double time) { driver_->advance_to(time, infinity); }
void Run::advance_past(double time, double end) { driver_->advance_to(end, time); }
void Run::resume(const RunState& state) { driver_->recall(state); }
void Run::take_up(const Signal& changed) { driver_->take_up(changed); }
double Run::time() const { return driver_->time(); }
bool Run::repeats_after(double time) const { return driver_->plant().repeats_after(time); }
double Run::stored_heat() const { return driver_->content(); }
Verdict Run::verdict() const { return driver_->verdict(); }
RunState Run::state() const { return driver_->snapshot(); }
RunResult Run::result() const { return driver_->result(); }

}  // namespace thermocline
