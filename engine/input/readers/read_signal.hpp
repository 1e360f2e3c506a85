#pragma once

#include <optional>
#include <string>

#include "engine/input/readers/placement.hpp"

namespace thermocline {

/// A constant, a schedule, a column of a file, or a word for the weather. NaN after an error.
[[nodiscard]] Signal read_signal(Field field, Dimension dimension, Range range, Context& context);

/// The options of a series, with the keys that scenarios and the `profile` command share.
[[nodiscard]] SeriesOptions read_series_options(Field field, Wanted wanted);

/// Notes when it ends or repeats, for the run's duration.
[[nodiscard]] Signal signal_in_run(const PlacedSeries& placed, Field file, Context& context);

/// Warns if the file is not the one that was recorded, and records it where that is asked for.
void check_hash(Field field, const std::filesystem::path& file, Context& context);
/// Puts the error of a file's own reader at the field that names the file.
void reject_file(Field field, const InputError& error);

/// A demand profile's `scale_to`, where it is given. `content` is the heat in each m³, for a profile of heat.
void read_scale_to(Field profile, std::optional<PlacedSeries>& placed, double content);

/// One of several columns that a log's keys describe together, with the place that names it.
struct LoggedColumn {
  std::string name;
  Field field;
};

/// Nothing after an error. A `logged` column comes as readings.
[[nodiscard]] std::optional<PlacedSeries> read_file_series(Field field, Wanted wanted, Context& context,
                                                           const std::optional<LoggedColumn>& logged = {});

}  // namespace thermocline
