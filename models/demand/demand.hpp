#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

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

struct Demand {
  std::vector<Tap> taps;
  double duration = 0;  ///< of one pass through the pattern
  /// Only for random draws: the taps' amounts for other days of the same kind, as independent samples from 1 on.
  /// A sample lasts as long as is asked, or as the profile that it spreads.
  std::function<Signal(std::uint64_t sample, double length)> redraw = {};
  bool is_endless = false;  ///< its samples can have any length
  bool recurs = false;      ///< its pattern comes again, though summer time or a leap year leaves its taps no period

  /// With a finite `period` the draws repeat.
  [[nodiscard]] static Demand from_draws(const std::vector<Draw>& draws, double period = infinity);

  [[nodiscard]] bool is_random() const { return redraw != nullptr; }
  [[nodiscard]] Demand scaled(double factor) const;
};

/// The heat that a demand takes up to `duration`, in W. Taps without a temperature count as drawing at `hot`.
[[nodiscard]] std::vector<Step> heat_steps(const Demand& demand, double duration, double heat_capacity,
                                           const Signal& cold, double hot);

}  // namespace thermocline
