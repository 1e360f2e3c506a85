#pragma once

#include "models/kernels/kernels.hpp"
#include "models/tank/grid.hpp"
#include "models/tank/whirl.hpp"

/// What an inflow does by its momentum and its buoyancy, and what an outflow draws in.
///
/// The heat balance has already put the inflow into its port's node, and taken the outflow from the outlet's node.
/// These functions add the difference that mixing makes. They only move heat between nodes, each node moving towards
/// a temperature that is a mean of others, so they conserve energy and make no new extremes.
namespace thermocline {

/// Loads that touch many nodes: heat into each node in W, and flow up through its top in W/K.
struct Spread {
  double* heat;
  double* upflow;
};

struct Inflow {
  double rate;  ///< W/K
  double temperature;
};

/// The diameter, in m, of an inlet that states none: 20 mm, growing with the volume to 40 mm at 1,000 l.
[[nodiscard]] double usual_inlet_diameter(double volume);

/// The part of a port that the jet model needs.
[[nodiscard]] Nozzle make_nozzle(const JetMixing& model, const Inlet& inlet, const Grid& grid);

/// Across the tank the jet trades water with the layers near its height, as far as their stratification lets it. For a
/// flow that stands for an unsteady one, `peakiness` is the mean square flow of its water over its own square.
[[nodiscard]] inline JetTrade jet_of(const Port& port, double peakiness, Inflow inflow) {
  const Nozzle& nozzle = port.nozzle;
  const double lift = nozzle.lift_per_square_rate * peakiness * inflow.rate * inflow.rate + 1e-300;
  return {nozzle.reach.first,
          nozzle.reach.last,
          nozzle.entrainment.data(),
          nozzle.distance.data(),
          nozzle.is_axial,
          static_cast<double>(static_cast<int>(port.node)),
          lift,
          inflow.rate,
          inflow.temperature};
}

struct Plume {
  double growth;    ///< of its flow, at the most, W/K
  double stirring;  ///< the most that its eddies add to any node's exchange, W/K
  std::size_t end;  ///< the furthest node that it reaches
};

/// The mixed inflow rises or sinks, takes in the water that it passes, and stops at its own level.
Plume follow_plume(const Grid& grid, const Port& port, const double* temperature, Inflow inflow, Spread spread,
                   PlumePath& path);

/// An outlet in the wall draws from a layer above and below itself. One in the lid or the floor has no such room.
void widen_outflow(const JetMixing& model, const Grid& grid, const Drain& drain, const double* temperature, double rate,
                   Spread spread);

}  // namespace thermocline
