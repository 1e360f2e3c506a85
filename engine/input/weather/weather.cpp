#include "engine/input/weather/weather.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "engine/base/calendar.hpp"
#include "engine/base/errors.hpp"
#include "models/weather/mains.hpp"

namespace thermocline {

Series Weather::series_of(const std::vector<double>& values, Measure measure) const {
  std::vector<Step> steps;
  steps.reserve(values.size());
  for (const double value : values) steps.push_back({static_cast<double>(steps.size()) * step, value});
  Series series;
  series.signal = Signal(std::move(steps));
  series.measure = measure;
  series.step = step;
  series.rows = values.size();
  series.duration = static_cast<double>(values.size()) * step;
  series.start = start;
  series.start_clock = time_of_day(start);
  series.utc_offset = utc_offset;
  series.anchor = is_dated ? Anchor::dated : Anchor::typical_year;
  series.format = format;
  return series;
}

std::vector<double> Weather::mains() const {
  const auto moment = [&](std::size_t row) { return start + static_cast<double>(row) * step; };
  std::array<double, 12> sums{};
  std::array<double, 12> counts{};
  for (std::size_t row = 0; row < air.size(); ++row) {
    const auto month = static_cast<std::size_t>(date_of(moment(row)).month - 1);
    sums.at(month) += air[row];
    ++counts.at(month);
  }
  const double mean = std::accumulate(sums.begin(), sums.end(), 0.0) / static_cast<double>(air.size());
  std::transform(sums.begin(), sums.end(), counts.begin(), sums.begin(), std::divides<>());
  const auto [coldest, warmest] = std::minmax_element(sums.begin(), sums.end());
  std::vector<double> water;
  for (std::size_t row = 0; row < air.size(); ++row) {
    const double day = std::floor((moment(row) - *midnight(date_of(moment(row)).year, 1, 1)) / units::day) + 1;
    water.push_back(mains_temperature(mean, *warmest - *coldest, day, site.latitude < 0));
  }
  return water;
}

std::string Weather::account_for_gaps(bool of_sun, bool may_fill, const std::string& name) const {
  const Gaps& gaps = of_sun ? sun_gaps : air_gaps;
  if (gaps.rows == 0) return {};
  const char* what = of_sun ? "sunlight" : "air temperature";
  const auto is_lit = [](const Sky& row) { return row.global > 0; };
  if (of_sun ? std::none_of(sky.begin(), sky.end(), is_lit) : gaps.rows >= air.size() || std::isnan(air.front()))
    throw InputError(name, 0, fmt::format("the weather file has no {}", what),
                     "give one that has; for the sun, with two of its global, direct and diffuse parts");
  const std::string found = fmt::format("the {} is missing in {} row{}", what, gaps.rows, gaps.rows == 1 ? "" : "s");
  if (!may_fill) throw InputError(name, gaps.first_line, found + ", the first here", "give \"gaps: interpolate\"");
  return found + (of_sun ? ", and is taken as zero" : ", and is interpolated");
}

}  // namespace thermocline
