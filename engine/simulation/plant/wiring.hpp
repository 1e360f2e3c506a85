#pragma once

#include "engine/scenario/scenario.hpp"

namespace thermocline {

/// Throws `InputError` for a plant that cannot be put together. The reader refuses all of these with a better message;
/// a scenario that was built in code comes straight here.
const Scenario& checked_wiring(const Scenario& scenario);

}  // namespace thermocline
