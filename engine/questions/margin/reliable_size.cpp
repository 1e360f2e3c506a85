#include "engine/questions/margin/reliable_size.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/threads.hpp"
#include "engine/questions/margin/day_sampler.hpp"
#include "models/numerics/median.hpp"

namespace thermocline {
namespace {

/// How closely a size is wanted, and what may be spent on it.
struct Effort {
  double error;  ///< the standard error, as a share of the size
  int least_years;
  int most_years;
  double most_work;
};
constexpr Effort for_the_answer{0.012, 24, 1200, 2.5e9};
constexpr Effort for_a_variant{0.025, 12, 200, 5e8};
constexpr Effort for_the_table{0.04, 8, 96, 2e8};

constexpr double pilot_share = 0.05;
constexpr std::size_t days_to_try_again = 7;

class ShareSearch {
 public:
  ShareSearch(const LongRun& long_run, double power)
      : long_run_(&long_run), context_(&long_run.context()), sampler_(long_run, power) {}

  /// Roughly where one day in twenty is cold; nothing if no size gets there.
  [[nodiscard]] std::optional<Crossing> pilot() const {
    const auto holds = [&](Rung rung) {
      const RiskSample risk = sampler_.sample(value_at(rung), 1, 3 * pilot_share, pilot_share).risk;
      return risk.cold_days <= pilot_share * risk.days;
    };
    const Reach reach = context_->reach();
    const Rung found = find_threshold(holds, context_->start(), rungs_in(2), reach, rungs_in(1.2));
    if (reach.none_holds(found)) return std::nullopt;
    return Crossing{std::log(value_at(found)) - 0.08, -5, infinity};
  }

  /// Samples in rounds, on both sides of the latest estimate.
  [[nodiscard]] Crossing home_in(double share, Crossing crossing, const Effort& effort, bool keeps_cold_days) {
    const double lowest = std::log(value_at(context_->reach().lowest));
    const double highest = std::log(value_at(context_->reach().highest));
    double heavy_share = std::max(5 * share, 0.01);
    double work = 0;
    RiskSample total{};
    for (int years = 0; years < effort.most_years && work < effort.most_work;) {
      // Rounds grow with the sample, and are never too small to see a cold day.
      const int count = 2 * std::max({1, years / 8, static_cast<int>(0.002 / share)});
      std::vector<SampledDays> round(count);
      for_each_in_parallel(round.size(), context_->options().threads, [&](std::size_t i) {
        const double aside = (i % 2 == 0 ? 0.6 : -0.6) / std::min(crossing.slope, -2.0);
        const double value = std::exp(std::clamp(crossing.log_size + aside, lowest, highest));
        round[i] = sampler_.sample(context_->as_tried(value), 2 + samples_.size() + i, heavy_share);
      });
      for (SampledDays& sampled : round) {
        samples_.push_back(sampled.risk);
        total.cold_days += sampled.risk.cold_days;
        total.variance += sampled.risk.variance;
        work += sampled.work;
        if (keeps_cold_days && sampled.first_cold_day) keep(*std::move(sampled.first_cold_day));
      }
      years += count;
      // Where light days go cold too, fewer of them can be left out.
      if (total.variance > 3 * total.cold_days + 20) {
        heavy_share *= 2;
        total = {};
      }
      const double before = crossing.log_size;
      crossing = find_crossing(samples_, share, crossing);
      crossing.log_size = std::clamp(crossing.log_size, before - 0.7, before + 0.7);
      const bool is_out_of_reach =
          std::min(before, crossing.log_size) > highest || std::max(before, crossing.log_size) < lowest;
      if (is_out_of_reach || (years >= effort.least_years && crossing.error <= effort.error)) break;
    }
    return crossing;
  }

  [[nodiscard]] std::optional<SizeRange> size_at(const Crossing& crossing, double share) const {
    const Reach reach = context_->reach();
    if (crossing.log_size <= std::log(value_at(reach.lowest))) return SizeRange{0, 0, 0};
    // The fit may point to a size at which the share has long stopped falling, so the samples there must bear it out.
    RiskSample near{};
    for (const RiskSample& sample : samples_) {
      if (sample.log_size < crossing.log_size - 0.1 / -crossing.slope) continue;
      near.days += sample.days;
      near.cold_days += sample.cold_days;
    }
    if (crossing.log_size > std::log(value_at(reach.highest)) || near.cold_days >= 1.5 * share * near.days)
      return std::nullopt;
    const double half_width = std::min(2 * crossing.error, 1.0);
    return SizeRange{std::exp(crossing.log_size), std::exp(crossing.log_size - half_width),
                     std::exp(crossing.log_size + half_width)};
  }

  [[nodiscard]] std::size_t days() const {
    double sum = 0;
    for (const RiskSample& sample : samples_) sum += sample.days;
    return static_cast<std::size_t>(sum);
  }

  /// Tries cold days again from their own mornings. The median is blind to the odd thermostat that switches otherwise.
  void add_factors(double size, bool consults_cvode, ReliableSizes& result) const {
    const std::optional<LongRun> finer = long_run_->on_finer_grid();
    std::vector<double> by_grid(cold_days_.size(), 1);
    std::vector<double> by_solver = by_grid;
    for_each_in_parallel(cold_days_.size(), context_->options().threads, [&](std::size_t i) {
      const ColdDay& cold = cold_days_[i];
      const Rung own = threshold_of(cold, *long_run_, Solver::fast, rung_at(size), rungs_in(1.1));
      if (!context_->reach().is_inside(own)) return;
      if (finer) by_grid[i] = value_at(threshold_of(cold, *finer, Solver::fast, own, 2) - own);
      if (consults_cvode) by_solver[i] = value_at(threshold_of(cold, *long_run_, Solver::cvode, own, 2) - own);
    });
    if (cold_days_.empty()) return;
    result.grid_factor = std::max(1.0, median(by_grid));
    result.solver_factor = std::max(1.0, median(by_solver));
  }

 private:
  void keep(ColdDay day) {
    if (cold_days_.size() == days_to_try_again) cold_days_.erase(cold_days_.begin());
    cold_days_.push_back(std::move(day));
  }

  /// For a variant, whose first step is short, only a larger threshold than `start` is of interest.
  [[nodiscard]] Rung threshold_of(const ColdDay& cold, const LongRun& variant, Solver solver, Rung start,
                                  int first_step) const {
    const auto holds = [&](Rung rung) {
      std::optional<Scenario> scenario = variant.scenario_at(value_at(rung));
      if (!scenario) return false;
      scenario->demand.taps.front().amount = cold.draws;
      RunState morning = cold.morning;
      if (&variant != long_run_) {
        morning.history = {};
        for (const auto nodes : {&RunState::temperatures, &RunState::metal}) {
          (morning.*nodes).clear();
          for (const double temperature : cold.morning.*nodes)
            (morning.*nodes).insert((morning.*nodes).end(), 2, temperature);
        }
      }
      Run run(*scenario, morning, context_->run_options(solver, true));
      run.advance_to(morning.time + units::day);
      return run.verdict().holds;
    };
    const bool is_variant = &variant != long_run_ || solver != Solver::fast;
    const Reach reach = context_->reach();
    return find_threshold(holds, start, first_step, is_variant ? Reach{start, start + rungs_in(1.3)} : reach);
  }

  const LongRun* long_run_;
  const SearchContext* context_;
  DaySampler sampler_;
  std::vector<RiskSample> samples_;
  std::vector<ColdDay> cold_days_;
};

}  // namespace

bool is_plainly_unreliable(const LongRun& long_run, double value, double reliability, double power) {
  const double share = 1 - reliability;
  const RiskSample risk = DaySampler(long_run, power).sample(value, 1, std::max(5 * share, 0.05)).risk;
  return risk.cold_days > 2 * share * risk.days + 3 * std::sqrt(risk.variance);
}

std::optional<double> roughly_reliable_size(const LongRun& long_run, double reliability, double power, double guess) {
  ShareSearch search(long_run, power);
  const Crossing crossing = search.home_in(1 - reliability, {std::log(guess), -5, infinity}, for_a_variant, false);
  const std::optional<SizeRange> size = search.size_at(crossing, 1 - reliability);
  return size ? std::optional(size->value) : std::nullopt;
}

ReliableSizes find_reliable_sizes(const LongRun& long_run, double reliability, double power, bool consults_cvode) {
  std::vector<double> levels{reliability};
  for (const double level : {0.95, 0.99, 0.999}) {
    if (std::abs(level - reliability) > 1e-9) levels.push_back(level);
  }
  std::sort(levels.begin(), levels.end());

  ShareSearch search(long_run, power);
  ReliableSizes result;
  std::optional<Crossing> crossing = search.pilot();
  double share = pilot_share;
  for (const double level : levels) {
    ReliableSize& row = result.sizes.emplace_back(ReliableSize{level, std::nullopt});
    if (!crossing) continue;
    const bool is_answer = level == reliability;
    crossing->log_size += std::clamp(std::log((1 - level) / share) / crossing->slope, -0.7, 0.7);
    share = 1 - level;
    crossing = search.home_in(share, *crossing, is_answer ? for_the_answer : for_the_table, is_answer);
    row.size = search.size_at(*crossing, share);
    if (!row.size) crossing.reset();
    if (is_answer && row.size && row.size->value > 0) search.add_factors(row.size->value, consults_cvode, result);
  }
  result.days = search.days();
  return result;
}

}  // namespace thermocline
