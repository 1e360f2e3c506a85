#include "engine/questions/margin/recommend.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/base/errors.hpp"
#include "engine/questions/margin/bounds.hpp"
#include "engine/questions/margin/reliable_size.hpp"
#include "engine/questions/margin/rounding.hpp"
#include "engine/questions/margin/timings.hpp"

namespace thermocline {
namespace {

using Horizon = KnownDays::Horizon;

/// The size after each allowance, in the order in which they are added.
struct Steps {
  double start = 0;
  double timing = 0;
  double sample = 0;
  double grid = 0;
  double solver = 0;
};

Tolerated tolerated_in(const Scenario& scenario) {
  return {1 - wanted_reliability(scenario), scenario.require.by_month};
}

/// The least size that gets through the settling weeks with the timing that it falls into.
Rung settled_size(const Family& family, KnownDays& days, Rung guess, int resolution) {
  const Rung found = days.least(guess, 2 * resolution, resolution);
  if (!family.reach().none_holds(found)) return found;
  // Sizes may hold in a window, above which the heaters leave the water too cool.
  const Reach near{std::min(guess, family.start()) - rungs_in(4), family.reach().highest};
  const std::optional<Rung> holding = any_that_holds([&](Rung rung) { return days.holds(rung); }, near);
  return holding ? days.least(*holding, rungs_in(1.15), resolution) : found;
}

/// For the whole year, or for the month that needs most. `days` is left with the search that found it.
std::optional<SizeRange> reliable_size(const Family& family, double guess, const Effort& effort,
                                       std::optional<RandomDays>& days) {
  const Tolerated tolerated = tolerated_in(family.scenario());
  if (!tolerated.by_month) return days.emplace(family, tolerated.share).size_for(tolerated.share, guess, effort);
  std::vector<std::pair<double, std::size_t>> needs;
  for (std::size_t month = 0; month < 12; ++month) {
    const std::optional<SizeRange> size =
        days.emplace(family, tolerated.share, month).size_for(tolerated.share, guess, policy::for_a_variant);
    if (!size) return std::nullopt;
    needs.emplace_back(size->high, month);
    if (size->value > 0) guess = size->value;
  }
  std::sort(needs.rbegin(), needs.rend());
  std::optional<SizeRange> largest = SizeRange{0, 0, 0};
  for (std::size_t i = 0; i < 3 && largest && needs[i].first > largest->value; ++i) {
    RandomDays own(family, tolerated.share, needs[i].second);
    const std::optional<SizeRange> size = own.size_for(tolerated.share, needs[i].first, effort);
    if (size && size->value <= largest->value) continue;
    largest = size;
    days = std::move(own);
  }
  return largest;
}

std::optional<double> roughly(const Family& long_run, double guess, const Effort& effort = policy::for_a_variant) {
  if (long_run.scenario().demand.is_random()) {
    std::optional<RandomDays> days;
    const std::optional<SizeRange> size = reliable_size(long_run, guess, effort, days);
    return size ? std::optional(size->value) : std::nullopt;
  }
  const Tolerated tolerated = tolerated_in(long_run.scenario());
  KnownDays days(long_run, {}, Horizon::settling, tolerated);
  Rung found = settled_size(long_run, days, rung_at(guess), rungs_in(1.02));
  if (long_run.reach().is_inside(found))
    found = Timings(long_run, days, tolerated).clear(found, policy::rough_timings).threshold;
  if (KnownDays for_good(long_run, {}, Horizon::for_good, tolerated);
      long_run.reach().is_inside(found) && !for_good.holds(found))
    found = for_good.least(found, rungs_in(1.04), rungs_in(1.02));

  if (long_run.reach().none_holds(found)) return std::nullopt;
  return long_run.reach().all_hold(found) ? 0 : value_at(found);
}

class Recommender {
 public:
  Recommender(const Family& family, const Family& long_run, const Required& required, bool is_one_of_many)
      : stated_(&family),
        long_run_(long_run),
        required_(&required),
        tolerated_(tolerated_in(long_run.scenario())),
        is_one_of_many_(is_one_of_many) {}

  Recommended run() {
    Recommendation& figures = found_.figures;
    figures.demand = kind_of(long_run_.scenario().demand);
    if (figures.demand == DemandKind::event) {
      for_one_event();
      return found_;
    }
    figures.reliability = 1 - tolerated_.share;
    figures.by_month = tolerated_.by_month;
    found_.span = long_run_.scenario().demand.duration;
    if (figures.demand == DemandKind::random && figures.reliability > highest_reliability) {
      throw InputError("require.reliability is above 99.99 %, which no sample of random draws can show",
                       "any size meets a day that is too much for it; 99 % is usual");
    }
    if (const std::optional<Family> sensible = within_reason(long_run_)) {
      long_run_ = *sensible;
      if (bound_by_the_taps()) figures.demand == DemandKind::random ? for_random_days() : for_known_days();
    }
    const auto is_the_taps = [&] {
      return !figures.for_the_taps || (figures.size && figures.size->value <= 1.1 * *figures.for_the_taps);
    };
    // Only a figure that will be shown is worth more rounds.
    if (!is_the_taps() && figures.for_the_taps > 0) {
      const double closer = roughly(long_run_.without_hygiene(), guess(), policy::for_the_answer).value_or(guess());
      figures.for_the_taps = rounded_up(closer, stated_->varied().dimension());
    }
    figures.limited_by = is_the_taps() ? Limit::taps : Limit::hygiene;
    if (figures.limited_by == Limit::taps) figures.for_the_taps.reset();

    if (!figures.size && figures.limited_by == Limit::taps) found_.budget = budget_of(long_run_);
    return found_;
  }

 private:
  [[nodiscard]] double size_at(Rung rung) const { return long_run_.reach().all_hold(rung) ? 0 : value_at(rung); }
  /// Zero if nothing holds in the run as it is stated.
  [[nodiscard]] double required() const {
    return stated_->reach().is_inside(required_->threshold) ? stated_->as_tried(value_at(required_->threshold)) : 0;
  }
  [[nodiscard]] double guess() const {
    return found_.figures.for_the_taps > 0 ? *found_.figures.for_the_taps
                                           : (required() > 0 ? required() : value_at(stated_->start()));
  }
  [[nodiscard]] bool consults_cvode() const {
    return stated_->options().confirm || stated_->options().solver == Solver::cvode;
  }
  [[nodiscard]] bool has_stated_start() const {
    const std::vector<std::string> tanks = tank_paths(stated_->document());
    return std::any_of(tanks.begin(), tanks.end(), [&](const std::string& tank) {
      return stated_->document().root().find(tank + ".initial") != nullptr;
    });
  }

  /// A hygiene limit may take a larger store than the taps do, but not a far larger one. False if the taps get none.
  bool bound_by_the_taps() {
    if (!long_run_.scenario().require.hygiene) return true;
    const std::optional<double> taps = found_.figures.for_the_taps =
        roughly(long_run_.without_hygiene(), std::min(guess(), value_at(long_run_.reach().highest)));
    if (taps > 0 && long_run_.varied().dimension() == Dimension::volume)
      long_run_ = long_run_.up_to(std::max(policy::most_for_hygiene * *taps, value_at(long_run_.start())));
    return taps.has_value();
  }

  /// The allowance of this kind takes up the rounding, so that all add up.
  void settle(const SizeRange& size, const Steps& steps, Allowance::Kind main) {
    using enum Allowance::Kind;
    found_.figures.size = size;
    found_.figures.allowances = {{"start", steps.start - required(), start},
                                 {"thermostat timing", steps.timing - steps.start, thermostat_timing},
                                 {"demand sample", steps.sample - steps.timing, demand_sample},
                                 {"grid", steps.grid - steps.sample, grid},
                                 {"solver", steps.solver - steps.grid, solver}};
    found_.figures.allowances.at(static_cast<std::size_t>(main)).amount += size.value - steps.solver;
  }
  [[nodiscard]] SizeRange rounded(const SizeRange& size) const {
    return rounded_size(size, found_.figures.demand, stated_->varied().dimension());
  }

  void for_one_event() {
    if (stated_->reach().none_holds(required_->threshold)) return;
    const double size = required();
    double error = 0;
    if (stated_->scenario().has_store() && size > 0) {
      const Refinement refinement = refine(*stated_, *required_, 2);
      for (const GridResult& grid : refinement.grids) error = std::min(error, size - grid.required.value_or(size));
      // A coarse grid mostly asks for too much, which the range shows. Where it asks for too little, that is added.
      error = refinement.error.value_or(error);
    }
    const double safe = size - std::min(error, 0.0);
    SizeRange found = rounded({safe, std::max(0.0, size - std::max(error, 0.0)), safe});
    KnownDays event(*stated_, {consults_cvode() ? Solver::cvode : Solver::fast}, Horizon::stated);
    for (int moves = 0; found.value > 0 && !event.survey(found.value); ++moves) {
      const Rung above = event.least(rung_at(found.value) + 1, 4);
      if (moves == policy::most_moves || stated_->reach().none_holds(above)) return;
      const double moved = std::max(value_at(above), 1.001 * found.value);
      found = rounded({moved, found.low, moved});
    }
    settle(found, {size, size, size, safe, safe}, Allowance::Kind::grid);
  }

  /// The stated run may need a size beyond reason, although smaller ones last: those between then fail for good.
  [[nodiscard]] bool requires_too_much() const { return required() > value_at(long_run_.reach().highest); }

  /// Whether sizes that fail for good leave room between them and the bands.
  bool has_room_above(const KnownDays& days, Cleared timed) {
    const Test fails = [&](Rung rung) { return !days.quietly_holds(rung); };
    const Reach above{timed.threshold, long_run_.reach().highest};
    if (!timed.fails_above && requires_too_much()) {
      const Rung found = find_threshold(fails, timed.threshold, rungs_in(1.1), above, rungs_in(1.02));
      if (!above.none_holds(found)) timed.fails_above = found;
    }
    if (!timed.fails_above) return true;
    found_.fails_above = value_at(*timed.fails_above);
    found_.fails_below = value_at(timed.threshold);
    return *found_.fails_above > policy::narrowest_window * found_.fails_below;
  }

  /// From a size that has settled, past the other timings, the finer grid and CVODE. Nothing if no size is left.
  std::optional<Steps> with_allowances(const KnownDays& days, Rung settled) {
    const Reach reach = long_run_.reach();
    if (reach.none_holds(settled)) return std::nullopt;
    if (reach.all_hold(settled)) return Steps{};
    const Timings timings(long_run_, days, tolerated_);
    const Cleared timed = timings.clear(settled, policy::timings);
    if (!has_room_above(days, timed)) return std::nullopt;
    const Rung finer = long_run_.can_double_nodes()
                           ? timings.clear(timed.threshold, policy::timings_on_finer_grid, 1).threshold
                           : timed.threshold;
    if (reach.none_holds(finer)) return std::nullopt;
    const Test on_cvode = [&](Rung rung) { return !consults_cvode() || timings.hold(rung, {Solver::cvode}, 3); };
    const Rung last = find_threshold(on_cvode, finer, 4, {finer, reach.highest}, 4);
    if (reach.none_holds(last)) return std::nullopt;
    return Steps{size_at(settled), size_at(timed.threshold), size_at(timed.threshold), size_at(finer), size_at(last)};
  }

  void for_known_days() {
    constexpr int resolution = 4;
    KnownDays settling(long_run_, {}, Horizon::settling, tolerated_);
    KnownDays for_good(long_run_, {}, Horizon::for_good, tolerated_);
    std::optional<Steps> steps =
        with_allowances(settling, settled_size(long_run_, settling, rung_at(guess()), resolution));
    // What fails in the stated run fails by its timing too, unless its start is the cause.
    const bool counts_required = tolerated_.share == 0 && !(requires_too_much() && found_.fails_above) &&
                                 (!has_stated_start() || required_->fails_late);
    stated_->watch().begin(SearchProgress::Stage::check, 3, 0.85);
    for (int moves = 0; steps && moves <= policy::most_moves; ++moves) {
      const double value = std::max(steps->solver, counts_required ? required() : 0);
      if (rung_at(std::max(value, 1e-30)) > long_run_.reach().highest) return;
      const SizeRange size = rounded({value, steps->timing, value});
      const double tried = value > 0 ? size.value : value_at(long_run_.reach().lowest);
      if (for_good.survey(tried)) {
        found_.cold_days = for_good.latest_days();
        settle(size, *steps, long_run_.has_thermostat() ? Allowance::Kind::thermostat_timing : Allowance::Kind::start);
        found_.figures.fails_as_given = stated_->given() > size.value && !for_good.survey(stated_->given());
        return;
      }
      // Each move is bolder than the last, as a plant that fails now and then has many narrow bands.
      const Rung above = rung_at(tried) + (resolution << 2 * moves);
      steps =
          with_allowances(for_good, for_good.holds(above) ? above : for_good.least(above, 4 * resolution, resolution));
    }
  }

  void for_random_days() {
    Recommendation& figures = found_.figures;
    std::optional<RandomDays> days;
    std::optional<SizeRange> sampled =
        reliable_size(long_run_, guess(), is_one_of_many_ ? policy::for_a_point : policy::for_the_answer, days);
    figures.sampled_days = days->days();
    if (!sampled) return;
    found_.cold_days = days->cold_days();
    const double share = tolerated_.share;
    const bool has_size = sampled->value > 0;
    const double grid = has_size && !is_one_of_many_ && long_run_.can_double_nodes()
                            ? days->factor_for({Solver::fast, 1}, sampled->value, policy::days_on_other_grid)
                            : 1;
    const double allowance =
        grid * (has_size && !is_one_of_many_ && consults_cvode()
                    ? days->factor_for({Solver::cvode}, sampled->value, policy::days_on_other_solver)
                    : 1);

    stated_->watch().begin(SearchProgress::Stage::check, 30, 0.85);
    const double proposed = sampled->value;
    for (int moves = 0;; ++moves) {
      const double size =
          sampled->value > 0 ? with_allowance(*sampled, allowance).value : value_at(long_run_.reach().lowest);
      if ((is_one_of_many_ || !days->refutes(size, share, 2)) && !plain_years_refute(long_run_, size, share, moves))
        break;
      sampled = moves < policy::most_moves ? size_by_plain_years(long_run_, size, share) : std::nullopt;
      if (!sampled) return;
    }
    const SizeRange size = with_allowance(*sampled, allowance);
    const double given = stated_->given();
    // A stated run of a year that holds is such a plain year.
    const bool has_had_a_year =
        required_->given_holds && stated_->scenario().simulation.duration >= policy::least_check;
    figures.fails_as_given =
        given > size.value && !has_had_a_year && !is_one_of_many_ && plain_years_refute(long_run_, given, share, 50);
    const double start = is_one_of_many_ ? required() : from_charged_start();
    settle(size, {start, start, sampled->value, sampled->value * grid, sampled->value * allowance},
           Allowance::Kind::demand_sample);

    const bool is_small = size.value < policy::small_store * value_at(long_run_.start()) &&
                          stated_->varied().dimension() == Dimension::volume;
    if (!is_one_of_many_ || !is_small)
      add_other_shares(*days, *sampled, allowance, proposed > 0 ? sampled->value / proposed : 1);
  }

  [[nodiscard]] SizeRange with_allowance(const SizeRange& size, double factor) const {
    return rounded({size.value * factor, size.low, size.high * factor});
  }

  /// They are rough, and keep to their side of the answer. Where the check has `moved` that, they move too.
  void add_other_shares(RandomDays& days, const SizeRange& sampled, double allowance, double moved) {
    Recommendation& figures = found_.figures;
    const SizeRange size = with_allowance(sampled, allowance);
    const double share = tolerated_.share;
    const auto size_for = [&](double other) -> std::optional<SizeRange> {
      if (std::abs(other - share) < 1e-9) return size;
      const std::optional<SizeRange> found =
          size.value > 0 || other < share
              ? days.size_for(other, guess(), is_one_of_many_ ? policy::beside_a_point : policy::for_the_table)
              : size;
      if (!found) return std::nullopt;
      const double value =
          other > share ? std::min(found->value * moved, sampled.value) : std::max(found->value * moved, sampled.value);
      return with_allowance({value, std::min(found->low * moved, value), std::max(found->high * moved, value)},
                            allowance);
    };
    std::set<double> levels{figures.reliability};
    for (const double level : {0.95, 0.99, 0.999})
      levels.insert(std::abs(level - figures.reliability) > 1e-9 ? level : figures.reliability);
    if (long_run_.scenario().demand.assumed.varies_by_sample && size.value > 0) {
      const auto [easy, hard] = days.ranking_at(size.value).ranks_of_samples(share);
      const std::optional<SizeRange> low = size_for(std::min(easy, 0.5));
      const std::optional<SizeRange> high = size_for(std::max(hard, share / 20));
      figures.demand_range = {low ? low->value : size.value, high ? high->value : infinity};
    }
    for (const double level : levels) figures.by_reliability.push_back({level, size_for(1 - level)});
  }

  /// The threshold of the stated run, had it started as the heaters leave the store.
  [[nodiscard]] double from_charged_start() const {
    if (!has_stated_start() || stated_->scenario().demand.assumed.stands_for_a_year) return required();
    const Rung threshold = KnownDays(long_run_, {}, Horizon::stated).least(rung_at(guess()), 4);
    return long_run_.reach().none_holds(threshold) ? required() : size_at(threshold);
  }

  const Family* stated_;
  Family long_run_;
  const Required* required_;
  Tolerated tolerated_;
  bool is_one_of_many_;
  Recommended found_;
};

}  // namespace

double wanted_reliability(const Scenario& scenario) {
  constexpr double usual_reliability = 0.99;
  return scenario.require.reliability.value_or(kind_of(scenario.demand) == DemandKind::random ? usual_reliability : 1);
}

Recommended recommend(const Family& family, const Family& long_run, const Required& required) {
  return Recommender(family, long_run, required, false).run();
}

Recommendation recommend_among_many(const Family& family, double guess) {
  Required near;
  near.threshold = std::clamp(rung_at(guess), family.reach().lowest + 1, family.reach().highest);
  return Recommender(family, family.in_the_long_run(), near, true).run().figures;
}

std::optional<double> rough_size(const Family& family, double guess) {
  if (kind_of(family.scenario().demand) != DemandKind::event) {
    const std::optional<Family> sensible = within_reason(family.in_the_long_run());
    return sensible ? roughly(*sensible, guess) : std::nullopt;
  }
  const Rung found = find_required(family, false).threshold;
  return family.reach().none_holds(found) ? std::nullopt : std::optional(value_at(found));
}

}  // namespace thermocline
