#pragma once

#include <optional>
#include <vector>

#include "engine/input/document/field.hpp"
#include "engine/input/series/series_cache.hpp"
#include "engine/scenario/scenario.hpp"

namespace thermocline {

/// What the readers of a scenario's sections share.
struct Context {
  /// A series that ends, for checking against the run's duration.
  struct Span {
    Field field;
    double end;
  };

  Scenario& scenario;  ///< as far as it has been read
  SeriesCache& cache;
  bool adds_hashes = false;
  std::optional<Field> building = {};
  std::optional<double> tank_height = {};  ///< NaN if the tank's shape has errors
  std::optional<double> duration = {};     ///< if the scenario states one

  /// Time zero: the first stamp of the demand, or else of the first dated series, or else a Monday's midnight.
  std::optional<double> origin = {};
  std::optional<double> origin_offset = {};  ///< from UTC, if that series states it
  double time_of_week = 0;
  bool clock_changes = false;  ///< in that series, to or from summer time
  bool clock_used = false;
  bool clock_moved_late = false;  ///< a schedule was read before the origin was known

  std::vector<Span> spans = {};
  std::optional<Span> profile_span = {};
  /// The most that one row of an evenly spread profile draws, and how long rows are.
  double largest_row = 0;
  double row_length = 0;
};

// The readers of the sections. Each notes its errors in the field's findings, and returns what it could make out.

[[nodiscard]] Water read_water(Field root);
[[nodiscard]] Tank read_tank(Field field, Context& context);
/// A temperature, or a list of heights and temperatures.
[[nodiscard]] std::vector<Layer> read_initial(Field field, const Context& context);
[[nodiscard]] double read_height(Field field, const Context& context);
/// A height, or a map with `at`, `diameter` and `type`.
[[nodiscard]] Inlet read_inlet(Field field, std::string_view usual_height, const Context& context);
/// The `diameter` and `type` alone.
void read_pipe(Field field, Inlet& inlet);
[[nodiscard]] Source read_source(Field field, Context& context);
[[nodiscard]] Via read_via(Field field, Field source_field, Source& source, Context& context);
[[nodiscard]] Control read_control(Field field, const Heater& heater, const std::vector<std::string>& names,
                                   Context& context);
[[nodiscard]] Demand read_demand(Field field, Context& context);
[[nodiscard]] Delivery read_delivery(Field field, Context& context);
[[nodiscard]] Circulation read_circulation(Field field, Context& context);
[[nodiscard]] Stream read_stream(Field field, std::size_t index, Context& context);

/// Looks at the whole plant for what is valid piece by piece, but cannot work.
void check_plausibility(Field root, const Context& context);

}  // namespace thermocline
