#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "models/demand/random_draws.hpp"

namespace thermocline {

/// A kind of building other than flats, with its daily volume at 40 °C by UNI/TS 11300-2, table 31.
struct BuildingUse {
  enum class Habit { lodging, care, sport, daytime };

  std::string_view name;
  double litres;  ///< a day, for each unit
  std::string_view unit;
  Habit habit;

  /// Its hours, days and kinds of draw, which are assumptions. Every day on which it is open draws the table's volume.
  [[nodiscard]] Households households(double size) const;
  /// The same with the variation of real days. That of lodgings, and their hours, are measured; the rest is assumed.
  [[nodiscard]] RandomBuilding varying(const Households& steady) const;
};

inline constexpr auto building_uses =
    std::to_array<BuildingUse>({{"guest-house", 40, "beds", BuildingUse::Habit::lodging},
                                {"hotel", 60, "beds", BuildingUse::Habit::lodging},
                                {"luxury-hotel", 80, "beds", BuildingUse::Habit::lodging},
                                {"hospital", 80, "beds", BuildingUse::Habit::care},
                                {"day-hospital", 15, "beds", BuildingUse::Habit::daytime},
                                {"sports-hall", 50, "showers", BuildingUse::Habit::sport},
                                {"school", 0.2, "children", BuildingUse::Habit::daytime},
                                {"kindergarten", 8, "children", BuildingUse::Habit::daytime},
                                {"office", 0.2, "floor_area", BuildingUse::Habit::daytime},
                                {"care-home", 80, "beds", BuildingUse::Habit::care}});

/// `residential`, and then those of `building_uses`.
[[nodiscard]] std::vector<std::string> building_names();

}  // namespace thermocline
