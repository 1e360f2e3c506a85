#pragma once

#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include "engine/input/series/series.hpp"
#include "models/weather/sky.hpp"

namespace thermocline {

/// A weather file's rows, which follow each other without a break.
struct Weather {
  /// Readings that the file marks as missing. The air's are interpolated, and the sun's taken as zero.
  struct Gaps {
    std::size_t rows = 0;
    std::size_t first_line = 0;
  };

  std::string format;
  Location site;
  double start = 0;       ///< on the file's clock; in a nominal year, unless it has several years
  double utc_offset = 0;  ///< of that clock
  bool is_local = true;   ///< the clock is the site's standard time
  bool is_dated = false;
  double step = 0;
  std::vector<double> air = {};
  std::vector<Sky> sky = {};
  Gaps air_gaps = {};
  Gaps sun_gaps = {};
  std::vector<std::string> sun_warnings = {};

  /// One value for each row.
  [[nodiscard]] Series series_of(const std::vector<double>& values, Measure measure) const;
  /// For each row. Needs a whole year.
  [[nodiscard]] std::vector<double> mains() const;
  /// Throws `InputError` if there are gaps and they may not be filled; otherwise a warning, or nothing.
  [[nodiscard]] std::string account_for_gaps(bool of_sun, bool may_fill, const std::string& name) const;
};

/// Whether a file that starts so is EPW, TMY3, PVGIS, NSRDB or a German reference year.
[[nodiscard]] bool is_weather(std::string_view start);

/// `start` is what has been read off the stream already. Throws `InputError`.
[[nodiscard]] Weather read_weather(std::string start, std::istream& rest, const std::string& name);

}  // namespace thermocline
