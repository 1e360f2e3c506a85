#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "engine/input/readers/context.hpp"

namespace thermocline {

/// A constant, `{daily: {"06:00": …}}`, or a column of a file. NaN after an error.
[[nodiscard]] Signal read_signal(Field field, Dimension dimension, Range range, Context& context);

/// Daily periods such as `22:00-06:00`, as 1 within them and 0 outside. Always 1 if none is given.
[[nodiscard]] Signal read_windows(Field field, Context& context);

/// `06:00-08:00` as a pulse of 1. Throws `BadValue`.
[[nodiscard]] Pulse parse_window(std::string_view text);

/// A signal that repeats by the day or the week, moved to the run's own clock.
[[nodiscard]] Signal on_the_clock(const Signal& signal, Context& context);

/// The options of a series, with the keys that scenarios and the `profile` command share.
[[nodiscard]] SeriesOptions read_series_options(Field field, Wanted wanted);

/// A series in a run.
struct PlacedSeries {
  std::shared_ptr<const Series> series;
  double factor;  ///< to SI volumes, and by the user's `scale`
  double offset;  ///< the series' own time at the start of the run
  double end;     ///< in the run's time; infinite if it repeats

  [[nodiscard]] Signal signal() const { return series->signal.scaled(factor).starting_at(offset); }
};

/// One of several columns that a log's keys describe together, with the place that names it.
struct LoggedColumn {
  std::string name;
  Field field;
};

/// Nothing after an error. A `logged` column comes as readings.
[[nodiscard]] std::optional<PlacedSeries> read_file_series(Field field, Wanted wanted, Context& context,
                                                           const std::optional<LoggedColumn>& logged = {});

}  // namespace thermocline
