#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/input/readers/context.hpp"
#include "models/sizing/rule.hpp"

namespace thermocline {

[[nodiscard]] std::vector<std::string> rule_names();

/// Reads a rule's parameters from a map and applies it. In a scenario, what the map leaves out comes from `building`,
/// the cold water and the demand. Nothing after an error.
[[nodiscard]] std::optional<Sizing> apply_rule(const Rule& rule, Field field, Context& context);

/// `size_by: {rule: …}`, where the rule must give a volume, or else a power. NaN after an error.
[[nodiscard]] double read_size_by(Field field, Dimension wanted, Context& context);

/// `building` may hold any parameter of any rule.
void check_building(Field field, Context& context);

}  // namespace thermocline
