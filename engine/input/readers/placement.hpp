#pragma once

#include <memory>
#include <optional>

#include "engine/input/readers/context.hpp"

namespace thermocline {

/// A series in a run.
struct PlacedSeries {
  enum class Way { once, on_local_clock, by_season };

  std::shared_ptr<const Series> series;
  double factor = 1;  ///< to SI volumes, and by the user's `scale`
  double offset = 0;  ///< the series' own time at the start of the run; by season, how far its clock is ahead
  double end = 0;     ///< in the run's time; infinite if it repeats
  Way way = Way::once;
  RunCalendar calendar = {};
  double season_start = 0;  ///< the instant at which the series starts, if it goes by season

  /// Any signal that has the series' own time.
  [[nodiscard]] Signal in_run(const Signal& own) const;
  [[nodiscard]] Signal signal() const { return in_run(series->signal.scaled(factor)); }
  /// Until it ends, or starts again.
  [[nodiscard]] double one_pass() const;
};

/// What the user has said of a series' place.
struct Alignment {
  Field file;
  std::optional<bool> by_date = {};  ///< `align`
  bool is_cut = false;               ///< by `from`
  bool is_demand = false;
};

/// Lines a series up with the run's calendar, or sets that by it if nothing has yet. Nothing after an error.
[[nodiscard]] std::optional<PlacedSeries> place_series(std::shared_ptr<const Series> series, const Alignment& asked,
                                                       Context& context);

/// Tells the long run after how long a signal comes round again.
void note_period(const Signal& signal, double period, Context& context);

}  // namespace thermocline
