#pragma once

#include <string_view>

namespace thermocline {

/// A file that was built into the program, by its name without folders. Throws `std::out_of_range` for any other.
[[nodiscard]] std::string_view embedded_file(std::string_view name);

}  // namespace thermocline
