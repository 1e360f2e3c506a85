#include "models/demand/habits.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/numerics/random.hpp"

namespace thermocline {
namespace {

double sum_of(const DayShape& shape) { return std::accumulate(shape.begin(), shape.end(), 0.0); }

/// Moves every hour from or towards the day's mean. No hour falls below a fifth of what it was.
void sharpen(DayShape& shape, double factor) {
  const double total = sum_of(shape);
  for (double& share : shape) share = share > 0 ? std::max(share / 5, total / 24 + factor * (share - total / 24)) : 0;
  const double now = sum_of(shape);
  for (double& share : shape) share *= now > 0 ? total / now : 0;
}

/// Variation shrinks with about the fifth root of the size, which is taken by square roots to keep its bits.
double by_size(double volume, double smallest) {
  const double eighth = std::sqrt(std::sqrt(std::sqrt(std::max(volume, smallest))));
  return 1 / (eighth * std::sqrt(eighth));
}

// Below these mean days, in m³, the chance of single draws is all that grows.
constexpr double least_for_drift = 0.9;
constexpr double least_for_hours = 4;

}  // namespace

double Habits::season_at(int day_of_year) const {
  // Bhaskara's cosine is good to 0.002.
  const double turns = std::abs((day_of_year + 547 - season_peak) % 365 - 182) / 365.0;
  const double x = std::min(turns, 0.5 - turns);
  const double cosine = (1 - 16 * x * x) / (1 + 4 * x * x);
  return turns < 0.25 ? cosine : -cosine;
}

void normalise(Habits& habits) {
  const double mean = (5 * sum_of(habits.weekday) + 2 * sum_of(habits.weekend)) / 7;
  for (DayShape* shape : {&habits.weekday, &habits.weekend}) {
    for (double& share : *shape) share /= mean;
  }
}

Habits Population::building(std::uint64_t seed, std::uint64_t sample) const {
  // Kronecker sequences, by the roots of primes.
  const std::uint64_t number = sample > 0 ? Random(seed).bits() + sample : seed;
  const auto place = [&](std::uint64_t root) { return static_cast<double>((number * root) >> 11U) * 0x1p-53; };
  // The inverse of the normal distribution, cut off at ±2.2.
  const auto deviate = [&](std::uint64_t root) {
    const double x = 2 * place(root) - 1;
    const double square = x * x;
    return x * (1.29 + 0.91 * square * square);
  };
  Habits own = kinds[static_cast<std::size_t>(place(0x3c6ef372fe94f82bU) * static_cast<double>(kinds.size()))];
  if (peak_doubt > 0) {
    const double sharpness = Random::exp(peak_doubt * deviate(0xbb67ae8584caa73bU));
    sharpen(own.weekday, sharpness);
    sharpen(own.weekend, sharpness);
  }
  // It keeps the mean square, as that is what was fitted.
  const double variation = Random::exp(variation_doubt * (deviate(0x6a09e667f3bcc909U) - variation_doubt));
  for (double* each : {&own.drift, &own.daily, &own.hourly}) *each *= variation;
  const double season = std::max(0.0, own.season + season_doubt * deviate(0xa54ff53a5f1d36f1U));
  own.daily_volume *= Random::factor(level_doubt, deviate(0x510e527fade682d1U)) * (1 + own.season * season_seen) /
                      (1 + season * season_seen);
  own.season = season;
  return own;
}

Population blocks_of_flats(double daily_volume, std::string_view without) {
  Population all{.kinds = {}, .peak_doubt = 0.25, .variation_doubt = 0.35, .season_doubt = 0.04};
  double drift = 0;
  double hourly = 0;
  double season = 0;
  double years = 0;
  for (const MeteredBlock& block : metered_blocks()) {
    if (block.name == without) continue;
    const Habits& seen = block.habits;
    Habits& kind = all.kinds.emplace_back(seen);
    // What sets a small building's day apart is in part its few households, which a larger one evens out.
    const double evened = std::min(1.0, by_size(daily_volume, 0) / by_size(seen.daily_volume, 0));
    sharpen(kind.weekday, evened);
    sharpen(kind.weekend, evened);
    const double own_drift = seen.drift / by_size(seen.daily_volume, least_for_drift);
    drift += own_drift * own_drift;
    const double own_hourly = seen.hourly / by_size(seen.daily_volume, least_for_hours);
    hourly += own_hourly * own_hourly;
    season += seen.season;
    years += block.has_season ? 1 : 0;
  }
  const auto count = static_cast<double>(all.kinds.size());
  for (Habits& kind : all.kinds) {
    kind = {.daily_volume = daily_volume,
            .weekday = kind.weekday,
            .weekend = kind.weekend,
            .season = season / years,
            .drift = std::sqrt(drift / count) * by_size(daily_volume, least_for_drift),
            .hourly = std::sqrt(hourly / count) * by_size(daily_volume, least_for_hours)};
  }
  return all;
}

}  // namespace thermocline
