// The first four bytes choose the options; the rest is the file.
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "engine/base/errors.hpp"
#include "engine/input/series/summary.hpp"
#include "engine/input/weather/weather.hpp"

namespace {

using namespace thermocline;

SeriesOptions options_from(const std::uint8_t* bytes) {
  const auto bits = [&](int byte, unsigned shift, unsigned mask) { return (bytes[byte] >> shift) & mask; };
  const auto maybe = [](unsigned choice) { return choice < 2 ? std::nullopt : std::optional(choice == 3); };
  SeriesOptions options;
  options.unit = std::array{"l/min", "", "l", "kWh", "%", "°C", "kg", "kW"}.at(bits(0, 0, 7));
  options.column = std::array{"", "1", "2", "flow"}.at(bits(0, 3, 3));
  if (bits(0, 5, 3) > 0) options.time = {std::array{"", "none", "1", "1+2"}.at(bits(0, 5, 3))};
  if (options.unit == "%") options.daily_total = "200 l";
  if (options.unit == "°C") options.wanted = Wanted::temperature;
  options.gaps = static_cast<GapPolicy>(bits(1, 0, 3) % 3);
  if (bits(1, 2, 1) != 0) options.step = 60;
  options.irregular = bits(1, 3, 1) != 0 && !options.step;
  options.stamps_at_end = bits(1, 4, 1) != 0;
  options.repeat = bits(1, 5, 1) != 0;
  options.cumulative = maybe(bits(1, 6, 3));
  options.day_first = maybe(bits(2, 0, 3));
  options.decimal_comma = maybe(bits(2, 2, 3));
  options.delimiter = std::array{'\0', ',', ' ', ';'}.at(bits(2, 4, 3));
  options.time_unit = std::array{"", "s", "h", "d"}.at(bits(2, 6, 3));
  options.from = std::array{"", "90 s", "2024-01-01 01:00", "2 h"}.at(bits(3, 0, 3));
  options.to = std::array{"", "1 h", "2024-01-02", "3 d"}.at(bits(3, 2, 3));
  options.encoding = bits(3, 4, 7) == 7 ? "windows-1250" : "";
  if (bits(3, 4, 7) == 6) options.where = {{"1", "a"}};
  options.monthly = bits(3, 4, 7) == 5 && !options.step;
  options.year_first = bits(3, 4, 7) == 4;
  if (bits(3, 7, 1) != 0) options.first_line = 3;
  return options;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size < 4) return 0;
  std::istringstream file(std::string(data + 4, data + size));
  try {
    if (std::string start(data + 4, data + size); is_weather(start)) {
      std::istringstream rest;
      for (const Sky& sky : read_weather(std::move(start), rest, "fuzz").sky) {
        if (!std::isfinite(on_plane(sky, {}).diffuse + sky.direct)) std::abort();
      }
    }
    const Series series = read_series(file, "fuzz", options_from(data));
    if (!(series.duration > 0) || !std::isfinite(series.signal.highest())) std::abort();
    if (series.measure == Measure::temperature) return 0;
    if (!(series.signal.lowest() >= 0)) std::abort();
    if (series.duration < units::year && !std::isfinite(summarise(series).total)) std::abort();
  } catch (const InputError&) {
    // The only failure that a reader may have.
  }
  return 0;
}
