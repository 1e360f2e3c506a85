#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/input/document/document.hpp"
#include "engine/input/series/series_cache.hpp"
#include "engine/scenario/scenario.hpp"

namespace thermocline {

/// The newest format of scenarios, studies, designs and calibrations that this version reads.
inline constexpr std::size_t scenario_format = 2;

// Each of these throws one `InputError` with all the faults that it finds.

/// `overrides` are assignments such as `tank.volume=98 l`.
[[nodiscard]] Scenario read_scenario(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});
[[nodiscard]] Scenario read_scenario(Document document);
/// For many scenarios that share their files. Any number of threads may use one cache.
[[nodiscard]] Scenario read_scenario(Document document, SeriesCache& cache);

/// A scenario together with a record of it that is enough to run it again.
struct ResolvedScenario {
  Scenario scenario;
  /// With the defaults written out, absolute paths, a hash of each file, and each value's dimension.
  Document document;
};
[[nodiscard]] ResolvedScenario resolve_scenario(Document document, SeriesCache& cache);

}  // namespace thermocline
