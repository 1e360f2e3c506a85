#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "models/demand/building_days.hpp"
#include "models/signal.hpp"

namespace thermocline {

struct Households {
  double flats = 1;
  double daily_volume = 0;  ///< for each flat, as a mean over the year
  Signal day_shape;         ///< relative use through the day, repeating daily
  std::uint64_t seed = 1;
  int first_day = 0;  ///< of the year, counted from 0
  /// For other buildings, which have no seasons: a weekend day against the others. Without it, days vary as in homes.
  std::optional<double> weekend = {};
  /// The same: the shares of the volume that are short draws, medium draws, baths and showers.
  std::optional<std::array<double, 4>> kind_shares = {};
};

/// Independent draws of DHWcalc's four kinds, as one flow in m³/s. Time zero is midnight on a Monday.
/// A seed gives the same draws on every platform, and a longer duration only adds to them. Each `sample` of
/// a seed is independent of the others.
[[nodiscard]] Signal random_draws(const Households& households, double duration, std::uint64_t sample = 0);

/// Days of the same kind, though not the same days, of which any can be made alone.
[[nodiscard]] RandomBuilding day_by_day(const Households& households);

/// Of each hour, in the day.
[[nodiscard]] DayShape shares_of(const Signal& day_shape);

/// An interval of a measured profile.
struct Slot {
  double start;
  double duration;
  double volume;
};

/// Each slot's volume as one burst at `flow`, in the middle of the slot. A slot that needs more keeps its mean flow.
[[nodiscard]] Signal spread_as_bursts(const std::vector<Slot>& slots, double flow, double period);

/// Each slot's volume as random draws of the same four kinds, the last one cut short to keep the volume.
[[nodiscard]] Signal spread_at_random(const std::vector<Slot>& slots, std::uint64_t seed, double period,
                                      std::uint64_t sample = 0);

/// The same for a flow whose rows last `step`, and which starts again after `length`. Any day can be made alone.
[[nodiscard]] Signal spread_by_day(const Signal& flow, double length, double step, std::uint64_t seed);

}  // namespace thermocline
