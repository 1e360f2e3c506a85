#pragma once

#include <string>

#include "engine/input/readers/read_scenario.hpp"

namespace thermocline::report {

/// The plant that a page is about.
struct Subject {
  std::string inputs;          ///< YAML, for the appendix
  std::string plant = "null";  ///< JSON, for the drawing and the table of main data

  [[nodiscard]] static Subject of(const ResolvedScenario& resolved);
  /// From the YAML in a result's file. There is no plant if that cannot do without files that are gone.
  [[nodiscard]] static Subject stored(const std::string& yaml);
};

}  // namespace thermocline::report
