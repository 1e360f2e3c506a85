#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/scenario/scenario.hpp"

namespace thermocline {

/// A value of a running plant that can be turned to a constant without reading the scenario again.
struct Dial {
  /// The first four belong to a heater. `other` stands for a key that may change, and is no dial.
  enum class Kind { on_below, off_above, power, on_off, cold_water, ambient, draw_flow, draw_temperature, other };

  Kind kind = Kind::other;
  std::size_t heater = 0;

  /// Throws `InputError` if the path names nothing that may change during a run.
  [[nodiscard]] static Dial at(std::string_view path, const Scenario& scenario);

  [[nodiscard]] bool is_threshold() const { return kind == Kind::on_below || kind == Kind::off_above; }
  /// Whether a scenario's file could say it too.
  [[nodiscard]] bool is_key() const {
    return kind != Kind::on_off && kind != Kind::draw_flow && kind != Kind::draw_temperature;
  }
  bool operator==(const Dial&) const = default;
  bool operator<(const Dial& other) const { return kind != other.kind ? kind < other.kind : heater < other.heater; }
};

/// The dials that have been turned, in SI. A switch is 1 for on and 0 for off.
using Dials = std::map<Dial, double>;

/// The path of a thermostat's threshold in a scenario.
[[nodiscard]] std::string threshold_path(Dial dial);

/// A scenario as it was read, before any dial is turned.
struct WrittenPlant {
  std::string yaml;  ///< with the defaults of its tanks, its water and its calendar, which are to stay
  Scenario scenario;
  std::vector<Dial> left_out;  ///< each follows its thermostat's other threshold
  bool loop_is_in_room = false;
  std::vector<bool> flow_follows_power = {};  ///< for each heater

  /// Turns a dial in `dials`. False if it takes a reader to make sense of the value, or to say what is wrong with it.
  /// For a dial that is no key, that is an `InputError`.
  [[nodiscard]] bool turn(Dial dial, std::string_view path, std::string_view value, Dials& dials) const;
  /// Whether a turned dial agrees with the rest, so that no reader need look.
  [[nodiscard]] bool fits(Dial dial, const Dials& dials) const;

  /// Gives `live` the values that depend on one dial, and hands each signal that it sets to `changed`.
  void show(Dial dial, const Dials& dials, Scenario& live, const std::function<void(const Signal&)>& changed) const;
  [[nodiscard]] Scenario with(const Dials& dials) const;
  /// Whether `live` lacks the kind of tap that the dials ask for.
  [[nodiscard]] bool needs_new_tap(const Dials& dials, const Scenario& live) const;

 private:
  [[nodiscard]] std::pair<Signal, Signal> thresholds(std::size_t heater, const Dials& dials) const;
};

}  // namespace thermocline
