#include "engine/input/readers/read_weather.hpp"

#include <cmath>

#include "engine/input/readers/read_signal.hpp"

namespace thermocline {

void read_weather_section(Field field, Context& context) {
  if (!field.given()) return;
  Context::RunWeather& weather = context.weather.emplace(Context::RunWeather{field, nullptr});
  const std::size_t errors_before = field.findings().errors.size();
  const std::filesystem::path file = field["file"].about("EPW, TMY3, PVGIS, NSRDB or a German reference year").file();
  weather.may_fill_gaps = field["gaps"]
                              .about("What to do where readings are missing")
                              .or_default("error")
                              .choice({"error", "interpolate"}) == 1U;
  weather.sun = field["sun"].about("A factor on the sunlight").or_default("100 %").quantity(Dimension::share, {0, 2});
  const Field hash = field["sha256"];
  if (field.findings().errors.size() > errors_before || field.node().skipped) return;
  try {
    weather.file = context.cache.weather(file);
    check_hash(hash, file, context);
  } catch (const InputError& error) {
    reject_file(field["file"], error);
  }
}

const Weather* weather_for(Field user, bool needs_sun, Context& context) {
  if (!context.weather) user.fail("needs the weather", "add \"weather: {file: site.epw}\"");
  if (!context.weather || !context.weather->file) return nullptr;
  const Weather& weather = *context.weather->file;
  const Field file = context.weather->field["file"];
  try {
    for (const bool of_sun : {false, needs_sun}) {
      const std::string gaps = weather.account_for_gaps(of_sun, context.weather->may_fill_gaps, file.node().text);
      if (!gaps.empty()) file.warn("has gaps: " + gaps);
    }
  } catch (const InputError& error) {
    reject_file(file, error);
    return nullptr;
  }
  for (std::size_t i = 0; needs_sun && i < weather.sun_warnings.size(); ++i)
    file.warn("may be wrong: " + weather.sun_warnings[i]);
  return &weather;
}

Signal with_the_weather(const std::vector<double>& values, Context& context) {
  const Weather& weather = *context.weather->file;
  Series series = weather.series_of(values, Measure::temperature);
  // A run that knows no zone keeps the site's standard time. Where the file does not give that, the longitude does.
  if (!context.calendar.utc_offset()) {
    const double by_longitude = std::round(weather.site.longitude / units::degree / 15) * units::hour;
    if (!weather.is_local) *series.start += by_longitude - weather.utc_offset;
    series.utc_offset.reset();
  }
  const Field file = context.weather->field["file"];
  const std::optional<PlacedSeries> placed =
      place_series(std::make_shared<const Series>(std::move(series)), {.file = file, .by_date = true}, context);
  return placed ? signal_in_run(*placed, file, context) : not_a_number;
}

std::optional<Signal> read_weather_word(Field field, Context& context) {
  const bool is_mains = field.is_word("mains");
  if (!field.is_word("outdoor") && !is_mains) return std::nullopt;
  const Weather* weather = weather_for(field, false, context);
  if (weather == nullptr) return not_a_number;
  if (!is_mains) return with_the_weather(weather->air, context);
  if (whole_years(static_cast<double>(weather->air.size()) * weather->step) > 0)
    return with_the_weather(weather->mains(), context);
  field.fail("follows from a whole year of weather, and the file has less", "give a temperature, or {monthly: […]}");
  return not_a_number;
}

}  // namespace thermocline
