#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/questions/margin/family.hpp"
#include "models/numerics/random.hpp"

namespace thermocline {

/// An ideal store that the taps drain, and that the heaters refill within their windows and the weather. Days count
/// from the midnight before time zero.
class Bucket {
 public:
  /// `losses` are a mean power. Of what the heaters have beyond the mean load, `share` counts.
  Bucket(const Scenario& scenario, int days, double losses, double share);

  /// What it lacks after some time, in J. It is negative while the taps take less than comes in, which still tells
  /// light days apart.
  [[nodiscard]] double lack_after(double lack, std::size_t hour, double amount, double time = units::hour) const {
    return std::max(lack, 0.0) + amount * content_[hour / 24] - power_[hour] * time;
  }
  /// The most that it lacks on each day, for what the first tap draws in each hour.
  void depths(std::span<const float> amounts, std::span<float> found) const;
  /// The same for the scenario's own demand, where that is not random.
  [[nodiscard]] std::vector<float> own_depths() const;
  /// Whether the heaters could meet the mean load if the store stayed cold.
  [[nodiscard]] bool keeps_up() const { return keeps_up_; }

 private:
  std::vector<float> power_;    ///< in each hour
  std::vector<float> content_;  ///< the heat in a unit of the first tap's amount, on each day
  std::vector<float> heat_;     ///< of the scenario's own demand, in each hour
  bool keeps_up_;
};

/// Many years of random days, by the hour.
struct DayPool {
  int days = 0;  ///< in each sample
  std::size_t samples = 0;
  std::vector<float> amounts;

  /// The last one is kept, as the plants of a comparison or a curve share it.
  [[nodiscard]] static std::shared_ptr<const DayPool> of(const Family& family, std::size_t samples);
  [[nodiscard]] static std::vector<float> hours_of(const Scenario& scenario, std::size_t sample, int days);
  /// From 0; the scenario's own sample 0 is not in the pool.
  [[nodiscard]] std::span<const float> hours_of(std::size_t sample) const {
    return std::span(amounts).subspan(sample * 24 * days, 24 * static_cast<std::size_t>(days));
  }
};

/// Whole days after which random draws have shown every season, and a profile that they spread all its days.
[[nodiscard]] int sample_days(const Scenario& scenario);

/// One day of the pool, and the share of all days that it stands for.
struct DrawnDay {
  std::size_t sample;
  int day;
  double weight;
  double rank;  ///< the share of days that are heavier
};

/// The pool's days, from the one on which the bucket lacks most.
class Ranking {
 public:
  /// Of one month's days only, if that is given. The scenario's taps must stay as they are.
  Ranking(std::shared_ptr<const DayPool> pool, const Scenario& scenario, Bucket bucket,
          std::optional<std::size_t> month = {});

  /// Any day can be drawn, and those up to the rank `width` most often. So the weighted share of those that go cold has
  /// no bias, however poorly the bucket ranks them. They come in their order.
  [[nodiscard]] std::vector<DrawnDay> draw(double width, Random& random) const;
  /// The last spell before a day from whose start on the taps draw this volume, and at which the bucket is about full.
  [[nodiscard]] std::size_t lead_to(const DrawnDay& day, double volume) const;

  [[nodiscard]] std::size_t days() const { return order_.size(); }
  [[nodiscard]] double depth_at(double rank) const;
  /// The relative standard error of the share of days beyond a rank, as another pool would have other days.
  [[nodiscard]] double error_at(double rank) const;
  /// The ranks in the pool of the days that decide the size for each sample alone, where a share of its days may be
  /// cold: those of the samples at 10 and at 90 % of the need.
  [[nodiscard]] std::pair<double, double> ranks_of_samples(double share) const;

 private:
  [[nodiscard]] std::vector<double> lacks_before(const DrawnDay& day) const;
  [[nodiscard]] double depth_by_the_minute(const DrawnDay& day) const;

  std::shared_ptr<const DayPool> pool_;
  Demand demand_;
  double clock_;
  double volume_in_a_unit_;
  Bucket bucket_;
  std::vector<float> depths_;
  std::vector<std::uint32_t> order_;
};

}  // namespace thermocline
