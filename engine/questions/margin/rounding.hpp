#pragma once

#include "engine/questions/margin/margin.hpp"

namespace thermocline {

/// To two digits, or to a half in the second where the first is a one or a two.
[[nodiscard]] double rounded_up(double value, Dimension dimension);

/// With only the digits that mean something. Nothing is rounded to the unsafe side.
[[nodiscard]] SizeRange rounded_size(const SizeRange& size, DemandKind demand, Dimension dimension);

}  // namespace thermocline
