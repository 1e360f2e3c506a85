#pragma once

#include <string_view>

namespace thermocline::din4708 {

/// Σ flats × occupants × tap heat, in J, for groups such as `4 x 2 rooms; 2 x 5 rooms large-bath economy-shower`.
/// Throws `RuleError` for the parameter `dwellings`.
[[nodiscard]] double heat_of_dwellings(std::string_view groups);

}  // namespace thermocline::din4708
