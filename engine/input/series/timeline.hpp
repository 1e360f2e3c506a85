#pragma once

#include <string>

#include "engine/input/series/records.hpp"

namespace thermocline {

/// Puts the rows in order on an unbroken clock that starts at zero, and finds their step.
/// Fills in the series' `step`, `is_regular`, `start` and `start_clock`.
void order_in_time(Records& records, const TimeColumns& time, const SeriesOptions& options, const std::string& name,
                   Series& series);

}  // namespace thermocline
