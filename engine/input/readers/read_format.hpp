#pragma once

#include "engine/input/document/field.hpp"
#include "engine/input/readers/read_scenario.hpp"

namespace thermocline {

/// Refuses a file from a newer version at once, as its other keys would only add confusing errors.
inline void read_format(Field root) {
  const Field format = root["format"].or_default("1");
  if (format.count(1, 1'000'000) <= scenario_format) return;
  format.fail("is newer than this version of Thermocline, which reads format " + std::to_string(scenario_format),
              "update Thermocline");
  throw InputError(root.findings().errors);
}

}  // namespace thermocline
