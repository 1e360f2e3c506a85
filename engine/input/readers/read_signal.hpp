#pragma once

#include <optional>
#include <string>

#include "engine/input/readers/placement.hpp"

namespace thermocline {

/// A constant, a schedule, or a column of a file. NaN after an error.
[[nodiscard]] Signal read_signal(Field field, Dimension dimension, Range range, Context& context);

/// The options of a series, with the keys that scenarios and the `profile` command share.
[[nodiscard]] SeriesOptions read_series_options(Field field, Wanted wanted);

/// One of several columns that a log's keys describe together, with the place that names it.
struct LoggedColumn {
  std::string name;
  Field field;
};

/// Nothing after an error. A `logged` column comes as readings.
[[nodiscard]] std::optional<PlacedSeries> read_file_series(Field field, Wanted wanted, Context& context,
                                                           const std::optional<LoggedColumn>& logged = {});

}  // namespace thermocline
