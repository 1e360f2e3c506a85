#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/input/series/cells.hpp"
#include "models/weather/sun.hpp"

namespace thermocline {

enum class WeatherKind { epw, tmy3, pvgis, nsrdb, reference_year };

[[nodiscard]] std::optional<WeatherKind> weather_kind(std::string_view start);

/// What the head of a weather file says of its site and its rows.
struct WeatherFormat {
  using Place = std::optional<std::size_t>;

  std::string name;
  Location site = {};
  double utc_offset = 0;
  bool is_local = true;
  std::size_t first_row = 0;  ///< of the data, among the rows at the top

  // A row's time is in `stamp`, with any `hour` beside it, or else in parts.
  Place stamp = {};
  Place year = {};
  Place month = {};
  Place day = {};
  Place hour = {};
  Place minute = {};
  bool stamps_at_end = true;
  /// From a row's stamp to the moment that its sunlight belongs to. Without one, that is the middle of the row.
  std::optional<double> sun_offset = {};
  std::optional<double> sun_clock = {};  ///< the offset from UTC of the light's times, if it has one of its own

  Place air = {};
  Place global = {};
  Place direct = {};        ///< normal to the beam
  Place level_direct = {};  ///< on the level
  Place diffuse = {};
};

/// Throws `InputError` if the head lacks the site or the columns.
[[nodiscard]] WeatherFormat read_weather_head(WeatherKind kind, const std::vector<SampleRow>& top,
                                              const std::string& name);

}  // namespace thermocline
