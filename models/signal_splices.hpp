#pragma once

#include <functional>
#include <vector>

#include "models/signal.hpp"
#include "models/units.hpp"

/// Signals that are made as they are needed, without end. Their extremes are those of their first block.
namespace thermocline {

/// Appends the steps between two times, which are whole days. The first must start at `from`.
using StepMaker = std::function<void(double from, double to, std::vector<Step>&)>;

inline constexpr double a_year_and_more = 54 * units::week;

/// The first block is made at once, and kept. Later ones last a week at most, and any of them can be made alone.
[[nodiscard]] Signal generated(StepMaker maker, double first_block = a_year_and_more);

/// A part of a signal's own time.
struct Excerpt {
  double from;
  double length;  ///< above zero; it may be infinite
};

/// Plays excerpts of the source one after the other. `excerpt_at` gives the one that goes on from a time.
[[nodiscard]] Signal spliced(const Signal& source, std::function<Excerpt(double time)> excerpt_at);

/// At each time, `combine` of the two values.
[[nodiscard]] Signal combined(const Signal& first, const Signal& second,
                              const std::function<double(double, double)>& combine);

}  // namespace thermocline
