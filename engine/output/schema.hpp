#pragma once

#include <string>

namespace thermocline {

/// The JSON Schema of scenarios, studies, designs and calibrations, made from what their readers ask for.
[[nodiscard]] std::string json_schema();

}  // namespace thermocline
