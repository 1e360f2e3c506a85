#pragma once

#include <string>

#include "engine/input/series/records.hpp"

namespace thermocline {

/// Turns ordered rows into the series' signal: gives each row its interval, converts it to SI, cuts the period
/// asked for, and applies the policies for gaps and negative values.
void build_signal(Records records, const ValueColumn& value, const SeriesOptions& options, const std::string& name,
                  Series& series);

}  // namespace thermocline
