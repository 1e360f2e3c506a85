#include "engine/questions/calibrate/fit_plan.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_base.hpp"
#include "engine/input/readers/read_format.hpp"

namespace thermocline {
namespace {

constexpr std::size_t most_unknowns = 20;

/// How the scenario's reader takes a value at this path, or else has it already.
std::optional<Node> as_read(Document scenario, const std::string& path, const Node* value, SeriesCache& cache) {
  if (value != nullptr) scenario.set(path, *value);
  const ResolvedScenario resolved = resolve_scenario(std::move(scenario), cache);
  const Node* node = resolved.document.root().find(replaced(std::string(stored_path(path)), ".*.", ".0."));
  return node != nullptr && node->dimension ? std::optional(*node) : std::nullopt;
}

/// The scenario's own value or default; nothing if it cannot do without the fit's.
std::optional<Node> as_it_stands(const Document& scenario, const std::string& path, SeriesCache& cache) {
  try {
    return as_read(scenario, path, nullptr, cache);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

double Unknown::value_at(double place) const {
  return is_logarithmic() ? range.from * std::pow(range.to / range.from, place)
                          : std::lerp(range.from, range.to, place);
}

double Unknown::place_of(double value) const {
  return is_logarithmic() ? std::log(value / range.from) / std::log(range.to / range.from)
                          : (value - range.from) / (range.to - range.from);
}

std::string Unknown::text_at(double place) const { return quantity_text(value_at(place), range.dimension, 6); }

FitPlan::FitPlan(Document document, SeriesCache& cache) : document_(std::move(document)) {
  if (document_.root().find("fit") == nullptr && document_.root().find("runs") == nullptr) {
    throw InputError(R"(this is not a calibration: it has no "runs" and no "fit")",
                     R"("thermocline new calibration" writes one to start from)");
  }
  Findings findings;
  read(Field(document_.root(), findings), cache);
  findings.conclude(document_.root());
}

void FitPlan::read(Field root, SeriesCache& cache) {
  read_format(root);
  name_ = read_name(root, "calibration");
  read_runs(root["runs"].about("Scenarios with measurements, to fit to"), false);
  if (runs_.empty()) root["runs"].fail("names no scenario", "list the files of the measured runs");
  read_runs(root["check"].about("Further ones, that are only scored"), true);
  const Field set = root["set"].about("Values for every run, by path");
  for (const Field& entry : set.given() ? set.entries() : std::vector<Field>()) {
    for (MeasuredRun& run : runs_) run.scenario.set(entry.node().key, entry.node());
    settings_.emplace_back(entry.node().key, to_yaml(entry.node(), true));
    entry.skip();
  }
  const std::vector<Field> entries = root["fit"].about("Each value's path, with its range").entries();
  if (entries.empty() || entries.size() > most_unknowns)
    root["fit"].fail("needs 1 to 20 values", "write, for example, tank.loss.ua: {from: 1 W/K, to: 6 W/K}");
  for (const Field& entry : entries) read_unknown(entry, cache);
  const Field scouts = root["scouts"].about("Points all over the ranges to try first; with 0 the fit is local");
  scouts_ = scouts.or_default(std::to_string(entries.size() < 4 ? 32 : 48)).count(0, 100'000);
}

void FitPlan::read_runs(Field list, bool is_check) {
  for (const Field& item : list.one_or_more()) {
    if (const SourceText* source = item.node().at.source; item.is_map() && source != nullptr) {
      const std::filesystem::path home = source->directory / std::filesystem::path(source->name).filename();
      runs_.push_back({home.string(), scenario_within(item), is_check});
      continue;
    }
    const std::filesystem::path file = item.file();
    if (file.empty()) continue;
    std::error_code ignored;
    const auto is_same = [&](const MeasuredRun& run) { return std::filesystem::equivalent(run.file, file, ignored); };
    if (std::any_of(runs_.begin(), runs_.end(), is_same))
      item.fail("is listed twice", "a run is either fitted or a check; keep one of the two");
    runs_.push_back({file.string(), Document::load(file), is_check});
  }
}

void FitPlan::read_unknown(Field entry, SeriesCache& cache) {
  const Field from = entry["from"].about("The least value");
  const Field to = entry["to"].about("The greatest");
  const Field start = entry["start"].about("The scenario's own unless given, or else the middle");
  (void)(from.text() + to.text() + (start.given() ? start.text() : ""));
  if (!entry.findings().errors.empty()) return;

  const std::string& path = entry.node().key;
  // The other values are filled in, as a scenario may lack what is to be fitted.
  Document base = runs_.front().scenario;
  for (const Node& other : entry.node().parent->children) {
    const Node* lowest = other.find("from");
    if (&other != &entry.node() && lowest != nullptr && base.root().find(other.key) == nullptr)
      base.set(other.key, *lowest);
  }
  const std::optional<Node> low = as_read(base, path, &from.node(), cache);
  const std::optional<Node> high = as_read(base, path, &to.node(), cache);
  if (!low || !high || low->dimension == Dimension::count) {
    entry.fail("cannot be fitted: it is no number that can take any value", "choose a quantity, such as tank.loss.ua");
    return;
  }
  if (low->dimension != high->dimension) to.fail("is in another kind of unit than \"from\"", "give both in the same");
  if (!(low->value < high->value)) to.fail("is not above \"from\"", "give a range");

  Unknown& unknown =
      unknowns_.emplace_back(Unknown{{path, *low->dimension, low->value, high->value}, 0.5, from.node().at});
  if (start.given()) {
    unknown.start = unknown.place_of(start.quantity(*low->dimension, {low->value, high->value}));
  } else if (const std::optional<Node> own = as_it_stands(base, path, cache); own && own->dimension == low->dimension) {
    unknown.start = unknown.place_of(std::clamp(own->value, low->value, high->value));
  }
}

Document FitPlan::scenario_at(const MeasuredRun& run, std::span<const double> places) const {
  Document scenario = run.scenario;
  for (std::size_t i = 0; i < unknowns_.size(); ++i)
    scenario.set(unknowns_[i].range.path, Node::scalar(unknowns_[i].text_at(places[i]), unknowns_[i].at));
  return scenario;
}

}  // namespace thermocline
