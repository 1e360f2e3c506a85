#pragma once

#include <string>

#include "engine/input/series/records.hpp"

/// Logs that list only the draws, and leave out the pauses between them.
namespace thermocline {

/// Where a log's starts are rounded to the minute, a draw that would overlap the one before by no more waits for it.
void queue_rounded_draws(Records& records);

/// If most rows state an end before the next row's start, adds a row of zero for each pause, and returns the usual
/// length of a draw. Otherwise returns zero. The rows must be in order.
double insert_pauses(Records& records, const std::string& name);

/// Throws `InputError` if irregular rates look like draws that state no end: none is zero, and some last very long.
void question_missing_pauses(const Records& records, const std::string& name);

}  // namespace thermocline
