#pragma once

#include <cmath>
#include <string>
#include <string_view>

#include "engine/output/json_value.hpp"
#include "tools/report/subject.hpp"

namespace thermocline::report {

/// Null if it is not finite.
[[nodiscard]] inline Json rounded(double value, double per_unit = 1000) {
  return std::isfinite(value) ? Json(std::round(value * per_unit) / per_unit + 0.0) : Json();
}

/// The whole page whose own script is `web/KIND.js`. That finds `data` with the result and the subject added.
[[nodiscard]] std::string page(std::string_view kind, const std::string& result, const Subject& subject,
                               Json data = Json::object());

}  // namespace thermocline::report
