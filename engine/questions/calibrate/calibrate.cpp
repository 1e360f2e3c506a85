#include "engine/questions/calibrate/calibrate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <mutex>

#include "engine/base/amounts.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/base/threads.hpp"
#include "engine/input/readers/read_scenario.hpp"
#include "engine/questions/calibrate/fit_plan.hpp"
#include "engine/questions/calibrate/uncertainty.hpp"
#include "engine/simulation/run/simulate.hpp"

namespace thermocline {
namespace {

std::span<const double> places_of(const Vector& point) {
  return {point.data(), static_cast<std::size_t>(point.size())};
}

/// The supply is what a size is judged by, so it counts for a third of a run. The other sensors share the rest.
double share_of(const SensorResult& sensor, const MeasuredResult& run) {
  const auto others = static_cast<double>(run.sensors.size()) - (run.supply_rms ? 1 : 0);
  const double of_supply = others == 0 ? 1 : (run.supply_rms ? 1.0 / 3 : 0);
  return sensor.kind == SensorResult::Kind::supply ? of_supply : (1 - of_supply) / others;
}

/// The errors of all the fit's runs, weighted so that their squares add up to about the mean of the runs' RMS errors.
class Objective {
 public:
  Objective(const FitPlan& plan, const CalibrationOptions& options, SeriesCache& cache)
      : plan_(&plan), options_(&options), cache_(&cache) {}

  [[nodiscard]] RunResult run(std::size_t index, const Vector& point, Solver solver) const {
    const MeasuredRun& run = plan_->runs()[index];
    const Scenario scenario = read_scenario(plan_->scenario_at(run, places_of(point)), *cache_);
    if (!scenario.measured)
      throw InputError(run.file, 0, "this scenario has no measurements", "add \"measured\", with its log and sensors");
    RunResult result = simulate(scenario, {.solver = solver, .progress = [this](double) { report(); }});
    if (result.measured->sensors.empty())
      throw InputError(run.file, 0, "no measured reading lies within this run", "check the log's times");
    return result;
  }

  /// Of every run, the checks included.
  [[nodiscard]] std::vector<RunResult> run_all(const Vector& point, Solver solver) const {
    std::vector<RunResult> results(plan_->runs().size());
    for_each_in_parallel(results.size(), options_->threads, [&](std::size_t i) { results[i] = run(i, point, solver); });
    return results;
  }

  /// A run that fits badly counts for less, so that one faulty log does not drag the fit along.
  void weigh(const std::vector<RunResult>& results) {
    constexpr double least_error = 0.05;  // K
    constexpr int blocks_in_all = 24;
    parts_.clear();
    blocks_.clear();
    weights_.clear();
    const auto fitted =
        std::count_if(plan_->runs().begin(), plan_->runs().end(), [](const MeasuredRun& run) { return !run.is_check; });
    const int blocks_in_a_run = std::max(2, blocks_in_all / static_cast<int>(fitted));
    for (int i = 0; i < fitted; ++i) {
      const RunResult& result = results[i];
      const std::size_t first = blocks_.size();
      const double error = std::hypot(result.measured->rms, least_error);
      for (const SensorResult& sensor : result.measured->sensors) {
        const double share = share_of(sensor, *result.measured) / static_cast<double>(sensor.times.size() * fitted);
        weights_.insert(weights_.end(), sensor.times.size(), std::sqrt(share / error));
        for (const double time : sensor.times)
          blocks_.push_back(i * blocks_in_a_run +
                            std::min(static_cast<int>(time / result.duration * blocks_in_a_run), blocks_in_a_run - 1));
      }
      parts_.push_back({first, blocks_.size() - first});
    }
    if (blocks_.size() <= plan_->unknowns().size())
      throw InputError("the runs have no more readings than there are values to fit", "fit fewer, or add runs");
  }

  [[nodiscard]] std::vector<Vector> residuals(const std::vector<Vector>& points) {
    std::vector<Vector> values(points.size(), Vector(blocks_.size()));
    std::vector<double> errors(points.size() * parts_.size());
    for_each_in_parallel(errors.size(), options_->threads, [&](std::size_t task) {
      errors[task] = fill(task % parts_.size(), points[task / parts_.size()], values[task / parts_.size()].data());
    });
    const auto runs = static_cast<Eigen::Index>(parts_.size());
    trials_ += points.size();
    if (!points.empty()) {
      const Eigen::Map<Matrix> table(errors.data(), runs, static_cast<Eigen::Index>(points.size()));
      least_ = std::min(least_, table.colwise().mean().minCoeff());
    }
    return values;
  }

  [[nodiscard]] const std::vector<int>& blocks() const { return blocks_; }
  [[nodiscard]] std::size_t trials() const { return trials_; }
  [[nodiscard]] const std::string& first_refusal() const { return first_refusal_; }

 private:
  struct Part {
    std::size_t first;
    std::size_t count;
  };

  void report() const {
    const std::lock_guard lock(mutex_);
    if (options_->progress) options_->progress(trials_, least_);
  }

  /// Returns the run's RMS error. Values with which it cannot be run count as far off.
  double fill(std::size_t index, const Vector& point, double* values) {
    constexpr double far_off = 50;  // K
    const Part& part = parts_[index];
    std::vector<double> errors;
    double rms = far_off;
    try {
      const RunResult result = run(index, point, options_->solver.value_or(Solver::fast));
      for (const SensorResult& sensor : result.measured->sensors) {
        for (std::size_t i = 0; i < sensor.times.size(); ++i)
          errors.push_back(sensor.simulated[i] - sensor.measured[i]);
      }
      rms = result.measured->rms;
    } catch (const InputError& error) {
      if (error.diagnostics().front().is_malformed) throw;
      note_refusal(error.diagnostics().front().message);
    } catch (const SolverError& error) {
      note_refusal(split(error.what(), '\n').front());
    }
    if (!errors.empty() && errors.size() != part.count)
      throw InputError("a fitted value changes which readings count", "fit no time, such as a duration or a draw's");
    errors.resize(part.count, far_off);
    for (std::size_t i = 0; i < part.count; ++i) values[part.first + i] = weights_[part.first + i] * errors[i];
    return rms;
  }

  void note_refusal(const std::string& cause) {
    const std::lock_guard lock(mutex_);
    // The least, so that the threads have no say in which it is.
    if (first_refusal_.empty() || cause < first_refusal_) first_refusal_ = cause;
  }

  const FitPlan* plan_;
  const CalibrationOptions* options_;
  SeriesCache* cache_;
  std::vector<Part> parts_;
  std::vector<int> blocks_;
  std::vector<double> weights_;
  std::size_t trials_ = 0;
  double least_ = infinity;
  std::string first_refusal_;
  mutable std::mutex mutex_;
};

FittedValue fitted_value(const Unknown& unknown, double place, double half_width) {
  constexpr double at_the_end = 0.002;
  FittedValue value = unknown.range;
  value.value = parse_quantity(unknown.text_at(place), value.dimension);
  const double scale = unknown.is_logarithmic() ? value.value * std::log(value.to / value.from) : value.to - value.from;
  value.uncertainty = half_width * scale;
  value.is_on_bound = std::isfinite(half_width) && std::min(place, 1 - place) < at_the_end;
  return value;
}

void warn_of_values(Calibration& result) {
  constexpr double alike = 0.95;
  for (std::size_t i = 0; i < result.values.size(); ++i) {
    const FittedValue& value = result.values[i];
    const std::string path = printable(value.path);
    if (std::isinf(value.uncertainty)) {
      add_warning(result, path + " has no effect on the measured temperatures; leave it out of the fit");
      continue;
    }
    if (value.is_on_bound) {
      add_warning(result, Finding("{} ends on its bound, {}; widen the range, or look for a fault that it makes up for",
                                  {path, amount(value.value, value.dimension, 3)}));
    }
    if (2 * value.uncertainty > value.to - value.from)
      add_warning(result, path + " is not determined by these runs: its interval is wider than its range");
    for (std::size_t j = 0; j < i; ++j) {
      if (std::abs(result.correlations[i][j]) < alike) continue;
      add_warning(
          result,
          fmt::format(
              "the runs cannot tell {} from {} (correlation {:.2f}); fix one of them, or add a run of another kind",
              printable(result.values[j].path), path, result.correlations[i][j]));
    }
  }
}

void add_scores(const FitPlan& plan, const std::vector<RunResult>& before, const std::vector<RunResult>& after,
                Calibration& result) {
  std::array<double, 2> sums{};
  std::array<double, 2> counts{};
  for (std::size_t i = 0; i < after.size(); ++i) {
    const bool is_check = plan.runs()[i].is_check;
    const MeasuredResult& measured = *after[i].measured;
    result.runs.push_back({after[i].name, is_check, before[i].measured->rms, measured.rms, measured.supply_rms});
    sums.at(is_check ? 1 : 0) += measured.rms;
    counts.at(is_check ? 1 : 0) += 1;
    for (const Finding& warning : after[i].findings) add_warning(result, warning.about(printable(after[i].name)));
  }
  result.rms = sums[0] / counts[0];
  if (counts[1] > 0) result.check_rms = sums[1] / counts[1];
  result.construction = after.front().construction;
}

Vector start_of(const FitPlan& plan) {
  Vector start(plan.unknowns().size());
  std::transform(plan.unknowns().begin(), plan.unknowns().end(), start.begin(),
                 [](const Unknown& unknown) { return unknown.start; });
  return start;
}

}  // namespace

Calibration calibrate(const Document& document, const CalibrationOptions& options, SeriesCache& cache) {
  const FitPlan plan(document, cache);
  Objective objective(plan, options, cache);
  const Residuals residuals = [&](const std::vector<Vector>& points) { return objective.residuals(points); };
  const Solver searcher = options.solver.value_or(Solver::fast);
  const std::vector<RunResult> before = objective.run_all(start_of(plan), searcher);
  objective.weigh(before);
  Vector best = explore(residuals, start_of(plan), plan.scouts()).point;
  objective.weigh(objective.run_all(best, searcher));
  best = polish(residuals, best).point;
  const Uncertainty uncertainty = uncertainty_at(residuals, best, objective.blocks());

  Calibration result;
  result.name = plan.name();
  result.set = plan.settings();
  for (Eigen::Index i = 0; i < best.size(); ++i) {
    const Unknown& unknown = plan.unknowns()[static_cast<std::size_t>(i)];
    result.values.push_back(fitted_value(unknown, best[i], uncertainty.half_widths[i]));
    // A path stands once, and the fitted value last.
    std::erase_if(result.set, [&](const auto& setting) { return setting.first == unknown.range.path; });
    result.set.emplace_back(unknown.range.path, unknown.text_at(best[i]));
    result.correlations.emplace_back(uncertainty.correlations.col(i).begin(), uncertainty.correlations.col(i).end());
  }
  warn_of_values(result);
  if (!objective.first_refusal().empty())
    add_warning(result, "some values within the ranges could not be run: " + objective.first_refusal());
  add_scores(plan, before, objective.run_all(best, options.solver.value_or(Solver::cvode)), result);
  result.trials = objective.trials();
  // Through its text, so that it owes nothing to the plan.
  const std::filesystem::path first = plan.runs().front().file;
  result.scenario = Document::parse(to_yaml(plan.scenario_at(plan.runs().front(), places_of(best)).root()),
                                    first.string(), first.parent_path());
  return result;
}

Calibration calibrate(const Document& document, const CalibrationOptions& options) {
  SeriesCache cache;
  return calibrate(document, options, cache);
}

std::vector<std::string> calibration_inputs(const Document& document, SeriesCache& cache) {
  const FitPlan plan(document, cache);
  const Vector start = start_of(plan);
  std::vector<std::string> files;
  for (const MeasuredRun& run : plan.runs()) {
    (void)read_scenario(plan.scenario_at(run, places_of(start)), cache);
    files.push_back(run.file);
  }
  for (const std::string& file : cache.files()) files.push_back(file);
  return files;
}

}  // namespace thermocline
