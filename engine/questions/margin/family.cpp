#include "engine/questions/margin/family.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/errors.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

bool repeats(const Tap& tap) { return tap.amount.is_constant() || std::isfinite(tap.amount.period()); }

/// A volume, a power or a flow of the order that the demand's busiest week calls for, or the first of random ones;
/// otherwise zero.
double size_for_demand(const Scenario& scenario, Dimension dimension) {
  constexpr double rise = 45;  // K
  constexpr double usual_heat_capacity = 4.18e6;
  const double week = std::min(scenario.simulation.duration, units::week);
  const double span = scenario.demand.is_endless ? week : std::max(week, scenario.demand.duration);
  const Signal heat(heat_steps(scenario.demand, span, usual_heat_capacity, 10.0, 10 + rise));
  double busy_power = 3 * heat.integral(0, week) / std::max(week, 6 * units::hour);
  for (double end = span; end > units::week; end -= units::week)
    busy_power = std::max(busy_power, 3 * heat.integral(end - units::week, end) / units::week);
  const double flow = busy_power / (usual_heat_capacity * rise);
  if (dimension == Dimension::volume) return flow * 4 * units::hour;
  if (dimension == Dimension::flow) return flow;
  return dimension == Dimension::power ? busy_power : 0;
}

/// The demand's files are left out: a profile starts again only after whole days, to stay in step with the schedules.
void repeat_series(const Node& node, const std::string& path, std::vector<std::string>& paths) {
  std::size_t index = 0;
  for (const Node& child : node.children) {
    const std::string name = node.kind == Node::Kind::list ? std::to_string(index++) : child.key;
    const auto is_in = [&](std::string_view key) { return same_keyword(node.key, key); };
    if (same_keyword(name, "file") && !is_in("profile") && !is_in("like") && !is_in("weather"))
      paths.push_back(path + "repeat");
    repeat_series(child, path + name + ".", paths);
  }
}

/// On the record's own calendar, so that the weather and the schedules stay where they are.
void draw_like_the_profile(Document& document, const ResolvedScenario& resolved) {
  Node profile = *document.root().find("demand.profile");
  const Node* seed = profile.find("spread.seed");
  document.erase("demand.profile");
  if (seed != nullptr) document.set("demand.random.seed", *seed);
  profile.children.remove_if([](const Node& key) { return same_keyword(key.key, "spread"); });
  document.set("demand.random.like", std::move(profile));
  if (document.root().find("simulation.start") == nullptr)
    document.set("simulation.start", Node::scalar(resolved.scenario.start));
  document.set("simulation.duration",
               Node::scalar(quantity_text(resolved.scenario.simulation.duration, Dimension::time, 12)));
}

}  // namespace

int whole_days(double time) { return std::max(1, static_cast<int>(std::ceil(time / units::day - 1e-6))); }

int days_of_longest_input(const Scenario& scenario) {
  return whole_days(std::max(scenario.demand.duration, scenario.longest_period));
}

double clock_of(const Scenario& scenario) { return std::fmod(scenario.start_time_of_week, units::day); }

DemandKind kind_of(const Demand& demand) {
  const bool all_repeat = demand.recurs || std::all_of(demand.taps.begin(), demand.taps.end(), repeats);
  if (!demand.is_endless && !all_repeat && demand.duration < units::day - 1) return DemandKind::event;
  if (demand.is_random()) return DemandKind::random;
  return all_repeat ? DemandKind::repeating : DemandKind::measured;
}

void Watch::begin(SearchProgress::Stage stage, double runs, double until) {
  const std::lock_guard lock(mutex_);
  now_.stage = stage;
  from_ = std::exchange(until_, until);
  expected_ = runs;
  runs_ = 0;
}

void Watch::note(double size, bool holds) {
  const std::lock_guard lock(mutex_);
  if (now_.stage == SearchProgress::Stage::variants) return;
  auto& [fails_at, holds_at] = now_.stage == SearchProgress::Stage::required ? now_.required : now_.recommended;
  if (holds && (!fails_at || size > *fails_at)) holds_at = std::min(size, holds_at.value_or(size));
  if (holds) return;
  fails_at = std::max(size, fails_at.value_or(size));
  if (holds_at <= fails_at) holds_at.reset();
}

std::function<void(double)> Watch::for_a_run() {
  if (!options_->progress && !options_->report) return {};
  const std::lock_guard lock(mutex_);
  ++trials_;
  now_.share = std::lerp(from_, until_, 1 - std::exp(-2 * ++runs_ / expected_));
  return [this](double /*share*/) {
    const std::lock_guard reporting(mutex_);
    if (options_->progress) options_->progress(trials_);
    if (options_->report) options_->report(now_);
  };
}

Family::Family(const Document& document, const MarginOptions& options, SeriesCache& cache)
    : options_(&options),
      cache_(&cache),
      plant_(std::make_shared<const Plant>(Plant{document, resolve_scenario(document, cache)})) {
  const std::vector<Tap>& taps = scenario().demand.taps;
  if (std::none_of(taps.begin(), taps.end(), [](const Tap& tap) { return tap.amount.highest() > 0; }))
    throw InputError("the scenario draws no water, so it has no margin", "add a demand");
  varied_ = std::make_shared<const Varied>(document, resolved(), options.vary);
  watch_ = std::make_shared<Watch>(options, varied_->dimension());
  const double size = size_for_demand(scenario(), varied_->dimension());
  start_ = rung_at(size > 0 ? size : given());
  reach_ = {std::min(start_ - rungs_in(policy::reach_below), rung_at(given() / 2)),
            std::max(start_ + rungs_in(size > 0 ? policy::reach_above : policy::reach_below), rung_at(2 * given()))};
}

Family Family::of(Document document) const {
  Family other = *this;
  ResolvedScenario read = resolve_scenario(document, *cache_);
  other.plant_ = std::make_shared<const Plant>(Plant{std::move(document), std::move(read)});
  return other;
}

Family Family::in_the_long_run() const {
  Document endless = document();
  for (const std::string& tank : tank_paths(endless)) endless.erase(tank + ".initial");
  endless.erase("measured");
  for (std::size_t i = 0; i < scenario().heaters.size(); ++i) endless.erase("heaters." + std::to_string(i) + ".tariff");
  std::vector<std::string> paths;
  repeat_series(endless.root(), {}, paths);
  for (const std::string& path : paths) endless.set(path, Node::scalar("true"));
  if (scenario().demand.assumed.stands_for_a_year) draw_like_the_profile(endless, resolved());
  Family other = of(std::move(endless));
  other.is_endless_ = true;
  return other;
}

Family Family::without_hygiene() const {
  Family other = *this;
  other.ignores_hygiene_ = true;
  return other;
}

Family Family::up_to(double size) const {
  Family other = *this;
  other.reach_.highest = std::clamp(rung_at(size), reach_.lowest + 1, reach_.highest);
  return other;
}

double Family::as_tried(double size) const { return parse_quantity(varied_->text(size), varied_->dimension()); }

bool Family::has_thermostat() const {
  const std::vector<Heater>& heaters = scenario().heaters;
  return std::any_of(heaters.begin(), heaters.end(),
                     [](const Heater& heater) { return heater.control.thermostat.has_value(); });
}

bool Family::can_double_nodes(int doublings) const {
  const std::span<const Tank> tanks = scenario().stores();
  return !tanks.empty() && std::all_of(tanks.begin(), tanks.end(),
                                       [=](const Tank& tank) { return tank.nodes << doublings <= max_nodes; });
}

Scenario Family::read_at(double size, int doublings) const {
  Document trial = document();
  for (const auto& [path, text] : varied_->at(size)) trial.set(path, Node::scalar(text));
  for (std::size_t i = 0; doublings > 0 && i < scenario().stores().size(); ++i)
    trial.set(tank_paths(trial)[i] + ".nodes", Node::scalar(std::to_string(scenario().stores()[i].nodes << doublings)));
  return read_scenario(std::move(trial), *cache_);
}

std::optional<Scenario> Family::at(double size, int doublings) const {
  std::optional<Scenario> made;
  try {
    made = read_at(size, doublings);
  } catch (const InputError& error) {
    if (!error.is_misfit()) throw;
    (void)read_at(given(), doublings);  // a fault that the given size has too is not one of this size
    return std::nullopt;
  }
  if (ignores_hygiene_) made->require.hygiene.reset();
  if (!is_endless_ || made->demand.is_endless || made->demand.recurs) return made;
  const double length = whole_days(made->demand.duration) * units::day;
  for (Tap& tap : made->demand.taps) {
    if (repeats(tap)) continue;
    tap.amount = Signal(tap.amount.steps_until(length), length);
    if (tap.temperature && std::isinf(tap.temperature->period()))
      tap.temperature = Signal(tap.temperature->steps_until(length), length);
  }
  return made;
}

std::string Family::refusal_at(double size) const {
  try {
    (void)read_at(size, 0);
    return {};
  } catch (const InputError& error) {
    return error.diagnostics().front().message;
  }
}

}  // namespace thermocline
