#include "models/demand/building_uses.hpp"

namespace thermocline {
namespace {

/// From, until, and the share of the day's volume, in hours and per cent.
Signal shape_of(std::initializer_list<std::array<double, 3>> periods) {
  std::vector<Pulse> pulses;
  for (const auto& [from, until, share] : periods)
    pulses.push_back({from * units::hour, (until - from) * units::hour, share / (until - from)});
  return Signal::from_pulses(pulses, units::day);
}

}  // namespace

Households BuildingUse::households(double size) const {
  Households all{.flats = size, .daily_volume = litres * units::litre, .day_shape = {}, .weekend = 1};
  if (habit == Habit::lodging) {
    all.day_shape = shape_of({{6, 9, 45}, {9, 17, 15}, {17, 23, 40}});
    all.kind_shares = {0.1, 0.1, 0.1, 0.7};
  } else if (habit == Habit::care) {
    all.day_shape = shape_of({{0, 6, 3}, {6, 11, 50}, {11, 17, 22}, {17, 21, 22}, {21, 24, 3}});
    all.kind_shares = {0.15, 0.3, 0.15, 0.4};
  } else if (habit == Habit::sport) {
    all.day_shape = shape_of({{9, 17, 30}, {17, 22, 70}});
    all.kind_shares = {0.05, 0, 0, 0.95};
  } else {
    all.day_shape = shape_of({{8, 11, 25}, {11, 14, 50}, {14, 17, 25}});
    all.kind_shares = {0.6, 0.4, 0, 0};
    all.weekend = 0;
  }
  return all;
}

RandomBuilding BuildingUse::varying(const Households& steady) const {
  RandomBuilding building = day_by_day(steady);
  building.population.peak_doubt = 0.15;
  building.population.variation_doubt = 0.25;
  Habits& habits = building.population.kinds.front();
  habits.drift = 0.1;
  habits.daily = 0.15;
  habits.hourly = 0.25;
  if (habit != Habit::lodging) return building;
  // Per mille, in three Oslo hotels (Sørensen et al., doi:10.17632/m3xy22pf4j.2), whose days vary by 17 to 32 %.
  habits.weekday = {13, 6, 2, 2, 4, 16, 86, 156, 98, 49, 43, 34, 30, 30, 31, 29, 28, 43, 60, 45, 42, 54, 55, 44};
  habits.weekend = {24, 14, 7, 5, 6, 11, 37, 99, 138, 97, 64, 54, 37, 35, 34, 33, 31, 38, 47, 38, 37, 42, 43, 35};
  normalise(habits);
  habits.drift = 0.15;
  habits.daily = 0.18;
  return building;
}

std::vector<std::string> building_names() {
  std::vector<std::string> names{"residential"};
  for (const BuildingUse& use : building_uses) names.emplace_back(use.name);
  return names;
}

}  // namespace thermocline
