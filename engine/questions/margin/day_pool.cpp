#include "engine/questions/margin/day_pool.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/base/threads.hpp"
#include "engine/questions/margin/plain_run.hpp"
#include "engine/simulation/run/heat_budget.hpp"

namespace thermocline {
namespace {

constexpr double usual_hot = 55;

/// A signal's integral over each hour, from the midnight before time zero.
void sum_by_hour(const Signal& signal, double clock, std::span<float> sums) {
  SignalCursor cursor(signal);
  double time = 0;
  for (std::size_t hour = 0; hour < sums.size(); ++hour) {
    double sum = 0;
    for (const double end = static_cast<double>(hour + 1) * units::hour - clock; time < end; cursor.advance_to(time)) {
      const double next = std::min(cursor.next_change(), end);
      sum += cursor.value() * (next - std::exchange(time, next));
    }
    sums[hour] = static_cast<float>(sum);
  }
}

/// The ranks from 0 to 1 of a systematic sample whose density falls as (1 + rank / width)^−1.5, with their weights.
std::vector<std::pair<double, double>> ranks_to_draw(std::size_t count, double width, Random& random) {
  const double whole = 1 - 1 / std::sqrt(1 + 1 / width);
  const double phase = random.uniform();
  std::vector<std::pair<double, double>> ranks;
  for (std::size_t i = 0; i < count; ++i) {
    const double root = 1 / (1 - whole * (static_cast<double>(i) + phase) / static_cast<double>(count));
    ranks.emplace_back(width * (root * root - 1), 2 * width * whole * root * root * root / static_cast<double>(count));
  }
  return ranks;
}

}  // namespace

Bucket::Bucket(const Scenario& scenario, int days, double losses, double share)
    : power_(24 * static_cast<std::size_t>(days)), content_(days), heat_(power_.size()) {
  const double clock = clock_of(scenario);
  const double span = days * units::day - clock;
  const double capacity = scenario.water.heat_capacity();
  if (!scenario.demand.is_random())
    sum_by_hour(Signal(heat_steps(scenario.demand, span, capacity, scenario.cold_water, usual_hot)), clock, heat_);
  const Tap& tap = scenario.demand.taps.front();
  for (int day = 0; day < days; ++day) {
    const double noon = std::max(0.0, (day + 0.5) * units::day - clock);
    content_[day] = static_cast<float>(
        tap.is_heat ? 1 : capacity * (tap.temperature.value_or(usual_hot).at(noon) - scenario.cold_water.at(noon)));
  }
  const double load = losses + mean_load(scenario);

  sum_by_hour(heating_capacity(scenario, span, 100 * load), clock, power_);
  const double mean = std::accumulate(power_.begin(), power_.end(), 0.0) / span;
  keeps_up_ = mean > 0.8 * load || !scenario.streams.empty();
  const double factor = mean > load ? std::lerp(load, mean, share) / mean : 1;
  for (float& power : power_) power = static_cast<float>(factor * power / units::hour - losses);
}

void Bucket::depths(std::span<const float> amounts, std::span<float> found) const {
  double lack = 0;
  for (std::size_t day = 0; day < found.size(); ++day) {
    double deepest = -infinity;
    for (std::size_t hour = 24 * day; hour < 24 * day + 24; ++hour) {
      lack = lack_after(lack, hour, amounts[hour]);
      if (amounts[hour] > 0) deepest = std::max(deepest, lack);
    }
    found[day] = static_cast<float>(std::max(deepest, -1e30));
  }
}

std::vector<float> Bucket::own_depths() const {
  std::vector<float> amounts = heat_;
  for (std::size_t hour = 0; hour < amounts.size(); ++hour) amounts[hour] /= content_[hour / 24];
  std::vector<float> found(content_.size());
  depths(amounts, found);
  return found;
}

int sample_days(const Scenario& scenario) {
  const int least = whole_days(std::max(units::year, scenario.longest_period));
  const int own = whole_days(scenario.demand.duration);
  return 1 + (scenario.demand.is_endless ? least : own * (1 + (least - 1) / own));
}

std::vector<float> DayPool::hours_of(const Scenario& scenario, std::size_t sample, int days) {
  std::vector<float> hours(24 * static_cast<std::size_t>(days));
  const Demand& demand = scenario.demand;
  demand.by_hour ? demand.by_hour(sample + 1, hours)
                 : sum_by_hour(demand.any_day(sample + 1), clock_of(scenario), hours);
  return hours;
}

std::shared_ptr<const DayPool> DayPool::of(const Family& family, std::size_t samples) {
  const Scenario& scenario = family.scenario();
  const Node& root = family.resolved().document.root();
  const std::string key =
      fmt::format("{} {} {} {} {} {}", to_yaml(*root.find("demand"), true), scenario.start, scenario.start_time_of_week,
                  scenario.demand.assumed.daily_volume, sample_days(scenario), samples);
  return family.cache().latest_kept<DayPool>(key, [&] {
    DayPool pool{.days = sample_days(scenario), .samples = samples, .amounts = {}};
    const std::size_t hours = 24 * static_cast<std::size_t>(pool.days);
    pool.amounts.resize(samples * hours);
    const std::function<void(double)> poll = family.watch().for_a_run();
    for_each_in_parallel(samples, family.options().threads, [&](std::size_t sample) {
      if (poll) poll(0);
      std::copy_n(hours_of(scenario, sample, pool.days).begin(), hours, &pool.amounts[sample * hours]);
    });
    return pool;
  });
}

Ranking::Ranking(std::shared_ptr<const DayPool> pool, const Scenario& scenario, Bucket bucket,
                 std::optional<std::size_t> month)
    : pool_(std::move(pool)),
      demand_(scenario.demand),
      clock_(clock_of(scenario)),
      volume_in_a_unit_(demand_.taps.front().is_heat ? 1 / (scenario.water.heat_capacity() * 35) : 1),
      bucket_(std::move(bucket)),
      depths_(pool_->samples * pool_->days) {
  const auto days = static_cast<std::size_t>(pool_->days);
  for (std::size_t sample = 0; sample < pool_->samples; ++sample) {
    bucket_.depths(pool_->hours_of(sample), std::span(depths_).subspan(sample * days, days));
    // The first day may have begun before the run.
    for (std::size_t day = 1; day < days; ++day) {
      if (!month || month_of(day_of_year(scenario, static_cast<int>(day))) == month)
        order_.push_back(static_cast<std::uint32_t>(sample * days + day));
    }
  }
  std::stable_sort(order_.begin(), order_.end(),
                   [&](std::uint32_t a, std::uint32_t b) { return depths_[a] > depths_[b]; });
}

double Ranking::depth_at(double rank) const {
  return depths_[order_[std::min(static_cast<std::size_t>(rank * static_cast<double>(days())), days() - 1)]];
}

/// At the start of each hour up to the day's first, for as far back as a lead can go.
std::vector<double> Ranking::lacks_before(const DrawnDay& day) const {
  const std::span<const float> amounts = pool_->hours_of(day.sample);
  const int first = std::max(0, day.day - 2 * whole_days(policy::longest_lead));
  std::vector<double> lacks{first > 0 ? std::max(0.0, 0.5 * depths_[day.sample * pool_->days + first - 1]) : 0};
  for (auto hour = 24 * static_cast<std::size_t>(first); hour < 24 * static_cast<std::size_t>(day.day); ++hour)
    lacks.push_back(std::max(0.0, bucket_.lack_after(lacks.back(), hour, amounts[hour])));
  return lacks;
}

double Ranking::depth_by_the_minute(const DrawnDay& day) const {
  double time = day.day * units::day - clock_;
  SignalCursor draws(demand_.any_day(day.sample + 1), time);
  double lack = lacks_before(day).back();
  double deepest = -infinity;
  for (auto hour = 24 * static_cast<std::size_t>(day.day); hour < 24 * static_cast<std::size_t>(day.day + 1); ++hour) {
    for (const double end = static_cast<double>(hour + 1) * units::hour - clock_; time < end;) {
      draws.advance_to(time);
      const double next = std::min(draws.next_change(), end);
      // A full bucket is as near to lacking as its busiest minute comes to its power.
      const double minute = bucket_.lack_after(lack, hour, draws.value() * units::minute, units::minute);
      lack = bucket_.lack_after(lack, hour, draws.value() * (next - time), next - time);
      if (draws.value() > 0) deepest = std::max(deepest, lack > 0 ? lack : std::min(minute, 0.0));
      time = next;
    }
  }
  return deepest;
}

std::vector<DrawnDay> Ranking::draw(double width, Random& random) const {
  const auto length = static_cast<std::uint32_t>(pool_->days);
  std::vector<std::pair<double, DrawnDay>> looked_at;
  for (const auto& [rank, weight] : ranks_to_draw(policy::looked_at_by_the_minute, 2 * width, random)) {
    const std::uint32_t index =
        order_[std::min(static_cast<std::size_t>(rank * static_cast<double>(days())), days() - 1)];
    const DrawnDay day{index / length, static_cast<int>(index % length), weight, 0};
    looked_at.emplace_back(depth_by_the_minute(day), day);
  }
  std::stable_sort(looked_at.begin(), looked_at.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<double> up_to;
  up_to.reserve(looked_at.size());

  for (const auto& [depth, day] : looked_at) up_to.push_back(day.weight + (up_to.empty() ? 0 : up_to.back()));

  std::vector<DrawnDay> drawn;
  for (const auto& [rank, weight] : ranks_to_draw(policy::days_in_a_round, width, random)) {
    const auto place =
        std::min(std::upper_bound(up_to.begin(), up_to.end(), rank * up_to.back()), up_to.end() - 1) - up_to.begin();
    const DrawnDay& day = looked_at[place].second;
    drawn.push_back({day.sample, day.day, weight * up_to.back(), rank});
  }
  return drawn;
}

std::size_t Ranking::lead_to(const DrawnDay& day, double volume) const {
  constexpr std::size_t hours_in_a_spell = 6;
  const std::span<const float> amounts = pool_->hours_of(day.sample);
  const std::vector<double> lacks = lacks_before(day);
  const std::size_t morning = 24 * static_cast<std::size_t>(day.day);
  const double about_full = 0.1 * std::max<double>(depths_[day.sample * pool_->days + day.day], 0);
  // The lead of a store that is large for its demand is cut short; one in which the bucket never fills, later.
  const auto longest = static_cast<std::size_t>(policy::longest_lead / units::hour);
  std::size_t back = 0;
  for (double drawn = 0; back + hours_in_a_spell < lacks.size();) {
    for (std::size_t i = 0; i < hours_in_a_spell; ++i) drawn += amounts[morning - ++back] * volume_in_a_unit_;
    if ((drawn >= volume || back >= longest) && lacks[lacks.size() - 1 - back] <= about_full) break;
  }
  return (morning - back) / hours_in_a_spell;
}

double Ranking::error_at(double rank) const {
  constexpr std::size_t batches = 10;
  std::array<double, batches> counts{};
  const auto heavy = static_cast<std::size_t>(std::ceil(rank * static_cast<double>(days())));
  for (std::size_t i = 0; i < heavy; ++i)
    counts.at(order_[i] / pool_->days * batches / pool_->samples) += 1 / static_cast<double>(heavy);
  double variance = 0;
  for (const double count : counts) variance += (count - 1.0 / batches) * (count - 1.0 / batches);
  return std::sqrt(variance * batches / (batches - 1));
}

std::pair<double, double> Ranking::ranks_of_samples(double share) const {
  const double allowed = share * static_cast<double>(days()) / static_cast<double>(pool_->samples);
  std::vector<double> cold(pool_->samples);
  std::vector<double> ranks;
  for (std::size_t i = 0; i < days(); ++i) {
    double& count = cold[order_[i] / pool_->days];
    if (count <= allowed && ++count > allowed)
      ranks.push_back((static_cast<double>(i) + 0.5) / static_cast<double>(days()));
  }
  return {ranks[ranks.size() * 9 / 10], ranks[ranks.size() / 10]};
}

}  // namespace thermocline
