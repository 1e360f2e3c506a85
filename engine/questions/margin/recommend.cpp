#include "engine/questions/margin/recommend.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/errors.hpp"
#include "engine/questions/margin/long_run.hpp"
#include "engine/questions/margin/refinement.hpp"
#include "engine/questions/margin/reliable_size.hpp"
#include "engine/questions/margin/worst_timing.hpp"
#include "engine/simulation/run/run_warnings.hpp"

namespace thermocline {
namespace {

constexpr double usual_reliability = 0.99;

/// The size after each allowance, in the order in which they are added.
struct Steps {
  double start = 0;
  double timing = 0;
  double sample = 0;
  double grid = 0;
  double solver = 0;
};

std::vector<Allowance> allowances(double required, const Steps& size) {
  using enum Allowance::Kind;
  return {{"start", size.start - required, start},
          {"thermostat timing", size.timing - size.start, thermostat_timing},
          {"demand sample", size.sample - size.timing, demand_sample},
          {"grid", size.grid - size.sample, grid},
          {"solver", size.solver - size.grid, solver}};
}

double refilling_power(const std::optional<HeatBudget>& budget) {
  return budget ? budget->available - budget->losses : 0;
}

class Recommender {
 public:
  Recommender(const SearchContext& context, const Document& document, const Required& required)
      : context_(&context), document_(&document), required_(&required), reach_(context.reach()) {}

  Recommended run() {
    const Scenario& scenario = context_->scenario();
    Recommendation& figures = found_.figures;
    figures.demand = kind_of(scenario.demand);
    if (figures.demand == DemandKind::event) {
      for_one_event();
      return found_;
    }
    figures.reliability = wanted_reliability(scenario);
    found_.span = scenario.demand.duration;
    const LongRun long_run(*context_, *document_);
    // More volume brings no more heat, so a source that is short of the taps' own need settles the matter.
    const std::optional<HeatBudget> budget = long_run.budget_at(context_->given());
    if (context_->dimension() != Dimension::volume || !budget || budget->available >= budget->demand)
      figures.demand == DemandKind::random ? for_random_days(long_run, budget) : for_known_days(long_run);
    // Behind a late cut-in, a store of many days' water may get by on its stratification. Nobody should build that.
    if (figures.size && context_->dimension() == Dimension::volume && !late_cut_in(scenario).empty() &&
        figures.size->value > 10 * value_at(context_->start())) {
      figures.size.reset();
      figures.allowances.clear();
    }
    if (!figures.size && budget && budget->missing() > 0) found_.budget = budget;
    return found_;
  }

 private:
  [[nodiscard]] double size_at(Rung rung) const { return reach_.all_hold(rung) ? 0 : value_at(rung); }
  /// Zero if nothing holds in the run as it is stated.
  [[nodiscard]] double required() const {
    return reach_.is_inside(required_->threshold) ? context_->as_tried(value_at(required_->threshold)) : 0;
  }
  [[nodiscard]] Rung first_guess() const {
    return reach_.none_holds(required_->threshold) ? context_->start() : required_->threshold;
  }
  [[nodiscard]] bool consults_cvode() const {
    return context_->options().confirm || context_->options().solver == Solver::cvode;
  }

  void for_one_event() {
    if (reach_.none_holds(required_->threshold)) return;
    const double size = required();
    double error = 0;
    if (context_->scenario().has_store() && size > 0) {
      const Refinement refinement = refine(*context_, *document_, *required_, 2);
      for (const GridResult& grid : refinement.grids) error = std::min(error, size - grid.required.value_or(size));
      // A coarse grid mostly asks for too much, which the range shows. Where it asks for too little, that is added.
      error = refinement.error.value_or(error);
    }
    const double safe = size - std::min(error, 0.0);
    found_.figures.size = {safe, std::max(0.0, size - std::max(error, 0.0)), safe};
    found_.figures.allowances = allowances(size, {size, size, size, safe, safe});
  }

  void for_known_days(const LongRun& long_run) {
    const TimedThresholds found =
        under_worst_timing(long_run, first_guess(), found_.figures.reliability, consults_cvode());
    if (reach_.none_holds(found.with_cvode)) return;
    Steps size{size_at(found.settled), size_at(found.timed), size_at(found.timed), size_at(found.on_finer_grid),
               size_at(found.with_cvode)};
    if (found_.figures.reliability == 1 && required_is_a_timing(long_run))
      size.solver = std::max(size.solver, required());
    found_.figures.size = {size.solver, size.timing, size.solver};
    found_.figures.allowances = allowances(required(), size);
    if (found.fails_above) found_.fails_above = value_at(*found.fails_above);
    found_.figures.fails_as_given =
        context_->given() > size.solver && !lasts(long_run, context_->given(), found_.figures.reliability);
  }

  /// Whether the stated run fails just below its threshold for a reason other than a start of the user's choice.
  [[nodiscard]] bool required_is_a_timing(const LongRun& long_run) const {
    if (!reach_.is_inside(required_->threshold)) return false;
    if (!long_run.has_stated_start()) return true;
    const std::optional<Scenario> scenario = context_->scenario_at(*document_, value_at(required_->threshold - 1));
    if (!scenario) return false;
    const Solver solver = required_->by_fast ? Solver::cvode : context_->options().solver;
    const RunResult run = simulate(*scenario, context_->run_options(solver, true));
    // A heater that has started twice has filled the store in between.
    return !run.heaters.empty() && run.duration > 2 * units::day &&
           std::all_of(run.heaters.begin(), run.heaters.end(), [](const HeaterResult& h) { return h.starts > 2; });
  }

  void for_random_days(const LongRun& long_run, const std::optional<HeatBudget>& budget) {
    Recommendation& figures = found_.figures;
    if (figures.reliability > highest_reliability) {
      throw InputError("require.reliability is above 99.99 %, which no sample of random draws can show",
                       "any size meets a day that is too much for it; 99 % is usual");
    }
    const double power = refilling_power(budget);
    const ReliableSizes found = find_reliable_sizes(long_run, figures.reliability, power, consults_cvode());
    figures.sampled_days = found.days;
    const double allowance = found.grid_factor * found.solver_factor;
    for (const ReliableSize& row : found.sizes) {
      ReliableSize& safe = figures.by_reliability.emplace_back(row);
      if (safe.size) safe.size = {row.size->value * allowance, row.size->low, row.size->high * allowance};
      if (row.reliability == figures.reliability) figures.size = safe.size;
    }
    if (!figures.size) return;
    figures.fails_as_given = context_->given() > figures.size->high &&
                             is_plainly_unreliable(long_run, context_->given(), figures.reliability, power);
    const double sampled = figures.size->value / allowance;
    const double start = from_charged_start(long_run);
    figures.allowances =
        allowances(required(), {start, start, sampled, sampled * found.grid_factor, figures.size->value});
  }

  /// The threshold of the stated run, had it started as the heaters leave the store.
  [[nodiscard]] double from_charged_start(const LongRun& long_run) const {
    if (!long_run.has_stated_start()) return required();
    const auto holds = [&](Rung rung) {
      const std::optional<Scenario> scenario = long_run.scenario_at(value_at(rung));
      return scenario && simulate(*scenario, context_->run_options(Solver::fast, true)).verdict.holds;
    };
    const Rung threshold = find_threshold(holds, first_guess(), 1, reach_);
    return reach_.none_holds(threshold) ? required() : size_at(threshold);
  }

  const SearchContext* context_;
  const Document* document_;
  const Required* required_;
  Reach reach_;
  Recommended found_;
};

}  // namespace

double wanted_reliability(const Scenario& scenario) {
  return scenario.require.reliability.value_or(kind_of(scenario.demand) == DemandKind::random ? usual_reliability : 1);
}

Recommended recommend(const SearchContext& context, const Document& document, const Required& required) {
  return Recommender(context, document, required).run();
}

std::optional<double> rough_size(const SearchContext& context, const Document& document, const Recommendation& like) {
  Rung found = 0;
  if (like.demand == DemandKind::event) {
    found = find_required(context, document, false).threshold;
  } else if (const LongRun long_run(context, document); like.demand == DemandKind::random) {
    return roughly_reliable_size(long_run, like.reliability, refilling_power(long_run.budget_at(context.given())),
                                 like.size->value);
  } else {
    found = roughly_under_worst_timing(long_run, rung_at(like.size->value), like.reliability);
  }
  return context.reach().none_holds(found) ? std::nullopt : std::optional(value_at(found));
}

}  // namespace thermocline
