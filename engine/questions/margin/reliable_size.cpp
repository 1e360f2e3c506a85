#include "engine/questions/margin/reliable_size.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/base/threads.hpp"
#include "engine/simulation/run/heat_budget.hpp"
#include "models/numerics/median.hpp"
#include "models/signal_splices.hpp"

namespace thermocline {
namespace {

constexpr std::size_t spells_in_a_week = 28;
constexpr std::size_t seasons = 4;
/// A round's estimate is counted in days of which this many are expected to be cold.
constexpr double expected_count = 20;
constexpr int days_in_a_piece = 28;
/// Samples from here on are in no pool.
constexpr std::uint64_t first_fresh_sample = 1'000'000;
/// The check's years have numbers below this.
constexpr std::uint64_t first_year_of_a_round = 1000;

std::size_t pool_size(const Demand& demand, double share, bool is_one_month) {
  std::size_t years = demand.assumed.varies_by_sample ? policy::pool_years_of_many_buildings : policy::pool_years;
  if (!demand.by_hour) years = policy::pool_years_if_dear;
  const double factor = std::max(1.0, 0.01 / share) * (is_one_month ? 4 : 1);
  return std::min(policy::most_pool_years,
                  static_cast<std::size_t>(std::lround(factor * static_cast<double>(years) / 10)) * 10);
}

/// Each four weeks are those of another sample, so that a year meets many buildings.
Scenario with_fresh_draws(Scenario scenario, std::uint64_t number) {
  const auto make = [draw = scenario.demand.any_day, number](double from, double to, std::vector<Step>& steps) {
    const auto piece = static_cast<std::uint64_t>(from / units::day) / days_in_a_piece;
    SignalCursor cursor(draw(first_fresh_sample * (number + 1) + piece), from);
    for (double time = from; time < to - time_resolution; time = cursor.next_change()) {
      cursor.advance_to(time);
      if (steps.empty() || steps.back().value != cursor.value()) steps.push_back({time, cursor.value()});
    }
  };
  scenario.demand.taps.front().amount = generated(make, units::week);
  return scenario;
}

/// The cold days so far, and their standard deviation by the scatter of the pieces.
std::pair<double, double> count_cold(const PlainRun& plain) {
  const auto days = static_cast<int>(plain.spells().size() / PlainRun::spells_in_a_day);
  double count = 0;
  double squares = 0;
  for (int back = days_in_a_piece; back < days + days_in_a_piece; back += days_in_a_piece) {
    const double more = plain.cold_days(back).share() * std::min(back, days) - count;
    count += more;
    squares += more * more;
  }
  return {count, std::sqrt(std::max(count, squares - count * count * days_in_a_piece / days))};
}

/// Than rounds of this variance and of so many simulated days. For unbroken days, their product is known.
bool are_years_better(double variance, double simulated, double share) {
  return simulated > policy::long_round &&
         variance * simulated > policy::poor_ranking * expected_count * expected_count / share;
}

bool falls_behind(const Scenario& scenario, const PlainRun& plain) {
  if (!scenario.has_store()) return false;
  const RunResult run = plain.run().result();
  return run.energy.stored_change < 0 && heat_budget(scenario, run).missing() > 0;
}

}  // namespace

std::shared_ptr<const DayPool> pool_for(const Family& family, double share, bool is_one_month) {
  return DayPool::of(family, pool_size(family.scenario().demand, share, is_one_month));
}

RandomDays::RandomDays(Family family, double share, std::optional<std::size_t> month)
    : family_(std::move(family)), month_(month), pool_(pool_for(family_, share, month.has_value())) {}

/// Episodes start from states that this plant has really been in, at that time of the week and in that season.
void RandomDays::prepare_for(double size) {
  if (ranking_ && std::abs(std::log(size / prepared_for_)) < std::log(policy::stale_reference)) return;
  const std::optional<Scenario> own = family_.at(size);
  if (!own && ranking_) return;
  const Scenario scenario = with_fresh_draws(own ? *own : *family_.at(family_.given()), 0);
  const double clock = clock_of(scenario);
  prepared_for_ = size;
  states_.clear();
  Run run(scenario, family_.run_options(Solver::fast, false));
  run.advance_to(units::week - clock);
  double losses = 0;
  for (std::size_t season = 0; season < seasons; ++season) {
    const double first = static_cast<double>(6 + 13 * season) * units::week - clock;
    run.resume(run.state().as_start_at(first));
    for (std::size_t spell = 1; spell <= spells_in_a_week; ++spell) {
      states_.push_back(run.state());
      run.advance_to(first + static_cast<double>(spell) * PlainRun::spell_length);
    }
    if (season + 1 == seasons) {
      const Ledger energy = run.result().energy;
      losses = (energy.tank_loss + energy.pipe_loss) / units::week;
    }
  }
  if (!ranking_ || family_.varied().dimension() != Dimension::volume)
    ranking_.emplace(pool_, family_.scenario(), Bucket(scenario, pool_->days, losses, policy::bucket_share), month_);
}

const Ranking& RandomDays::ranking_at(double size) {
  prepare_for(size);
  return *ranking_;
}

RandomDays::Round RandomDays::run_round(double size, double share, std::uint64_t number) const {
  const double days = expected_count / share;
  Round round{.risk = {std::log(size), days, 0, 0}, .cold = {}};
  std::optional<Scenario> scenario = family_.at(size);
  if (!scenario) return {.risk = {std::log(size), days, days, days}, .cold = {}};
  const double clock = clock_of(*scenario);
  const RunOptions options = family_.run_options(Solver::fast, false);
  Random random(number, static_cast<std::uint64_t>(pool_->amounts[pool_->amounts.size() / 2] * 1e6));
  double before = not_a_number;
  for (const DrawnDay& day : ranking_->draw(share * spread_, random)) {
    const std::size_t first = ranking_->lead_to(day, policy::turnovers_of_lead * scenario->volume());
    const RunState& state =
        states_[first / spells_in_a_week / 13 % seasons * spells_in_a_week + first % spells_in_a_week];
    const double morning = day.day * units::day - clock;
    const double start = std::max(0.0, static_cast<double>(first) * PlainRun::spell_length - clock);
    const Episode episode{state.as_start_at(start), morning, morning + units::day};
    scenario->demand.taps.front().amount = scenario->demand.any_day(day.sample + 1);
    const double count = episode.holds_in(*scenario, options) ? 0 : day.weight * days;
    if (count > 0) round.cold.push_back({day, episode, size});
    round.risk.cold_days += count;
    round.when.add(*scenario, day.day, day.weight, count > 0);
    round.simulated += (episode.end - start) / units::day;
    // Neighbours in rank are alike, so their differences show a systematic sample's variance.
    if (!std::isnan(before)) round.risk.variance += (count - before) * (count - before) / 2;
    before = count;
  }
  return round;
}

RandomDays::Round RandomDays::run_year(double size, double share, std::uint64_t number) const {
  const double days = expected_count / share;
  const std::optional<Scenario> own = family_.at(size);
  if (!own) return {.risk = {std::log(size), days, days, days}, .cold = {}};
  const Scenario scenario = with_fresh_draws(*own, first_year_of_a_round + number);
  PlainRun plain(scenario, family_.run_options(Solver::fast, false), policy::longest_check, false);
  plain.advance_to(units::year + policy::longest_lead);
  const ColdDays when = plain.cold_days(365);
  const double cold = when.share() * days;
  return {.risk = {std::log(size), days, cold, cold * days / 365}, .cold = {}, .when = when};
}

std::vector<RandomDays::Round> RandomDays::run_rounds(const std::vector<double>& sizes, double share) {
  prepare_for(std::sqrt(sizes.front() * sizes.back()));
  std::vector<Round> rounds(sizes.size());
  for_each_in_parallel(sizes.size(), family_.options().threads, [&](std::size_t i) {
    const double size = family_.as_tried(sizes[i]);
    rounds[i] = takes_years_ ? run_year(size, share, rounds_ + i) : run_round(size, share, rounds_ + i);
  });
  rounds_ += sizes.size();
  return rounds;
}

std::optional<Crossing> RandomDays::bracket(double share, double guess) {
  const Test holds = [&](Rung rung) {
    const RiskSample risk = run_rounds({value_at(rung)}, share).front().risk;
    if (std::abs(std::log(risk.cold_days / expected_count)) > 0.7)
      family_.watch().note(value_at(rung), risk.cold_days <= expected_count);
    return risk.cold_days <= expected_count;
  };
  const Reach reach = family_.reach();
  Rung found = find_threshold(holds, rung_at(guess), rungs_in(1.2), reach, rungs_in(1.21));
  if (reach.none_holds(found)) {
    // The walk may have stepped over a window of sizes, as below a volume from which a hygiene rule is stricter.
    const auto holding = any_that_holds(holds, {rung_at(guess), std::min(reach.highest, rung_at(4 * guess))});
    if (!holding) return std::nullopt;
    found = find_threshold(holds, *holding, rungs_in(1.2), reach, rungs_in(1.21));
  }
  return Crossing{std::log(value_at(found) / 1.1), -5, infinity};
}

std::optional<SizeRange> RandomDays::size_for(double share, double guess, const Effort& effort) {
  const double lowest = std::log(value_at(family_.reach().lowest));
  const double highest = std::log(value_at(family_.reach().highest));
  // An earlier answer points the way, by its slope.
  std::optional<Crossing> found = first_ ? first_->second : bracket(share, guess);
  if (first_) found->log_size += std::clamp(std::log(share / first_->first) / found->slope, -0.7, 0.7);
  if (!found) return std::nullopt;
  if (found->log_size < lowest) return SizeRange{0, 0, 0};

  const double likely_slope = found->slope;
  std::vector<RiskSample> samples;
  std::vector<Tried> cold;
  double error = infinity;
  std::array<double, 365> when{};
  double variance = 0;
  double simulated = 0;
  while (std::ssize(samples) < (takes_years_ ? effort.most_rounds / 2 : effort.least_rounds) ||
         (error > effort.error && std::ssize(samples) < effort.most_rounds)) {
    const double aside = 0.4 / std::clamp(-found->slope, 2.0, 15.0);
    const auto near = [&](double by) { return std::exp(std::clamp(found->log_size + by, lowest, highest)); };
    for (Round& round : run_rounds({near(-aside), near(aside)}, share)) {
      samples.push_back(round.risk);
      std::move(round.cold.begin(), round.cold.end(), std::back_inserter(cold));
      for (std::size_t day = 0; day < when.size(); ++day) when.at(day) += round.when.cold.at(day);
      variance += round.risk.variance;
      simulated += round.simulated;
    }
    const auto rounds = static_cast<double>(samples.size());
    if (!takes_years_ && !first_ && !month_ && are_years_better(variance / rounds, simulated / rounds, share)) {
      takes_years_ = true;
      samples.clear();
      when = {};
      continue;
    }
    const double before = found->log_size;
    found = find_crossing(samples, share, {found->log_size, likely_slope, infinity});
    found->log_size = std::clamp(found->log_size, before - 0.4, before + 0.4);
    // An estimate that is still on the move has too few rounds near it.
    error = std::max(found->error, std::abs(found->log_size - before) / 2);
    // Where light days go cold too, more of them must be drawn. With a perfect ranking the mean rank is half the share.
    std::array<double, 2> sums{share * share / 2, share};
    for (const Tried& each : cold) sums = {sums[0] + each.day.weight * each.day.rank, sums[1] + each.day.weight};
    spread_ = std::clamp(sums[0] / sums[1] / share, 0.8, 0.2 / share + 1);
  }

  // The fit may point to a size at which the share has long stopped falling, so the rounds there must bear it out.
  RiskSample beyond{};
  for (const RiskSample& sample : samples) {
    if (sample.log_size >= found->log_size - 0.1 / -found->slope)
      beyond = {0, beyond.days + 1, beyond.cold_days + sample.cold_days, 0};
  }
  if (found->log_size > highest || beyond.cold_days > 2 * expected_count * std::max(beyond.days, 1.0))
    return std::nullopt;
  if (found->log_size < lowest) return SizeRange{0, 0, 0};

  if (!first_) first_ = {share, *found};
  if (!cold.empty()) cold_ = std::move(cold);
  cold_days_.all.fill(1);
  const double total = std::accumulate(when.begin(), when.end(), 1e-300);
  for (std::size_t day = 0; day < when.size(); ++day) cold_days_.cold.at(day) = 365 * share * when.at(day) / total;
  const double half_width = std::min(2 * std::hypot(error, ranking_->error_at(share) / found->slope), 1.0);
  return SizeRange{std::exp(found->log_size), std::exp(found->log_size - half_width),
                   std::exp(found->log_size + half_width)};
}

bool RandomDays::refutes(double size, double share, int rounds) {
  RiskSample sum{};
  for (const Round& round : run_rounds(std::vector(rounds, size), share))
    sum = {0, 0, sum.cold_days + round.risk.cold_days, sum.variance + round.risk.variance};
  const double excess = sum.cold_days - 1.2 * rounds * expected_count;
  return excess > policy::deviations_to_refute * std::sqrt(sum.variance);
}

/// Tries cold days again from their own mornings. The median is blind to the odd thermostat that switches otherwise.
double RandomDays::factor_for(Fidelity fidelity, double size, std::size_t days) const {
  // Those of the latest rounds and the lightest, whose own thresholds lie near the answer.
  std::vector<const Tried*> chosen;
  for (auto next = cold_.rbegin(); next != cold_.rend() && chosen.size() < days; ++next) {
    if (next == cold_.rbegin() || next->day.rank > std::prev(next)->day.rank) chosen.push_back(&*next);
  }
  std::vector<double> factors(chosen.size(), 1);
  for_each_in_parallel(chosen.size(), family_.options().threads, [&](std::size_t i) {
    const auto with_its_draws = [&](Rung rung, int doublings) {
      std::optional<Scenario> scenario = family_.at(value_at(rung), doublings);
      if (scenario) scenario->demand.taps.front().amount = scenario->demand.any_day(chosen[i]->day.sample + 1);
      return scenario;
    };
    Episode day = chosen[i]->episode;
    const std::optional<Scenario> tried = with_its_draws(rung_at(chosen[i]->size), 0);
    if (!tried) return;
    Run lead(*tried, day.start, family_.run_options(Solver::fast, false));
    lead.advance_to(day.judged_from);
    day.start = lead.state().as_start_at(day.judged_from);
    const auto holds_on = [&](Fidelity on) {
      return [&, on](Rung rung) {
        const std::optional<Scenario> scenario = with_its_draws(rung, on.doublings);
        return scenario && day.holds_in(*scenario, family_.run_options(on.solver, true));
      };
    };
    constexpr int resolution = 4;
    const Rung own = find_threshold(holds_on({}), rung_at(std::min(size, chosen[i]->size)), rungs_in(1.05),
                                    family_.reach(), resolution);
    if (family_.reach().is_inside(own))
      factors[i] = value_at(
          find_threshold(holds_on(fidelity), own, 2 * resolution, {own, own + rungs_in(1.3)}, resolution) - own);
  });
  return factors.empty() ? 1 : median(factors);
}

bool plain_years_refute(const Family& family, double size, double share, std::uint64_t number) {
  const std::optional<Scenario> own = family.at(size);
  if (!own) return true;
  const Scenario scenario = with_fresh_draws(*own, 1 + number);
  PlainRun plain(scenario, family.run_options(Solver::fast, false), 2 * policy::longest_check, false);
  for (int years = 1;; ++years) {
    plain.advance_to(years * policy::least_check);
    const auto [cold, deviation] = count_cold(plain);
    const double allowed = share * years * policy::least_check / units::day;
    const bool is_last = years == policy::most_plain_years;
    if (cold - policy::deviations_to_refute * deviation > (is_last ? 1 : 2) * allowed) return true;
    if (is_last || cold <= 1.5 * allowed + 1) return falls_behind(scenario, plain);
  }
}

std::optional<SizeRange> size_by_plain_years(const Family& family, double failing, double share) {
  const Test holds = [&](Rung rung) {
    const std::optional<Scenario> own = family.at(value_at(rung));
    if (!own) return false;
    const Scenario scenario = with_fresh_draws(*own, 100);
    PlainRun plain(scenario, family.run_options(Solver::fast, false), 2 * policy::longest_check, false);
    const double allowed = share * policy::longest_check / units::day;
    for (double time = units::year; time <= policy::longest_check; time += units::year) {
      plain.advance_to(time);
      if (count_cold(plain).first > allowed) return false;
    }
    return !falls_behind(scenario, plain);
  };
  const Reach reach{rung_at(1.02 * failing), std::max(family.reach().highest, rung_at(1.02 * failing))};
  const Rung found = find_threshold(holds, reach.lowest, rungs_in(1.05), reach, rungs_in(1.02));
  if (reach.none_holds(found)) return std::nullopt;
  return SizeRange{value_at(found), std::max(failing, value_at(found) / 1.1), value_at(found) * 1.1};
}

}  // namespace thermocline
