#pragma once

#include <cstdint>
#include <span>

#include "models/demand/draw_kinds.hpp"
#include "models/demand/habits.hpp"
#include "models/signal_splices.hpp"

namespace thermocline {

/// What random days are made from. Day 0 is a Monday.
struct RandomBuilding {
  Population population;
  DrawKinds kinds = dhwcalc_kinds;
  double dwellings = infinity;  ///< each runs one shower or bath, and one other tap, at a time
  std::uint64_t seed = 1;
  int first_day = 0;  ///< of the year, from 0
};

/// One sample: a building, and all its days. Each day has a stream of random numbers of its own, so any can be made
/// alone, and with the same bits on every platform.
class BuildingDays {
 public:
  BuildingDays(const RandomBuilding& design, std::uint64_t sample);

  /// The volume in each hour, from the midnight of `first` on. A draw counts in the hour in which it starts.
  void hours(int first, std::span<float> volumes) const;
  /// The flow, in m³/s. Draws start and end on whole minutes, which bounds its changes however large the building is.
  [[nodiscard]] Signal flow(double first_block = a_year_and_more) const;

 private:
  using Counts = std::array<std::array<int, std::tuple_size_v<DrawKinds>>, 24>;

  /// Hands `use` each day from `first` to before `end`, with its draws in each hour.
  template <class Use>
  void count_days(int first, int end, const Use& use) const;
  [[nodiscard]] double level_on(int day) const;
  [[nodiscard]] double mean_level_in(int year) const;
  void add_steps(int day, const Counts& counts, std::vector<Step>& steps) const;

  Habits habits_;
  DrawKinds kinds_;
  double dwellings_;
  std::uint64_t key_;
  int first_day_;
};

}  // namespace thermocline
