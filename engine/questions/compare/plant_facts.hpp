#pragma once

#include "engine/input/document/field.hpp"
#include "engine/input/readers/read_scenario.hpp"
#include "models/sizing/rule.hpp"

namespace thermocline {

/// What a designer would know of a plant before sizing it, for the rules that have a place for it.
struct PlantFacts {
  /// The arguments must outlive it.
  PlantFacts(const ResolvedScenario& resolved, std::size_t heater, SeriesCache& cache);

  struct Envelope {
    double ua = 0;
    double area = 0;
  };
  /// Of all the tanks, as they would be at another total volume.
  [[nodiscard]] Envelope envelope_at(double volume) const;

  const ResolvedScenario* plant;
  const Heater* sized;
  SeriesCache* files;
  double hot = 0;        ///< the store's temperature
  double demand = 0;     ///< at the taps, as a mean, W
  double pipe_loss = 0;  ///< of circulation and distribution, as a mean, W
};

/// Of the water that a heater charges, in however many tanks, the share below its thermostat's sensor.
[[nodiscard]] double share_below_sensor(const Heater& heater, std::span<const Tank> tanks);

[[nodiscard]] bool takes(const Rule& rule, std::string_view input);

/// Fills in the inputs that neither `building` nor the rule's `own` entry gives. The store's loss is that at `volume`.
/// True if the rule has a place for that loss.
bool offer_plant_values(const Rule& rule, Field own, Field building, const PlantFacts& facts, double volume);

}  // namespace thermocline
