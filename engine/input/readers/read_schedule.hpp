#pragma once

#include <optional>
#include <string_view>

#include "engine/input/readers/context.hpp"

namespace thermocline {

/// `{daily: …}`, `{weekly: …}` or `{monthly: …}`. Nothing if the field is none of them, and NaN after an error.
[[nodiscard]] std::optional<Signal> read_schedule(Field field, Dimension dimension, Range range, Context& context);

/// Periods such as `22:00-06:00`, `sat-sun` or `oct-mar mon-fri 06:00-08:00`, as 1 within them and 0 outside. Always 1
/// if none is given.
[[nodiscard]] Signal read_windows(Field field, Context& context);

/// `06:00-08:00` as a pulse of 1. Throws `BadValue`.
[[nodiscard]] Pulse parse_window(std::string_view text);

/// A signal that repeats by the day or the week, moved to the run's own clock.
[[nodiscard]] Signal on_the_clock(const Signal& signal, Context& context);

}  // namespace thermocline
