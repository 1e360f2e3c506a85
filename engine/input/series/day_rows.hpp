#pragma once

#include <string>

#include "engine/input/series/records.hpp"

namespace thermocline {

/// For a table with a day in each row: gives each value, which so far has its row's date, its own local time.
void share_out_days(Records& records, const TimeColumns& time, const std::string& name);

}  // namespace thermocline
