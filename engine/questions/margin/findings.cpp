#include "engine/questions/margin/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/base/amounts.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/questions/margin/diagnosis.hpp"
#include "engine/simulation/run/run_warnings.hpp"
#include "models/tank/construction.hpp"

namespace thermocline {
namespace {

class RequiredWording {
 public:
  RequiredWording(const Family& family, const Required& found, MarginResult& result)
      : family_(&family), found_(&found), result_(&result) {}

  void none_holds() const {
    const double highest = value_at(family_->reach().highest);
    if (found_->also_holds_at) {
      result_->also_holds_at = family_->as_tried(*found_->also_holds_at);
      result_->why = Finding("nothing from there up to {} holds, but the smaller {} does, so more is not better here",
                             {text(highest), text(*result_->also_holds_at)});
      return;
    }
    const Scenario largest = family_->at(highest).value_or(family_->scenario());
    result_->why = Finding("nothing up to {} holds; {}",
                           {amount(highest, result_->dimension, 2),
                            why_nothing_holds(largest, whole_run(largest), result_->dimension == Dimension::volume)});
  }

  void all_hold() const {
    result_->required = 0;
    if (!whole_run(family_->scenario()).verdict.worst) {
      result_->why = "no tap opens within the run, so nothing can fail";
      return;
    }
    result_->why =
        Finding("even {} holds, so this value sets no limit from below", {text(value_at(family_->reach().lowest))});
    if (!found_->also_fails_at) return;
    result_->also_fails_at = family_->as_tried(*found_->also_fails_at);
    result_->why += Finding("; {} fails, so more is not better here", {text(*result_->also_fails_at)});
  }

  void threshold(bool may_drain) const {
    double required = family_->as_tried(value_at(found_->threshold));
    double fails_at = family_->as_tried(value_at(found_->threshold - 1));
    if (const double given = result_->given; fails_at < given && given < required)
      (found_->given_holds ? required : fails_at) = given;
    result_->required = required;
    result_->fails_at = fails_at;
    if (const std::string refusal = family_->refusal_at(fails_at); !refusal.empty())
      warn("the limit is not the taps': below it, " + refusal);
    bands();
    solvers();
    hygiene();
    const Scenario scenario = *family_->at(required);
    if (!may_drain || !scenario.has_store() || scenario.simulation.duration < units::day) return;
    // Over months, only a store of many days' water has a charge to live on.
    if (scenario.simulation.duration > 90 * units::day && result_->dimension == Dimension::volume &&
        required < 10 * value_at(family_->start()))
      return;
    if (const RunResult run = whole_run(scenario); run.energy.stored_change < 0) {
      if (const HeatBudget budget = heat_budget(scenario, run); budget.missing() > 0)
        warn("the required size holds only by draining its starting charge: " + budget.finding());
    }
  }

 private:
  [[nodiscard]] Finding text(double value) const { return as_written(family_->varied().text(value)); }
  void warn(const Finding& warning) const { add_warning(*result_, warning); }
  [[nodiscard]] RunResult whole_run(const Scenario& scenario) const {
    return simulate(scenario, family_->run_options(Solver::fast, false));
  }

  void bands() const {
    if (found_->also_holds_at && found_->also_holds_at < result_->fails_at) {
      result_->also_holds_at = family_->as_tried(*found_->also_holds_at);
      // A recommendation allows for this by itself.
      if (!family_->options().recommend) {
        warn(Finding(
            "the verdict is not monotonic, as thermostat timing shifts with the size: {} holds, but {} fails. Narrower "
            "bands may lie above, so build to the recommended size",
            {text(*result_->also_holds_at), text(*result_->fails_at)}));
      }
    }
    if (found_->also_fails_at > result_->required && family_->at(*found_->also_fails_at)) {
      result_->also_fails_at = family_->as_tried(*found_->also_fails_at);
      warn(Finding("the verdict is not monotonic: the larger {} fails, so more is not better here",
                   {text(*result_->also_fails_at)}));
    }
  }

  /// A store that is sized by a temperature limit may be far larger than its taps need, and a setting may do instead.
  void hygiene() const {
    const bool is_open = family_->scenario().require.hygiene && !family_->options().recommend;
    const std::optional<Scenario> smaller = is_open ? family_->at(*result_->fails_at) : std::nullopt;
    if (!smaller) return;
    const RunResult run = whole_run(*smaller);
    if (const Finding cause = broken_hygiene(run); !cause.empty() && run.verdict.cold_events == 0)
      warn("no cold tap sets the required size; just below it, " + cause + ". Warmer thermostats may do with less");
  }

  void solvers() const {
    if (found_->by_fast && found_->threshold - *found_->by_fast > rungs_in(1.005)) {
      warn(Finding("fast finds {} and cvode {}, as the heater switches at other moments; the larger is given",
                   {text(value_at(*found_->by_fast)), text(*result_->required)}));
    }
    if (found_->cvode_holds_below)
      warn("cvode needs less than fast, as the heater switches at other moments; the larger is given");
  }

  const Family* family_;
  const Required* found_;
  MarginResult* result_;
};

std::string basis_of(const Recommended& found, bool has_timing) {
  const Recommendation& figures = found.figures;
  const std::string share = quantity_text(figures.reliability, Dimension::share, 6);
  const std::string timing = has_timing && figures.reliability == 1 ? ", however the thermostat's timing falls" : "";
  const std::string days = figures.reliability < 1
                               ? "on " + share + (figures.by_month ? " of the worst month's days" : " of the days")
                               : "on every day";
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
  return fmt::format("holds on {} of {} of random draws, whatever the seed", share,
                     figures.by_month ? "the worst month's days" : "all days");
}

/// The first limit that the plant breaks at a size, in some weeks of the long run or in a year.
Finding hygiene_at(const Family& long_run, double size) {
  const std::optional<Scenario> scenario = long_run.scenario().require.hygiene ? long_run.at(size) : std::nullopt;
  if (!scenario) return {};
  Run run(*scenario, long_run.run_options(Solver::fast, false));
  for (const double time : {policy::settling, units::year}) {
    run.advance_to(time);
    if (Finding cause = broken_hygiene(run.result()); !cause.empty()) return cause;
  }
  return {};
}

Finding why_nothing_lasts(const Family& long_run, const Recommended& found) {
  const Dimension dimension = long_run.varied().dimension();
  if (found.budget) {
    return {"no {} holds for good: {}; give it more power or longer windows",
            {dimension == Dimension::volume ? "volume" : "value", found.budget->finding()}};
  }
  const std::optional<double>& taps = found.figures.for_the_taps;
  if (taps) {
    const Finding cause = hygiene_at(long_run, *taps > 0 ? *taps : long_run.given());
    return {
        "no size within reason holds for good: {}. The taps need about {}, so change a setting and not the size: "
        "charge warmer or start sooner, or give a loop more flow or less loss",
        {cause.empty() ? "hygiene is not met" : cause, amount(*taps, dimension, 2)}};
  }
  Finding cause = plain_cause(long_run.scenario());
  if (cause.empty()) cause = late_cut_in(long_run.scenario(), true);
  if (cause.empty() && found.fails_above) {
    cause = Finding(
        "only a window from about {} to {} gets through, which is too narrow to build on, as the heaters leave a "
        "larger store too cool; "
        "give them more power or longer windows, or start them sooner",
        {amount(found.fails_below, dimension, 2), amount(*found.fails_above, dimension, 2)});
  }
  if (cause.empty())
    cause = "the source, the controls or the delivery set the limit; vary the power, or move the sensor";
  return "no size within reason holds for good: " + cause;
}

std::string month_in_words(std::size_t month) {
  return std::array{"January", "February", "March",     "April",   "May",      "June",
                    "July",    "August",   "September", "October", "November", "December"}
      .at(month % 12);
}

/// The largest share of the whole that so many neighbours have, round the year, and the first of them.
std::pair<double, std::size_t> most_in(std::span<const double> values, std::size_t count) {
  const double total = std::accumulate(values.begin(), values.end(), 1e-300);
  std::pair<double, std::size_t> most{0, 0};
  for (std::size_t first = 0; first < values.size(); ++first) {
    double sum = 0;
    for (std::size_t i = first; i < first + count; ++i) sum += values[i % values.size()];
    if (values[first] > 0) most = std::max(most, {sum / total, first});
  }
  return most;
}

/// The limits lie well above what the chance of a hundred sampled cold days can gather.
void warn_where_cold_days_gather(const ColdDays& days, const Recommendation& figures, MarginResult& result) {
  if (figures.by_month || figures.demand != DemandKind::random) return;
  const auto warn = [&](double share, const std::string& when) {
    add_warning(result, Finding("the cold days gather: about {} of them fall {}; \"require.period: month\" sizes for "
                                "the worst month",
                                {fixed_amount(10 * std::round(10 * share), "%", 0), when}));
  };
  if (const auto [in_a_week, day] = most_in(days.cold, 7); in_a_week > 0.5) {
    const std::size_t month = month_of(static_cast<int>(day));
    std::size_t first = day;
    while (first > 0 && month_of(static_cast<int>(first) - 1) == month) --first;
    warn(in_a_week, fmt::format("in the week from {} {}", day - first + 1, month_in_words(month)));
  } else if (const auto [in_a_season, month] = most_in(days.share_by_month(), 3); in_a_season > 0.7) {
    warn(in_a_season, "from " + month_in_words(month) + " to " + month_in_words(month + 2));
  }
}

/// Where the answer rests on a model outside what it was held against.
void warn_of_models(const Family& family, const Family& long_run, const Recommendation& figures, MarginResult& result) {
  const AssumedDemand& stated = family.scenario().demand.assumed;
  if (stated.is_short_record && !stated.stands_for_a_year && figures.demand != DemandKind::event) {
    add_warning(result, std::string("this takes a record of under 300 days for all that will ever happen, and a year "
                                    "will bring harder days; ") +
                            (family.scenario().demand.duration < units::week
                                 ? "meter a week at least"
                                 : "write \"format: 2\" to size for years like it") +
                            ", or say \"repeat: true\" if it is all");
  }
  const std::optional<Scenario> scenario =
      figures.size && figures.size->value > 0 ? long_run.at(figures.size->value) : std::nullopt;
  if (!scenario) return;
  constexpr double weakest_seen = 1.49;
  if (const double load = mean_load(*scenario);
      scenario->demand.assumed.varies_by_sample && scenario->has_store() && load > 0) {
    const double ratio =
        heating_capacity(*scenario, units::year, 100 * load).integral(0, units::year) / units::year / load;
    if (ratio < weakest_seen) {
      add_warning(result, Finding("the sources give only {} times the mean load, and below 1.5 no model of demand has "
                                  "foreseen what metered "
                                  "buildings need; give it more power",
                                  {fixed_amount(ratio, "", 2)}));
    }
  }
  for (const Tank& tank : scenario->stores()) {
    const double volume = tank.total_volume() / static_cast<double>(tank.count);
    if (tank.construction != Construction::ordinary || (volume > smallest_fitted / 4 && volume < 4 * largest_fitted))
      continue;
    add_warning(result, Finding("\"ordinary\" mixing was fitted on tanks of {} to {}, and is carried over to {} here; "
                                "give the real inlet if it is known",
                                {amount(smallest_fitted, Dimension::volume).bare(),
                                 amount(largest_fitted, Dimension::volume), amount(volume, Dimension::volume, 3)}));
    return;
  }
}

void word_size(const Family& family, const Family& long_run, const Recommended& found, MarginResult& result) {
  Recommendation& figures = *result.recommendation;
  const double size = figures.size->value;
  if (!result.required) result.why = "this one run fails at any size, though the plant holds in the long run";
  if (size > 0) figures.values = family.varied().at(size);
  if (figures.reliability < 1) figures.cold_share_by_month = found.cold_days.share_by_month();
  if (figures.by_month && figures.demand == DemandKind::random) figures.cold_share_by_month.reset();
  if (const std::optional<Scenario> built =
          size > 0 && result.dimension == Dimension::number ? family.at(size) : std::nullopt) {
    double power = 0;
    for (const Heater& heater : built->heaters)
      power += heater.source.has_own_power() ? heater.source.highest_power() : 0;
    if (std::isfinite(power) && power > 0) figures.power = power;
  }
  if (figures.fails_as_given) {
    const Finding cause = hygiene_at(long_run, family.given());
    add_warning(result, Finding("more is not better here: the given {} does not last{}; stay near the recommended size",
                                {as_written(family.varied().text(family.given())),
                                 cause.empty() ? Finding() : ", as " + cause}));
  } else if (found.fails_above) {
    add_warning(result, Finding("more is not better here: {} does not last; stay near the recommended size",
                                {amount(*found.fails_above, result.dimension, 3)}));
  }
  if (figures.for_the_taps) {
    add_warning(result,
                Finding("hygiene sets this size, and the taps need about {}; warmer thermostats may do with less",
                        {amount(*figures.for_the_taps, result.dimension, 2)}));
  }
  if (figures.demand == DemandKind::random && figures.size->high > 1.2 * figures.size->low)
    add_warning(
        result,
        "the range is wide, as the size has little say over the cold days; build to its upper end, or vary the power");
  warn_where_cold_days_gather(found.cold_days, figures, result);
}

}  // namespace

void word_findings(const Family& family, const Family& long_run, const Required& required,
                   const std::optional<Recommended>& recommended, MarginResult& result) {
  result.holds = required.given_holds;
  result.trials = required.trials;
  const bool lacks_heat = recommended && recommended->budget;
  const RequiredWording wording(family, required, result);
  if (family.reach().none_holds(required.threshold)) {
    wording.none_holds();
  } else if (family.reach().all_hold(required.threshold)) {
    wording.all_hold();
  } else {
    wording.threshold(!lacks_heat);
  }
  // Where the cut-in is the reason for there being no size, that says it.
  const Finding late = late_cut_in(family.scenario());
  const bool is_the_reason = recommended && !recommended->figures.size && !lacks_heat && result.required &&
                             late == plain_cause(family.scenario());
  if (!late.empty() && !is_the_reason) add_warning(result, late);
  if (!recommended) return;

  Recommendation& figures = result.recommendation.emplace(recommended->figures);
  figures.basis = basis_of(*recommended, family.has_thermostat());
  result.demand = long_run.scenario().demand.assumed;
  if (family.scenario().demand.assumed.stands_for_a_year) {
    for (const Finding& finding : long_run.scenario().findings) {
      if (std::find(result.findings.begin(), result.findings.end(), finding) == result.findings.end())
        add_warning(result, finding);
    }
  }
  if (lacks_heat) {
    figures.missing_heat = recommended->budget->missing();
    result.holds = false;
  }
  if (figures.size) {
    word_size(family, long_run, *recommended, result);
  } else if (lacks_heat || result.required || figures.for_the_taps) {
    result.why = why_nothing_lasts(long_run, *recommended);
  }
  warn_of_models(family, long_run, figures, result);
}

}  // namespace thermocline
