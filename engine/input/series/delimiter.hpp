#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace thermocline {

/// Cuts a line into trimmed cells, without their quotes. A space stands for any run of white space, and 0 for no
/// delimiter at all. Returns false if the line ends inside quotes.
bool split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells);

/// The line without its comment sign, if it has one.
[[nodiscard]] std::string_view uncommented(std::string_view line);

/// The delimiter of a table that starts with these lines. Throws `InputError` if they leave it open.
[[nodiscard]] char detect_delimiter(const std::vector<std::string_view>& lines, const std::string& name,
                                    bool commas_are_decimal);

}  // namespace thermocline
