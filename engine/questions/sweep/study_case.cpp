#include <algorithm>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_scenario.hpp"
#include "engine/questions/margin/margin.hpp"
#include "engine/questions/sweep/plant_figures.hpp"
#include "engine/questions/sweep/study.hpp"
#include "engine/simulation/run/simulate.hpp"

namespace thermocline {
namespace {

using units::kilowatt_hour;

/// Puts the traces that a study asks for behind a case's columns.
class CaseTraces final : public Recorder {
 public:
  CaseTraces(const SweepLayout& layout, std::span<double> values)
      : layout_(&layout), values_(values.subspan(layout.column_count())) {}

  void begin(const TraceLayout& offered) override {
    if (offered.rows != layout_->times.size()) refuse();
    for (const hdf5::Variable& trace : layout_->traces) places_.push_back(offered.place_of(trace.name));
  }

  void row(const TraceRow& row) override {
    if (row.time != layout_->times[row_]) refuse();
    for (std::size_t i = 0; i < places_.size(); ++i) {
      if (places_[i]) values_[i * layout_->times.size() + row_] = row.values[*places_[i]];
    }
    ++row_;
  }

 private:
  [[noreturn]] static void refuse() { throw InputError("traces need the same duration and output step in every case"); }

  const SweepLayout* layout_;
  std::span<double> values_;
  std::vector<std::optional<std::size_t>> places_;
  std::size_t row_ = 0;
};

double least_margin(const Verdict& verdict) { return verdict.worst ? verdict.worst->margin() : not_a_number; }

void store_run(const Scenario& scenario, const RunResult& run, std::span<double> values) {
  values[column::holds] = run.verdict.holds ? 1 : 0;
  values[column::min_margin] = least_margin(run.verdict);
  values[column::min_supply] = run.verdict.min_supply.value_or(not_a_number);
  values[column::first_failure] = run.verdict.first_failure.value_or(not_a_number);
  values[column::time_below] = run.verdict.time_below;
  values[column::volume_below] = run.verdict.volume_below / units::litre;
  values[column::volume] = scenario.volume() / units::litre;
  values[column::input] = 0;
  values[column::starts] = 0;
  for (const HeaterResult& heater : run.heaters) {
    values[column::input] += heater.input / kilowatt_hour;
    values[column::starts] += static_cast<double>(heater.starts);
  }
  for (std::size_t i = 0; i < ledger_entries.size(); ++i)
    values[column::ledger + i] = run.energy.*ledger_entries[i].second / kilowatt_hour;
}

void store_figures(const SweepLayout& layout, const RunResult& run, std::span<double> values) {
  for (const PlantFigure& figure : plant_figures(run)) {
    for (std::size_t i = 0; i < layout.figures.size(); ++i) {
      if (layout.figures[i].name == figure.variable.name) values[layout.first_figure() + i] = figure.value;
    }
  }
}

void store_audit(const RunResult& run, std::span<double> values) {
  values[column::audited] = 1;
  values[column::audit_holds] = run.verdict.holds ? 1 : 0;
  values[column::audit_min_margin] = least_margin(run.verdict);
  values[column::audit_supplied] = run.energy.supplied / kilowatt_hour;
}

double required_of(const MarginResult& margin) {
  return margin.required.value_or(not_a_number) / shown_unit(margin.dimension).factor;
}

void store_recommendation(const MarginResult& margin, std::span<double> values) {
  const std::optional<SizeRange>& size = margin.recommendation->size;
  if (!size) return;
  const double unit = shown_unit(margin.dimension).factor;
  values[column::recommended] = size->value / unit;
  values[column::recommended_low] = size->low / unit;
  values[column::recommended_high] = size->high / unit;
  values[column::recommended_margin] = margin.recommended_margin().value_or(not_a_number) / units::percent;
}

std::string remarks_on(const MarginResult& margin, const Scenario& scenario) {
  std::vector<std::string> remarks = search_warnings(margin, scenario);
  if (!margin.reason.empty()) remarks.insert(remarks.begin(), margin.reason);
  return join(remarks, "; ");
}

std::string failed(CaseStatus status, std::span<double> values, std::string message) {
  std::fill(values.begin(), values.end(), not_a_number);
  values[column::status] = static_cast<double>(status);
  return message;
}

}  // namespace

std::string Study::run_case(std::size_t index, std::span<double> values, const std::function<void()>& poll) const {
  std::fill(values.begin(), values.end(), not_a_number);
  values[column::status] = static_cast<double>(CaseStatus::done);
  const bool is_audited = std::binary_search(audited_.begin(), audited_.end(), index);
  try {
    const Scenario scenario = read_scenario(scenario_of(index), cache_);
    CaseTraces traces(layout_, values);
    RunOptions run{.solver = layout_.solver, .progress = [&](double) { poll(); }};
    if (!layout_.traces.empty()) run.recorders.push_back(&traces);
    const RunResult result = simulate(scenario, run);
    store_run(scenario, result, values);
    store_figures(layout_, result, values);
    if (is_audited) store_audit(simulate(scenario, {.solver = Solver::cvode, .progress = run.progress}), values);
    if (!layout_.is_margin_job()) return std::isnan(values[column::min_margin]) ? "no tap opens" : "";

    MarginOptions search{
        .vary = layout_.margin_path, .solver = layout_.solver, .confirm = false, .progress = [&](std::size_t) {
          poll();
        }};
    search.recommend = layout_.recommends;
    const MarginResult margin = find_margin(scenario_of(index), search, cache_);
    values[column::required] = required_of(margin);
    values[column::margin] = margin.margin().value_or(not_a_number) / units::percent;
    values[column::monotonic] = margin.is_monotonic() ? 1 : 0;
    if (layout_.recommends) {
      store_recommendation(margin, values);
      values[layout_.verdict_column()] = margin.is_enough() ? 1 : 0;
    }
    search.confirm = true;
    search.recommend = false;
    if (is_audited) values[column::audit_required] = required_of(find_margin(scenario_of(index), search, cache_));
    return remarks_on(margin, scenario);
  } catch (const InputError& error) {
    std::vector<std::string> causes;
    for (const Diagnostic& fault : error.diagnostics()) causes.push_back(fault.message);
    return failed(CaseStatus::bad_input, values, join(causes, "; "));
  } catch (const SolverError& error) {
    return failed(CaseStatus::solver_failure, values, error.what());
  }
}

}  // namespace thermocline
