#pragma once

#include <string>
#include <vector>

#include "engine/input/series/records.hpp"

namespace thermocline {

/// Whether the rows run on through the days of a year, while their years jump from month to month.
[[nodiscard]] bool has_mixed_years(const std::vector<Step>& rows);

/// Moves every row into `nominal_year`, or into `nominal_leap_year` if there is a 29 February, and on past its end.
void fold_into_one_year(std::vector<Step>& rows);

/// A simulator writes single design days ahead of its run. They are left out with a warning.
void drop_design_days(Records& records, std::vector<std::string>& warnings);

}  // namespace thermocline
