#pragma once

#include <string>

namespace thermocline {

/// The JSON Schema of scenarios and studies, made from what their readers ask for.
[[nodiscard]] std::string json_schema();

}  // namespace thermocline
