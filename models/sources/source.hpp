#pragma once

#include <variant>

#include "models/signal.hpp"
#include "models/sources/boiler.hpp"
#include "models/sources/buffer.hpp"
#include "models/sources/collector.hpp"
#include "models/sources/district_heating.hpp"
#include "models/sources/heat_pump.hpp"
#include "models/sources/micro_booster.hpp"

namespace thermocline {

using Conversion = std::variant<Boiler, HeatPump, MicroBooster, DistrictHeating, FromBuffer, Collector>;

/// Where heat comes from, whatever its route into the tank.
struct Source {
  Conversion conversion;
  Signal power = infinity;   ///< the most heat that it gives, W
  Signal supply = infinity;  ///< the highest temperature that it gives
  Signal reservoir = 0.0;    ///< the temperature of the air, brine or network water from which a heat pump lifts
  double min_run = 0;
  double min_rest = 0;
  double lag = 0;        ///< from its start to its first heat, s
  double min_power = 0;  ///< it stops rather than give less, W

  // The traits of its kind, as `BasicConversion` explains them.
  [[nodiscard]] bool uses_network() const;
  [[nodiscard]] bool has_cop() const;
  [[nodiscard]] bool has_valve() const;
  [[nodiscard]] bool is_on_demand() const;
  [[nodiscard]] bool has_own_power() const;
  [[nodiscard]] bool is_immersed() const;
  /// The most heat that it gives under any conditions, W.
  [[nodiscard]] double highest_power() const;
  /// Null for any other source.
  [[nodiscard]] const Collector* collector() const { return std::get_if<Collector>(&conversion); }
  /// Whether it only moves heat within the plant.
  [[nodiscard]] bool is_buffer() const { return std::holds_alternative<FromBuffer>(conversion); }
};

/// A source under the conditions of one moment.
struct ActiveSource {
  const Conversion* conversion = nullptr;
  Conditions now;

  /// Takes on new conditions, as far as the source can follow them.
  void meet(const Conditions& conditions) {
    now = conditions;
    now.supply = std::visit([&](const auto& kind) { return kind.highest_supply(now); }, *conversion);
  }
  [[nodiscard]] bool is_available() const {
    return std::visit([&](const auto& kind) { return kind.is_available(now); }, *conversion);
  }
  [[nodiscard]] double capacity(double sink) const {
    return std::visit([&](const auto& kind) { return kind.capacity(now, sink); }, *conversion);
  }
  [[nodiscard]] Consumption consumption(const Duty& duty) const {
    return std::visit([&](const auto& kind) { return kind.consumption(now, duty); }, *conversion);
  }

  [[nodiscard]] bool is_a_flow() const {
    return std::visit([](const auto& kind) { return kind.is_a_flow; }, *conversion);
  }

  [[nodiscard]] bool has_valve() const {
    return std::visit([](const auto& kind) { return kind.has_valve; }, *conversion);
  }
  [[nodiscard]] bool has_cop() const {
    return std::visit([](const auto& kind) { return kind.has_cop; }, *conversion);
  }
  /// Heats a flow as far as the capacity and the highest supply temperature allow.
  [[nodiscard]] Duty serve(const Uptake& uptake) const;
  /// The largest flow, in W/K, that it can heat from `cold` to `hot`.
  [[nodiscard]] double rate_heated(double cold, double hot) const;
};

}  // namespace thermocline
