#pragma once

#include <string>
#include <vector>

#include "engine/input/series/series.hpp"
#include "models/demand/record_fit.hpp"

namespace thermocline {

/// A demand profile as whole days, with what they show.
struct FittedRecord {
  MeterRecord record;
  RecordFit fit;
  Population years = {};                 ///< without any kind if the record is too short, or draws nothing
  std::vector<std::string> labels = {};  ///< of the days
};

/// What a fit takes from outside the record.
struct FitBasis {
  double volume_in_a_unit = 1;  ///< of the series' integral, m³
  DrawKinds kinds = measured_kinds(2, 55);
  std::string without = {};                               ///< a metered block that is not to lend its habits
  std::optional<int> season_peak = Habits().season_peak;  ///< nothing for no season
};

[[nodiscard]] FittedRecord fit_profile(const Series& series, const FitBasis& basis);
/// Without a scenario: as water at 55 °C, which heat has raised by 45 K.
[[nodiscard]] FittedRecord fit_profile(const Series& series);

/// "a leak", and so on.
[[nodiscard]] std::string_view name_of(DayState state);

/// One line for each reason for which days were left out, with their dates.
[[nodiscard]] std::vector<std::string> days_left_out(const FittedRecord& fitted);

}  // namespace thermocline
