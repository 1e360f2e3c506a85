#pragma once

#include <string>

#include "engine/input/series/records.hpp"

namespace thermocline {

/// Puts the rows in order on an unbroken clock that starts at zero, and finds their step.
/// Fills in the series' step and its place on the calendar. Where the times show that they end their rows, it sets
/// `stamps_at_end`.
void order_in_time(Records& records, const TimeColumns& time, SeriesOptions& options, const std::string& name,
                   Series& series);

}  // namespace thermocline
