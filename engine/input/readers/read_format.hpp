#pragma once

#include "engine/input/document/field.hpp"
#include "engine/input/readers/read_scenario.hpp"

namespace thermocline {

/// Refuses a file from a newer version at once, as its other keys would only add confusing errors.
inline std::size_t read_format(Field root) {
  const Field format = root["format"].or_default("1");
  if (const std::size_t number = format.count(1, 1'000'000); number <= scenario_format) return number;
  format.fail("is newer than this version of Thermocline, which reads format " + std::to_string(scenario_format),
              "update Thermocline");
  throw InputError(root.findings().errors);
}

/// A document's `name`, which is that of its file unless given.
[[nodiscard]] inline std::string read_name(Field root, const std::string& fallback) {
  const SourceText* source = root.node().at.source;
  const std::string usual = source != nullptr ? std::filesystem::path(source->name).stem().string() : fallback;
  return root["name"].about("Shown in results").or_default(usual).text();
}

}  // namespace thermocline
