#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/scenario/measured.hpp"
#include "models/controls/control.hpp"
#include "models/delivery/circulation.hpp"
#include "models/delivery/delivery.hpp"
#include "models/demand/demand.hpp"
#include "models/finding.hpp"
#include "models/hygiene/hygiene.hpp"
#include "models/routes/via.hpp"
#include "models/sources/source.hpp"
#include "models/tank/tank.hpp"
#include "models/tariff.hpp"
#include "models/water.hpp"

namespace thermocline {

struct Heater {
  std::string name;
  Source source;
  Via via;  ///< unused without a tank
  Control control;
  std::optional<Tariff> tariff = {};
};

/// A prescribed flow through the tank.
struct Stream {
  std::string name;
  Inlet enters;
  double leaves = 1;
  Signal flow;
  Signal temperature;
  std::size_t leaves_tank = 0;
};

struct Requirement {
  /// What a tap that states no temperature is taken to need, if there is no setpoint either.
  static constexpr double usual_tap_temperature = 40;

  std::optional<Signal> setpoint;  ///< without one, the hottest open tap's temperature
  double tolerance = 0.05;         ///< K
  /// The share of days on which a recommended size must hold; without one, 99 % for random draws and else all.
  std::optional<double> reliability = {};
  std::optional<Hygiene> hygiene = {};
  bool by_month = false;  ///< the reliability must hold in the worst month, and not only over the year
};

/// CVODE's family of formulas.
enum class Method { adams, bdf };

struct Simulation {
  double duration = 0;
  double output_step = units::minute;
  Method method = Method::adams;
  double step_error = 1e-4;  ///< CVODE's tolerance for each step, K
};

/// Everything that one run needs: plain, checked values in SI. `read_scenario` makes one from a file.
struct Scenario {
  std::string name;
  Water water;
  Signal cold_water = 10.0;
  Signal ambient = 20.0;
  std::optional<Tank> tank;  ///< absent for instantaneous heating, and where there are several
  std::vector<Heater> heaters;
  std::vector<Stream> streams;
  Demand demand;
  Delivery delivery;
  double distribution_loss = 0;  ///< as a share of the heat that reaches the taps
  std::optional<Circulation> circulation;
  Requirement require;
  Simulation simulation;

  std::string start;                  ///< the date and time of time zero, if the scenario or a series gives them
  double start_time_of_week = 0;      ///< of time zero, since a Monday's midnight
  std::vector<std::string> warnings;  ///< about the input
  double longest_period = 0;          ///< after which a schedule or a series repeats
  /// In place of `tank`, where there are several. Those in series stand in order from the mains to the taps.
  std::vector<Tank> tanks = {};
  /// What a central mixing valve, an exchanger or a coil's valve sends to the taps and the circulation.
  std::optional<Signal> delivery_temperature = {};
  std::shared_ptr<const Measured> measured = {};  ///< often null
  std::vector<Finding> findings = {};             ///< the warnings, with their quantities
  int start_day_of_year = 0;                      ///< from 0

  /// All the plant's tanks, whichever member has them.
  [[nodiscard]] std::span<const Tank> stores() const { return tank ? std::span(&*tank, 1) : std::span(tanks); }
  [[nodiscard]] std::span<Tank> stores() { return tank ? std::span(&*tank, 1) : std::span(tanks); }
  [[nodiscard]] bool has_store() const { return !stores().empty(); }
  [[nodiscard]] bool has_inline_heater() const;
  /// Of all of them, m³.
  [[nodiscard]] double volume() const;
  /// Those of the heaters and of the delivery.
  [[nodiscard]] std::vector<Coil> coils() const;
  /// Of the tanks: "ideal", "ordinary", or "mixed" if they differ. Empty if there is none.
  [[nodiscard]] std::string construction() const;
  /// Whether a tank holds drinking water.
  [[nodiscard]] bool is_potable(const Tank& store) const {
    return store.role != Role::buffer && stores_drinking_water(delivery);
  }
  /// The most that the taps are ever to get; −∞ if nothing says.
  [[nodiscard]] double highest_setpoint() const;
};

}  // namespace thermocline
