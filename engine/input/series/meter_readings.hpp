#pragma once

#include <string>
#include <vector>

#include "engine/input/series/records.hpp"

namespace thermocline {

/// Throws `InputError` if the amounts are very likely a meter's running total, and warns if they may be.
void question_running_total(const std::vector<Step>& rows, const std::string& header, const std::string& name,
                            std::vector<std::string>& warnings);

/// Turns a running total into the amount of each interval, from one reading to the next. Rows without a reading are
/// dropped, as are readings that fall and come back, if the policy on gaps allows. The last row only marks the end.
/// A reset counts on from zero.
void difference_readings(Records& records, GapPolicy gaps, const std::string& name, Series& series);

}  // namespace thermocline
