#include "engine/questions/sweep/study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/base/version.hpp"
#include "engine/input/document/input_file.hpp"
#include "engine/input/document/key_record.hpp"
#include "engine/input/document/yaml.hpp"
#include "engine/input/readers/read_base.hpp"
#include "engine/input/readers/read_format.hpp"
#include "engine/questions/margin/margin.hpp"
#include "engine/questions/margin/varied.hpp"
#include "engine/questions/sweep/plant_figures.hpp"
#include "engine/questions/sweep/sampling.hpp"
#include "engine/simulation/run/run.hpp"

namespace thermocline {
namespace {

std::vector<hdf5::Variable> read_traces(Field field) {
  std::vector<hdf5::Variable> offered;
  std::vector<std::string> names;
  std::vector<TraceColumn> columns = trace_columns();
  const std::vector<TraceColumn> further = further_trace_columns();
  if (field.is_list()) columns.insert(columns.end(), further.begin(), further.end());
  for (const TraceColumn& trace : columns) {
    if (!trace.of.empty()) continue;
    offered.push_back({trace.name, trace.unit, trace.description});
    names.push_back(trace.name);
  }
  if (!field.is_list()) return field.given() && field.flag() ? offered : std::vector<hdf5::Variable>();
  std::set<std::size_t> chosen;
  for (const Field& item : field.items()) chosen.insert(item.choice(names).value_or(0));
  std::vector<hdf5::Variable> traces;
  traces.reserve(chosen.size());
  for (const std::size_t index : chosen) traces.push_back(offered[index]);
  return traces;
}

void check_axis_names(Field vary, const SweepLayout& layout) {
  std::vector<std::string> taken{"message",
                                 "time",
                                 "shortfall_probability",
                                 "shortfall_probability_low",
                                 "shortfall_probability_high",
                                 "required_for_reliability"};
  for (const hdf5::Variable& variable : layout.columns()) taken.push_back(variable.name);
  for (const hdf5::Variable& variable : layout.traces) taken.push_back(variable.name);
  for (const Axis& axis : layout.axes) {
    if (std::find(taken.begin(), taken.end(), axis.name) != taken.end())
      vary[axis.name].fail("is the name of a result", "choose another name");
  }
}

/// By what the reader asks of a value there.
bool takes_whole_numbers(Document scenario, std::string_view path, SeriesCache& cache) {
  KeySurvey survey;
  Node probe = Node::scalar("1");
  probe.record = &survey.form("probe");
  try {
    scenario.set(path, probe);
    (void)read_scenario(std::move(scenario), cache);
  } catch (const InputError&) {
    // Whatever is wrong will be said of the cases themselves.
  }
  return probe.record->dimensions.contains(Dimension::count);
}

void add_figures(const Scenario& scenario, std::vector<hdf5::Variable>& figures) {
  for (const PlantFigure& figure : plant_figures(Run(scenario, {.solver = Solver::fast}).result())) {
    const auto is_same = [&](const hdf5::Variable& known) { return known.name == figure.variable.name; };
    if (std::none_of(figures.begin(), figures.end(), is_same)) figures.push_back(figure.variable);
  }
}

bool leads_through(Node& root, std::string_view path, const Node* place) {
  Node* node = &root;
  for (const std::string& part : split(path, '.')) {
    node = node->child(part);
    if (node == nullptr || node == place) break;
  }
  return node == place;
}

}  // namespace

Study::Study(Document document, const StudyOptions& options) : document_(std::move(document)) {
  if (document_.root().find("vary") == nullptr && document_.root().find("scenario") == nullptr) {
    throw InputError("this is not a study: it has no \"scenario\" and no \"vary\"",
                     "\"thermocline new study\" writes one to start from");
  }
  // Paths count as they were written, so that shards from different machines agree.
  const std::string as_written = to_yaml(document_.root());
  Findings findings;
  read(Field(document_.root(), findings), options);
  findings.conclude(document_.root());
  layout_.study = to_yaml(document_.root()) + "\n";

  refuse_overwritten_paths();
  const std::string hashes = probe();
  check_axis_names(Field(document_.root(), findings)["vary"], layout_);
  findings.conclude(document_.root());
  if (layout_.solver == Solver::fast) audited_ = sample_indices(layout_.cases(), options.audit, 1);
  layout_.fingerprint = sha256_of(fmt::format("{}\n{}\n{}\n{} {} {}", as_written, to_yaml(base_.root()), hashes,
                                              version(), name_of(layout_.solver), audited_.size()));
}

void Study::read_base(Field root, const StudyOptions& options) {
  base_ = read_base_scenario(root, input_files_);
  for (const std::string& assignment : options.overrides) {
    base_.set(assignment);
    const std::string_view path = trimmed(std::string_view(assignment).substr(0, assignment.find('=')));
    if (root["vary"].node().child(path) != nullptr)
      root["vary"][path].fail("is also given with --set", "leave one of the two out");
  }
}

void Study::read(Field root, const StudyOptions& options) {
  read_format(root);
  read_base(root, options);
  if (root["name"].given()) layout_.name = root["name"].about("Shown in results").text();
  layout_.solver = options.solver.value_or(
      root["solver"].about("For each case").or_default("fast").keyword<Solver>({"cvode", "fast"}));
  if (root["job"].about("For each case").or_default("run").choice({"run", "margin"}) == 1U) {
    layout_.margin_path = path_to_vary(base_, root["margin"]["vary"].or_default("tank.volume").text());
    layout_.recommends = root["margin"]["recommend"].given() && root["margin"]["recommend"].flag();
  }
  layout_.traces = read_traces(root["traces"].about("Time series to keep for each case"));
  layout_.reliability = root["reliability"]
                            .about("The share of the seeds that must hold")
                            .or_default("95 %")
                            .quantity(Dimension::share, range::positive_fraction);
  read_axes(
      root["vary"].about("One dimension for each entry"),
      [this](std::string_view path) { return takes_whole_numbers(base_, path, cache_); }, layout_.axes, settings_);
}

/// Two paths may spell one place differently, so it is the places in the first case that are compared.
void Study::refuse_overwritten_paths() const {
  Document scenario = scenario_of(0);
  const auto path_of = [&](const Setting& setting) {
    return layout_.axes[setting.axis].coordinates[setting.coordinate].path;
  };
  for (std::size_t late = 1; late < settings_.size(); ++late) {
    const std::string later_path = path_of(settings_[late]);
    const Node* overwritten = scenario.root().find(later_path);
    for (std::size_t early = 0; early < late && overwritten != nullptr; ++early) {
      const std::string path = path_of(settings_[early]);
      if (!leads_through(scenario.root(), path, overwritten)) continue;
      throw InputError(
          {diagnostic_at(settings_[late].at, later_path,
                         printable(later_path) + " overwrites " + printable(path) + ", which is varied too",
                         "vary only one of the two, or the wider one first")});
    }
  }
}

Document Study::scenario_of(std::size_t index) const {
  Document scenario = base_;
  const std::vector<std::size_t> place = layout_.place_of(index);
  for (const Setting& setting : settings_) {
    const Coordinate& coordinate = layout_.axes[setting.axis].coordinates[setting.coordinate];
    const std::size_t at = place[setting.axis];
    scenario.set(coordinate.path, setting.listed.empty()
                                      ? Node::scalar(coordinate.label(at), setting.at)
                                      : setting.listed[setting.picks.empty() ? at : setting.picks[at]]);
  }
  return scenario;
}

std::vector<std::size_t> Study::probe_cases() const {
  std::set<std::size_t> cases{0, layout_.cases() / 2, layout_.cases() - 1};
  for (const Setting& setting : settings_) {
    std::size_t stride = 1;
    for (std::size_t axis = setting.axis + 1; axis < layout_.axes.size(); ++axis) stride *= layout_.axes[axis].size();
    const std::size_t size = layout_.axes[setting.axis].size();
    std::set<std::size_t> seen;
    for (std::size_t at = 0; at < size && !setting.listed.empty(); ++at) {
      if (seen.insert(setting.picks.empty() ? at : setting.picks[at]).second) cases.insert(at * stride);
    }
    cases.insert((size - 1) * stride);
  }
  return {cases.begin(), cases.end()};
}

void Study::adopt_first_case(const ResolvedScenario& resolved) {
  layout_.scenario = to_yaml(resolved.document.root());
  layout_.demand = resolved.scenario.demand.assumed.words.text();
  if (layout_.name.empty()) layout_.name = resolved.scenario.name;
  warnings_ = resolved.scenario.warnings;
  findings_ = resolved.scenario.findings;
  if (layout_.is_margin_job())
    layout_.margin_unit =
        shown_unit(
            Varied(resolved.document, resolved, path_to_vary(resolved.document, layout_.margin_path)).dimension())
            .symbol;
  if (layout_.traces.empty()) return;
  const Simulation& simulation = resolved.scenario.simulation;
  constexpr double most_trace_values = 1e7;
  if (output_rows(simulation) * static_cast<double>(layout_.traces.size()) > most_trace_values) {
    throw InputError("the traces of one case would have more than the limit of 10 million values",
                     "choose a longer simulation.output_step, or fewer traces");
  }
  for (std::size_t row = 0; static_cast<double>(row) < output_rows(simulation); ++row)
    layout_.times.push_back(output_time(simulation, row));
}

std::string Study::probe() {
  std::vector<Diagnostic> malformed;
  std::optional<InputError> first_error;
  for (const std::size_t index : probe_cases()) {
    Document scenario = scenario_of(index);
    std::optional<ResolvedScenario> resolved;
    try {
      resolved = resolve_scenario(std::move(scenario), cache_);
    } catch (const InputError& error) {
      if (!first_error) first_error = error;
      for (const Diagnostic& fault : error.diagnostics()) {
        const auto is_same = [&](const Diagnostic& other) { return other.message == fault.message; };
        if (fault.is_malformed && std::none_of(malformed.begin(), malformed.end(), is_same)) malformed.push_back(fault);
      }
    }
    if (resolved && layout_.scenario.empty()) adopt_first_case(*resolved);
    if (resolved) add_figures(resolved->scenario, layout_.figures);
  }
  if (layout_.recommends)
    layout_.figures.push_back({"enough", "1", "1 if the margin's verdict on the given value is HOLDS"});
  if (!malformed.empty()) throw InputError(malformed);
  if (layout_.scenario.empty()) throw InputError(first_error->diagnostics());

  std::multiset<std::string> contents;
  for (const std::string& file : cache_.files()) {
    input_files_.push_back(file);
    contents.insert(cache_.sha256(file));
    layout_.study += fmt::format("# sha256 {} {}\n", cache_.sha256(file), printable(file));
  }
  return join({contents.begin(), contents.end()});
}

}  // namespace thermocline
