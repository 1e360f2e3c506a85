#pragma once

#include <string>
#include <string_view>

namespace thermocline {

/// An option of a series as advice names it: `"gaps: zero"` for a scenario, and `"--gaps zero"` for a command line.
[[nodiscard]] std::string option(std::string_view key, std::string_view value = {});
/// The option that picks rows by their value in a column.
[[nodiscard]] std::string where_option(std::string_view column);

/// While it lives, the calling thread's advice names flags.
class OptionsAsFlags {
 public:
  OptionsAsFlags();
  OptionsAsFlags(const OptionsAsFlags&) = delete;
  OptionsAsFlags& operator=(const OptionsAsFlags&) = delete;
  ~OptionsAsFlags();
};

}  // namespace thermocline
