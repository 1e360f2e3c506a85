#pragma once

#include <optional>
#include <vector>

#include "engine/input/readers/context.hpp"
#include "engine/input/weather/weather.hpp"

namespace thermocline {

/// The scenario's `weather`, ahead of all that uses it.
void read_weather_section(Field field, Context& context);

/// The weather for a field that needs its air, and perhaps its sun. Null after an error.
[[nodiscard]] const Weather* weather_for(Field user, bool needs_sun, Context& context);

/// A value for each of the weather's rows, in the run's time. NaN after an error.
[[nodiscard]] Signal with_the_weather(const std::vector<double>& values, Context& context);

/// Nothing unless the field is `outdoor` or `mains`.
[[nodiscard]] std::optional<Signal> read_weather_word(Field field, Context& context);

}  // namespace thermocline
