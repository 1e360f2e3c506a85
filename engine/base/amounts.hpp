#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "models/dimension.hpp"
#include "models/finding.hpp"

namespace thermocline {

/// Quantities for findings. Each keeps only the digits that it shows, so that it says the same in any unit.

/// From SI.
[[nodiscard]] Amount amount(double value, Dimension dimension, int digits = 4);
[[nodiscard]] inline Amount degrees(double temperature) { return amount(temperature, Dimension::temperature); }
/// Of a number that is in this unit already.
[[nodiscard]] Amount fixed_amount(double number, std::string unit, int decimals);
[[nodiscard]] inline Amount counted(std::size_t count) { return fixed_amount(static_cast<double>(count), "", 0); }
/// As `duration_text` and `clock_text` give them.
[[nodiscard]] Amount lasting(double seconds);
[[nodiscard]] Amount at_clock(double seconds);

/// A value as a user has written it: an amount if it is a number with a unit, and otherwise their words.
[[nodiscard]] Finding as_written(const std::string& value);

/// JSON that keeps the findings whole, for results that are stored and shown later.
[[nodiscard]] std::string stored_findings(const std::vector<Finding>& findings);
/// Nothing, if the text is not such JSON.
[[nodiscard]] std::vector<Finding> restored_findings(std::string_view json);

}  // namespace thermocline
