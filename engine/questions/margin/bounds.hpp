#pragma once

#include "engine/questions/margin/family.hpp"
#include "engine/simulation/run/heat_budget.hpp"

/// What the balance of heat alone says of a plant's sizes.
namespace thermocline {

/// A store of many days' water is considered only as far as the heat calls for one. Beyond that it would make up for a
/// control's setting by its sheer size. Nothing if the heaters cannot keep up at any volume.
[[nodiscard]] std::optional<Family> within_reason(const Family& long_run);

/// Over whole periods, once the start is past. Nothing if no heat is missing.
[[nodiscard]] std::optional<HeatBudget> budget_of(const Family& long_run);

/// The heat that an ideal store without loss must hold for all but this share of the days, J.
[[nodiscard]] double ideal_content(const Family& long_run, double share);

}  // namespace thermocline
