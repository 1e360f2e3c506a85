#include "engine/questions/margin/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/base/amounts.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/questions/margin/diagnosis.hpp"
#include "engine/simulation/run/run_warnings.hpp"

namespace thermocline {
namespace {

Finding draining(const HeatBudget& budget) {
  return "the required size holds only by draining its starting charge: " + budget.finding();
}

class RequiredWording {
 public:
  RequiredWording(const SearchContext& context, const Document& document, const Required& found, MarginResult& result)
      : context_(&context), document_(&document), found_(&found), result_(&result) {}

  void none_holds() const {
    const double highest = value_at(context_->reach().highest);
    if (found_->also_holds_at) {
      result_->also_holds_at = context_->as_tried(*found_->also_holds_at);
      result_->why = Finding("nothing from there up to {} holds, but the smaller {} does, so more is not better here",
                             {text(highest), text(*result_->also_holds_at)});
      return;
    }
    const Scenario largest = context_->scenario_at(*document_, highest).value_or(context_->scenario());
    result_->why = Finding("nothing up to {} holds; {}",
                           {amount(highest, result_->dimension, 2),
                            why_nothing_holds(largest, whole_run(largest), result_->dimension == Dimension::volume)});
  }

  void all_hold() const {
    result_->required = 0;
    if (!whole_run(context_->scenario()).verdict.worst) {
      result_->why = "no tap opens within the run, so nothing can fail";
      return;
    }
    result_->why =
        Finding("even {} holds, so this value sets no limit from below", {text(value_at(context_->reach().lowest))});
    if (!found_->also_fails_at) return;
    result_->also_fails_at = context_->as_tried(*found_->also_fails_at);
    result_->why += Finding("; {} fails, so more is not better here", {text(*result_->also_fails_at)});
  }

  void threshold() const {
    double required = context_->as_tried(value_at(found_->threshold));
    double fails_at = context_->as_tried(value_at(found_->threshold - 1));
    if (const double given = result_->given; fails_at < given && given < required)
      (found_->given_holds ? required : fails_at) = given;
    result_->required = required;
    result_->fails_at = fails_at;
    if (const std::string refusal = context_->refusal_at(*document_, fails_at); !refusal.empty())
      warn("the limit is not the taps': below it, " + refusal);
    bands();
    solvers();
    const Scenario scenario = *context_->scenario_at(*document_, required);
    if (!scenario.has_store() || scenario.simulation.duration < units::day) return;
    // Over months, only a store of many days' water has a charge to live on.
    if (scenario.simulation.duration > 90 * units::day && result_->dimension == Dimension::volume &&
        required < 10 * value_at(context_->start()))
      return;
    if (const RunResult run = whole_run(scenario); run.energy.stored_change < 0) {
      if (const HeatBudget budget = heat_budget(scenario, run); budget.missing() > 0) warn(draining(budget));
    }
  }

 private:
  [[nodiscard]] Finding text(double value) const { return as_written(context_->text(value)); }
  void warn(const Finding& warning) const { add_warning(*result_, warning); }
  [[nodiscard]] RunResult whole_run(const Scenario& scenario) const {
    return simulate(scenario, context_->run_options(Solver::fast, false));
  }

  void bands() const {
    if (found_->also_holds_at && found_->also_holds_at < result_->fails_at) {
      result_->also_holds_at = context_->as_tried(*found_->also_holds_at);
      // A recommendation allows for this by itself.
      if (!context_->options().recommend) {
        warn(Finding(
            "the verdict is not monotonic, as thermostat timing shifts with the size: {} holds, but {} fails. Narrower "
            "bands may lie above, so build to the recommended size",
            {text(*result_->also_holds_at), text(*result_->fails_at)}));
      }
    }
    if (found_->also_fails_at > result_->required && context_->scenario_at(*document_, *found_->also_fails_at)) {
      result_->also_fails_at = context_->as_tried(*found_->also_fails_at);
      warn(Finding("the verdict is not monotonic: the larger {} fails, so more is not better here",
                   {text(*result_->also_fails_at)}));
    }
  }

  void solvers() const {
    if (found_->by_fast && found_->threshold - *found_->by_fast > rungs_in(1.005)) {
      warn(Finding("fast finds {} and cvode {}, as the heater switches at other moments; the larger is given",
                   {text(value_at(*found_->by_fast)), text(*result_->required)}));
    }
    if (found_->cvode_holds_below)
      warn("cvode needs less than fast, as the heater switches at other moments; the larger is given");
  }

  const SearchContext* context_;
  const Document* document_;
  const Required* found_;
  MarginResult* result_;
};

/// The largest of 1, 2 and 5 times a power of ten, in the shown unit, that is at most `share` of the value.
double round_step(double value, double share, Dimension dimension) {
  const double unit = shown_unit(dimension).factor;
  const double widest = value * share / unit;
  const double decade = std::pow(10.0, std::floor(std::log10(widest)));
  const double multiple = widest >= 5 * decade ? 5 : (widest >= 2 * decade ? 2 : 1);
  return multiple * decade * unit;
}

/// With only the digits that mean something. Nothing is rounded to the unsafe side.
SizeRange rounded(const SizeRange& size, DemandKind demand, Dimension dimension) {
  if (size.value == 0) return size;
  double share = demand == DemandKind::event ? 0.0015 : 0.005;
  if (demand == DemandKind::random) share = std::clamp(std::log(size.high / size.low) / 6, share, 0.05);
  const double step = round_step(size.value, share, dimension);
  const auto as_written = [&](double steps) {
    return parse_quantity(quantity_text(steps * step, dimension, 9), dimension);
  };
  const auto up = [&](double value) { return as_written(std::ceil(value / step - 1e-9)); };
  return {up(size.value), as_written(std::floor(size.low / step + 1e-9)), up(size.high)};
}

std::string basis_of(const Recommended& found, bool has_timing) {
  const Recommendation& figures = found.figures;
  const std::string share = quantity_text(figures.reliability, Dimension::share, 6);
  const std::string timing = has_timing ? ", however the thermostat's timing falls" : "";
  const std::string days = figures.reliability < 1 ? "on " + share + " of the days" : "on every day";
  switch (figures.demand) {
    case DemandKind::event:
      return "holds through this one event, from the stated start";
    case DemandKind::repeating:
      return "holds " + days + " once the start is forgotten" + timing;
    case DemandKind::measured:
      return fmt::format("holds {} of these {} once the start is forgotten{}", days, duration_text(found.span), timing);
    case DemandKind::random:
      break;
  }
  return fmt::format("holds on {} of all days of random draws, whatever the seed", share);
}

Finding broken_hygiene_as_given(const SearchContext& context) {
  if (!context.scenario().require.hygiene) return {};
  return broken_hygiene(simulate(context.scenario(), context.run_options(Solver::fast, false)));
}

Finding why_nothing_lasts(const SearchContext& context, const Recommended& found) {
  if (found.budget) {
    return {"no {} holds for good: {}; give it more power or longer windows",
            {context.dimension() == Dimension::volume ? "volume" : "value", found.budget->finding()}};
  }
  Finding cause = plain_cause(context.scenario());
  if (cause.empty()) cause = broken_hygiene_as_given(context);
  if (cause.empty()) cause = late_cut_in(context.scenario(), true);
  if (cause.empty())
    cause = "the source, the controls or the delivery set the limit; vary the power, or move the sensor";
  return "no size within reason holds for good: " + cause;
}

Finding why_more_fails(const SearchContext& context) {
  const Finding cause = broken_hygiene_as_given(context);
  return {"more is not better here: the given {} does not last{}; stay near the recommended size",
          {as_written(context.text(context.given())), cause.empty() ? Finding() : ", as " + cause}};
}

}  // namespace

void word_required(const SearchContext& context, const Document& document, const Required& found,
                   MarginResult& result) {
  result.holds = found.given_holds;
  result.trials = found.trials;
  const RequiredWording wording(context, document, found, result);
  if (context.reach().none_holds(found.threshold)) {
    wording.none_holds();
  } else if (context.reach().all_hold(found.threshold)) {
    wording.all_hold();
  } else {
    wording.threshold();
  }
  if (Finding cause = late_cut_in(context.scenario()); !cause.empty()) add_warning(result, cause);
}

void word_recommended(const SearchContext& context, const Recommended& found, MarginResult& result) {
  Recommendation& figures = result.recommendation.emplace(found.figures);
  figures.basis = basis_of(found, has_thermostat(context.scenario()));
  for (ReliableSize& row : figures.by_reliability) {
    if (row.size) row.size = rounded(*row.size, figures.demand, result.dimension);
  }
  if (!figures.size) {
    if (found.budget) {
      figures.missing_heat = found.budget->missing();
      result.holds = false;
    }
    if (found.budget || result.required) result.why = why_nothing_lasts(context, found);
    // The reason says it once, and better.
    std::vector<Finding> kept = std::exchange(result.findings, {});
    std::erase_if(kept, [&](const Finding& warning) {
      return found.budget ? warning.gist() == draining(*found.budget).gist()
                          : result.required && warning == late_cut_in(context.scenario()) &&
                                warning == plain_cause(context.scenario());
    });
    result.warnings.clear();
    add_warnings(result, kept);
    return;
  }
  figures.size = rounded(*figures.size, figures.demand, result.dimension);
  if (!result.required) result.why = "this one run fails at any size, though the plant holds in the long run";

  // The largest cause takes up the rounding, so that the allowances add up.
  using enum Allowance::Kind;
  const Allowance::Kind main = figures.demand == DemandKind::random  ? demand_sample
                               : figures.demand == DemandKind::event ? grid
                               : has_thermostat(context.scenario())  ? thermostat_timing
                                                                     : start;
  double rest = figures.size->value - result.required.value_or(0);
  for (const Allowance& allowance : figures.allowances) rest -= allowance.amount;
  for (Allowance& allowance : figures.allowances) allowance.amount += allowance.kind == main ? rest : 0;

  if (figures.fails_as_given) {
    add_warning(result, why_more_fails(context));
  } else if (found.fails_above) {
    add_warning(result, Finding("more is not better here: {} does not last; stay near the recommended size",
                                {amount(*found.fails_above, result.dimension, 3)}));
  }
  if (figures.demand == DemandKind::random && figures.size->high > 1.2 * figures.size->low) {
    add_warning(
        result,
        "the range is wide, as the size has little say over the cold days; build to its upper end, or vary the power");
  }
}

}  // namespace thermocline
