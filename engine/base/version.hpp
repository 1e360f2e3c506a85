#pragma once

#include <string_view>

namespace thermocline {

[[nodiscard]] std::string_view version();

}  // namespace thermocline
