#pragma once

#include "engine/output/json_value.hpp"
#include "engine/simulation/run/result.hpp"

namespace thermocline {

[[nodiscard]] Json verdict_json(const Verdict& verdict);

}  // namespace thermocline
