#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "models/finding.hpp"
#include "models/signal.hpp"

namespace thermocline {

/// One opening of a tap.
struct Draw {
  double start;
  double duration;
  double flow;
  std::optional<double> temperature;  ///< without one, the water is taken as it comes from the tank
};

/// All the taps that ask for one temperature at a time.
struct Tap {
  Signal amount;  ///< a flow at the tap in m³/s, or the heat that this takes in W
  bool is_heat = false;
  std::optional<Signal> temperature;
};

/// What a result has taken the demand to be.
struct AssumedDemand {
  Finding words = {};
  std::string pattern = {};        ///< of random draws: `measured`, `czech-day`, `like` or `ds439`
  std::string building = {};       ///< the same
  double size = 0;                 ///< its flats, beds, showers, children or m²
  double daily_volume = 0;         ///< of the whole building, at the taps; zero if that is not known
  bool varies_by_sample = false;   ///< each sample is another building, or another year that a record leaves open
  bool is_short_record = false;    ///< a dated profile of under 300 days, that does not say that it repeats
  bool stands_for_a_year = false;  ///< so a recommended size is for years like it
};

struct Demand {
  std::vector<Tap> taps;
  double duration = 0;  ///< of one pass through the pattern
  /// Only for random draws: the taps' amounts for other days of the same kind, as independent samples from 1 on.
  /// A sample lasts as long as is asked, or as the profile that it spreads.
  std::function<Signal(std::uint64_t sample, double length)> redraw = {};
  bool is_endless = false;  ///< its samples can have any length
  bool recurs = false;      ///< its pattern comes again, though summer time or a leap year leaves its taps no period
  /// For random draws: a sample of which any day can be made alone, and which costs nothing until then.
  std::function<Signal(std::uint64_t sample)> any_day = {};
  /// Where that is cheaper than its draws: such a sample's amount in each hour, from the midnight before time zero.
  std::function<void(std::uint64_t sample, std::span<float> amounts)> by_hour = {};
  AssumedDemand assumed = {};

  /// With a finite `period` the draws repeat.
  [[nodiscard]] static Demand from_draws(const std::vector<Draw>& draws, double period = infinity);

  [[nodiscard]] bool is_random() const { return redraw != nullptr; }
  [[nodiscard]] Demand scaled(double factor) const;
};

/// The heat that a demand takes up to `duration`, in W. Taps without a temperature count as drawing at `hot`.
[[nodiscard]] std::vector<Step> heat_steps(const Demand& demand, double duration, double heat_capacity,
                                           const Signal& cold, double hot);

}  // namespace thermocline
