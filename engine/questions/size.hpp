#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "models/sizing/rule.hpp"

namespace thermocline {

/// Throws `InputError`, with the nearest name, if there is no such rule.
[[nodiscard]] const Rule& find_rule(std::string_view name);

/// Applies a rule to arguments as the command line has them: `size("estonia", {"flats=60", "hot=55C"})`.
/// Throws `InputError`.
[[nodiscard]] Sizing size(std::string_view rule, const std::vector<std::string>& arguments);

}  // namespace thermocline
