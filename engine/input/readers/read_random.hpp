#pragma once

#include "engine/input/readers/context.hpp"

namespace thermocline {

inline constexpr std::size_t highest_seed = 1'000'000'000'000'000;

// Both take the whole `demand`.

/// Its `random`: flats, or another kind of building.
[[nodiscard]] Demand read_random(Field demand, Context& context);
/// Many of DS 439's dwellings.
[[nodiscard]] Demand read_ds439_block(Field demand, Context& context);

}  // namespace thermocline
