#include "engine/questions/live/live_simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "engine/base/amounts.hpp"
#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_scenario.hpp"
#include "engine/questions/live/dials.hpp"
#include "engine/simulation/run/run.hpp"

namespace thermocline {
namespace {

constexpr int saved_format = 1;

std::vector<Dial> thresholds_left_out(const Document& document) {
  std::vector<Dial> missing;
  const Node* heaters = document.root().find("heaters");
  for (std::size_t i = 0; heaters != nullptr && i < heaters->children.size(); ++i) {
    for (const Dial dial : {Dial{Dial::Kind::on_below, i}, Dial{Dial::Kind::off_above, i}}) {
      const Node* node = document.root().find(threshold_path(dial));
      if (node == nullptr || node->kind == Node::Kind::absent) missing.push_back(dial);
    }
  }
  return missing;
}

/// Takes out what a reader has added to `written`, so that a default follows a later change of what it comes from.
void drop_defaults(Node& resolved, const Node& written, bool is_root) {
  auto own = written.children.begin();
  for (auto child = resolved.children.begin(); child != resolved.children.end();) {
    const auto is = [&](std::string_view key) { return same_keyword(child->key, key); };
    const bool stays = is("sha256") || child->kind == Node::Kind::absent ||
                       (is_root && (is("name") || is("water") || is("tank") || is("tanks") || is("simulation")));
    const bool is_written = own != written.children.end() && own->kind != Node::Kind::absent;
    if (is_written && !stays) drop_defaults(*child, *own, false);
    if (own != written.children.end()) ++own;
    child = is_written || stays ? std::next(child) : resolved.children.erase(child);
  }
}

/// Puts what the rules have given in their place, so that no later change sizes the plant anew.
void fix_sizes(Node& node) {
  for (Node& child : node.children) fix_sizes(child);
  const Node* rule = node.kind == Node::Kind::map ? node.child("size_by") : nullptr;
  if (rule == nullptr || rule->kind == Node::Kind::absent) return;
  for (Node& size : node.children) {
    if (size.kind != Node::Kind::absent || !size.dimension || !std::isfinite(size.value)) continue;
    size.kind = Node::Kind::scalar;
    size.text = fmt::format("{} {}", size.value, size.dimension == Dimension::volume ? "m³" : "W");
  }
  node.children.remove_if([&](const Node& child) { return &child == rule; });
}

std::shared_ptr<WrittenPlant> read_plant(std::string yaml, SeriesCache& cache) {
  const Document document = Document::parse(yaml);
  auto plant = std::make_shared<WrittenPlant>(
      WrittenPlant{std::move(yaml), read_scenario(document, cache), thresholds_left_out(document)});
  plant->loop_is_in_room = plant->scenario.circulation && document.root().find("circulation.ambient") == nullptr;
  for (const Heater& heater : plant->scenario.heaters) {
    const bool has_flow = loop_of(heater.via) != nullptr || std::holds_alternative<ViaCoil>(heater.via);
    const std::string flow = fmt::format("heaters.{}.via.flow", plant->flow_follows_power.size());
    plant->flow_follows_power.push_back(has_flow && document.root().find(flow) == nullptr);
  }
  return plant;
}

/// The plant is read back from the text that `save` keeps, so that `load` finds the very same.
std::shared_ptr<WrittenPlant> write_plant(const Document& document, SeriesCache& cache) {
  ResolvedScenario resolved = resolve_scenario(document, cache);
  drop_defaults(resolved.document.root(), document.root(), true);
  fix_sizes(resolved.document.root());
  std::shared_ptr<WrittenPlant> plant = read_plant(to_yaml(resolved.document.root()), cache);
  plant->scenario.warnings = resolved.scenario.warnings;
  plant->scenario.findings = resolved.scenario.findings;
  return plant;
}

/// Whether the taps open before a time, and not again.
bool lies_before(const Scenario& scenario, double time) {
  double before = 0;
  double after = 0;
  for (const Tap& tap : scenario.demand.taps) {
    before += tap.amount.integral(0, time);
    after += tap.amount.integral(time, std::max(scenario.simulation.duration, time + units::week));
  }
  return before > 0 && after == 0 && !scenario.demand.is_random();
}

void keep_warnings(std::vector<Finding> all, WrittenPlant& plant) {
  for (const Finding& warning : plant.scenario.findings) {
    if (std::none_of(all.begin(), all.end(), [&](const Finding& old) { return old.gist() == warning.gist(); }))
      all.push_back(warning);
  }
  plant.scenario.warnings = texts_of(all);
  plant.scenario.findings = std::move(all);
}

}  // namespace

struct LiveSimulation::Parts {
  std::shared_ptr<SeriesCache> cache;
  std::shared_ptr<const WrittenPlant> written;
  Dials dials;
  Solver solver;
  Scenario scenario;
  Run run;

  Parts(std::shared_ptr<SeriesCache> files, std::shared_ptr<const WrittenPlant> plant, Dials turned, Solver chosen,
        const std::optional<RunState>& state)
      : cache(std::move(files)),
        written(std::move(plant)),
        dials(std::move(turned)),
        solver(chosen),
        scenario(written->with(dials)),
        run(state ? Run(scenario, *state, {.solver = solver}) : Run(scenario, {.solver = solver})) {}

  /// The same water and controls in another plant.
  [[nodiscard]] std::unique_ptr<Parts> moved_to(std::shared_ptr<const WrittenPlant> plant, Dials turned) const {
    return std::make_unique<Parts>(cache, std::move(plant), std::move(turned), solver, run.state());
  }

  [[nodiscard]] std::unique_ptr<Parts> reread(const Document& document, Dials turned) const {
    const std::shared_ptr<WrittenPlant> plant = write_plant(document, *cache);
    if (plant->scenario.start != scenario.start)
      throw InputError("the change would move the run's start", "give \"simulation.start\" from the beginning");
    keep_warnings(scenario.findings, *plant);
    return moved_to(plant, std::move(turned));
  }
};

LiveSimulation::LiveSimulation(const Document& scenario, Solver solver) {
  const auto cache = std::make_shared<SeriesCache>();
  parts_ = std::make_unique<Parts>(cache, write_plant(scenario, *cache), Dials(), solver, std::nullopt);
}

LiveSimulation::LiveSimulation(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
LiveSimulation::LiveSimulation(const LiveSimulation& other)
    : parts_(other.parts_->moved_to(other.parts_->written, other.parts_->dials)) {}
LiveSimulation::LiveSimulation(LiveSimulation&&) noexcept = default;
LiveSimulation& LiveSimulation::operator=(LiveSimulation&&) noexcept = default;
LiveSimulation::~LiveSimulation() = default;

void LiveSimulation::set(const std::vector<Change>& changes) {
  Parts& now = *parts_;
  const WrittenPlant& written = *now.written;
  Dials dials = now.dials;
  std::vector<Dial> touched;
  for (const auto& [path, value] : changes) {
    touched.push_back(Dial::at(path, now.scenario));
    if (!written.turn(touched.back(), path, value, dials)) return rewrite(changes);
  }
  if (!std::all_of(touched.begin(), touched.end(), [&](Dial dial) { return written.fits(dial, dials); }))
    return rewrite(changes);
  if (written.needs_new_tap(dials, now.scenario)) {
    parts_ = now.moved_to(now.written, std::move(dials));
    return;
  }
  now.dials = std::move(dials);
  for (const Dial dial : touched)
    written.show(dial, now.dials, now.scenario, [&](const Signal& changed) { now.run.take_up(changed); });
}

/// The slow way, for what only the scenario's reader understands, or can say is wrong.
void LiveSimulation::rewrite(const std::vector<Change>& changes) {
  const WrittenPlant& written = *parts_->written;
  Document document = Document::parse(written.yaml);
  Dials dials = parts_->dials;
  // The reader is to check these against whatever else changes.
  for (const auto& [dial, value] : parts_->dials) {
    if (!dial.is_threshold() && dial.kind != Dial::Kind::cold_water) continue;
    document.set(fmt::format("{}={} °C", dial.is_threshold() ? threshold_path(dial) : "cold_water", value));
    dials.erase(dial);
  }
  for (const auto& [path, value] : changes) {
    const Dial dial = Dial::at(path, parts_->scenario);
    if (dial.is_key() || !written.turn(dial, path, value, dials)) {
      document.set(std::string(path).append("=").append(value));
      dials.erase(dial);
    }
  }
  std::unique_ptr<Parts> changed = parts_->reread(document, std::move(dials));
  const auto is_demand = [](const Change& change) {
    return change.path.starts_with("demand") && !change.path.ends_with("temperature");
  };
  if (std::any_of(changes.begin(), changes.end(), is_demand) && lies_before(changed->written->scenario, time())) {
    throw InputError("all of the new demand lies in the past",
                     "its times count from the run's start; \"draw.flow\" opens a tap from now on");
  }
  parts_ = std::move(changed);
}

/// Twice as long if the scenario's series allow it, so that the next steps need no new reading.
void LiveSimulation::lengthen(double end) {
  Document document = Document::parse(parts_->written->yaml);
  for (double spare = parts_->scenario.simulation.duration;; spare /= 4) {
    const bool is_last_try = spare < 1;
    document.set(fmt::format("simulation.duration={} s", is_last_try ? end : std::floor(end + spare)));
    try {
      parts_ = parts_->reread(document, parts_->dials);
      return;
    } catch (const InputError&) {
      if (is_last_try) throw;
    }
  }
}

void LiveSimulation::advance(double seconds, const std::function<void(double)>& progress) {
  if (!(seconds >= 0 && seconds <= range::duration.high))
    throw InputError(fmt::format("a run cannot advance by {} s", seconds), "give 0 s to 100 years");
  const double start = time();
  const double end = start + seconds;
  if (end > parts_->scenario.simulation.duration + time_resolution) lengthen(end);
  Run& run = parts_->run;
  while (progress && run.time() + units::day < end) {
    run.advance_past(run.time() + units::day, end);
    progress((run.time() - start) / seconds);
  }
  run.advance_to(end);
}

double LiveSimulation::time() const { return parts_->run.time(); }
std::vector<double> LiveSimulation::temperatures() const { return parts_->run.state().temperatures; }
RunResult LiveSimulation::result() const { return parts_->run.result(); }
const std::vector<std::string>& LiveSimulation::warnings() const { return parts_->scenario.warnings; }

const std::vector<Finding>& LiveSimulation::findings() const { return parts_->scenario.findings; }

std::vector<bool> LiveSimulation::running() const {
  std::vector<bool> flags;
  for (const HeaterTally& heater : parts_->run.state().heaters) flags.push_back(heater.running);
  return flags;
}

std::string LiveSimulation::save() const {
  nlohmann::json dials = nlohmann::json::array();
  for (const auto& [dial, value] : parts_->dials) dials.push_back({static_cast<int>(dial.kind), dial.heater, value});
  return nlohmann::json{
      {"live_simulation", saved_format},         {"scenario", parts_->written->yaml}, {"warnings", warnings()},
      {"findings", stored_findings(findings())}, {"solver", name_of(parts_->solver)}, {"dials", dials},
      {"state", parts_->run.state().save()}}
      .dump();
}

LiveSimulation LiveSimulation::load(std::string_view text) {
  const auto refusal = [] {
    return InputError("this is no saved simulation, or that of a later version", "load what \"save\" has given");
  };
  try {
    const nlohmann::json saved = nlohmann::json::parse(text);
    if (saved.at("live_simulation") != saved_format) throw refusal();
    const auto cache = std::make_shared<SeriesCache>();
    const std::shared_ptr<WrittenPlant> plant = read_plant(saved.at("scenario"), *cache);
    // Sentences that were saved without their findings give way to those of the new reading.
    keep_warnings(restored_findings(saved.value("findings", "")), *plant);
    Dials dials;
    for (const nlohmann::json& entry : saved.at("dials")) {
      const Dial dial{static_cast<Dial::Kind>(entry.at(0).get<int>()), entry.at(1)};
      const bool is_of_heater = dial.kind <= Dial::Kind::on_off;
      if (dial.kind < Dial::Kind::on_below || dial.kind >= Dial::Kind::other ||
          (is_of_heater && dial.heater >= plant->scenario.heaters.size()))
        throw refusal();
      dials[dial] = entry.at(2);
    }
    const Solver solver = solver_named(saved.at("solver").get<std::string>());
    return LiveSimulation(std::make_unique<Parts>(cache, plant, std::move(dials), solver,
                                                  RunState::load(saved.at("state").get<std::string>())));
  } catch (const nlohmann::json::exception&) {
    throw refusal();
  }
}

}  // namespace thermocline
