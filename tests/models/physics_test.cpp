#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/exchangers/coil.hpp"
#include "models/exchangers/plate.hpp"
#include "models/kernels/kernels.hpp"
#include "models/numerics/random.hpp"
#include "models/sources/heat_pump.hpp"
#include "models/tank/envelope.hpp"
#include "models/tank/grid.hpp"
#include "models/water_expansion.hpp"

namespace thermocline {
namespace {

TEST(Water, MatchesIapwsBetweenItsRows) {
  EXPECT_NEAR(water_at(25).density, 997.09, 0.15);
  EXPECT_NEAR(water_at(25).specific_heat, 4181.0, 1);
  EXPECT_NEAR(water_at(55).conductivity, 0.6461, 5e-4);
  EXPECT_NEAR(water_viscosity(25), 0.8900e-3, 0.003e-3);
  EXPECT_NEAR(expansion_at(55.0), 4.912e-4, 1e-5);
}

TEST(Geometry, CylinderHasItsTextbookMeasures) {
  const Geometry upright({.volume = M_PI / 2, .measure = 2});
  EXPECT_NEAR(upright.diameter(), 1, 1e-12);
  EXPECT_NEAR(upright.surface(), 2.5 * M_PI, 1e-12);
  const Geometry lying({.volume = M_PI / 2, .orientation = Orientation::horizontal, .measure = 2});
  EXPECT_NEAR(lying.height(), 1, 1e-12);
  EXPECT_NEAR(lying.surface(), 2.5 * M_PI, 1e-12);
  EXPECT_NEAR(lying.cut(0.25).volume_below, 2 * (M_PI / 12 - std::sqrt(3.0) / 16), 1e-12);
  EXPECT_NEAR(lying.cut(0.5).area, 2, 1e-12);
}

TEST(Geometry, DishedHeadsAreKloepperHeads) {
  // Such a head is 0.1938 D deep, and holds 0.099 D³; the laboratory tank has 267 l at 0.543 by 1.225 m.
  const Geometry tank({.volume = 0.267, .heads = Heads::dished, .fixed = Proportion::height, .measure = 1.225});
  EXPECT_NEAR(tank.diameter(), 0.543, 0.001);
  EXPECT_NEAR(tank.cut(0.1938 * tank.diameter()).volume_below / std::pow(tank.diameter(), 3), 0.099, 2e-4);
  const Geometry lying({.volume = 0.267,
                        .orientation = Orientation::horizontal,
                        .heads = Heads::dished,
                        .fixed = Proportion::diameter,
                        .measure = tank.diameter()});
  EXPECT_NEAR(lying.length(), 1.225, 1e-9);
  EXPECT_NEAR(lying.surface() / tank.surface(), 1, 1e-9);
  EXPECT_NEAR(lying.level_of(0.267 / 2), tank.diameter() / 2, 1e-9);
}

TEST(Envelope, FollowsTheLabelAndTheSlab) {
  EXPECT_NEAR(class_standing_loss(LossClass::c, 1), 148.7, 0.05);
  EXPECT_NEAR(class_standing_loss(LossClass::a_plus, 0.1), 5.5 + 3.16 * 6.3096, 0.005);
  const Geometry huge({.volume = 1e6});
  EXPECT_NEAR(insulation_ua(huge, 0.1, 0.04) / huge.surface(), 1 / (0.1 / 0.04 + 1 / 8.0), 0.002);
}

TEST(Grid, SpreadsLossByAreaAndAveragesALayeredStart) {
  const Grid grid({.shape = {.volume = M_PI / 2, .measure = 2}, .nodes = 4, .ua = 10}, {});
  EXPECT_NEAR(grid.loss[0], 3, 1e-12);
  EXPECT_NEAR(grid.loss[1], 2, 1e-12);
  EXPECT_NEAR(grid.loss[3], 3, 1e-12);
  const std::vector<double> start = grid.temperatures({{0.125, 10}, {0.125, 20}, {0.5, 20}, {1, 60}});
  const std::vector<double> expected{15, 20, 30, 50};
  for (std::size_t i = 0; i < 4; ++i) EXPECT_NEAR(start[i], expected[i], 1e-9);
}

TEST(Buoyancy, GivesTheNearestRisingProfile) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const std::size_t n = 1 + random.below(45);
    std::vector<double> sums{0};
    NodeArray nodes(n);
    double level = 0;
    for (std::size_t i = 0; i < n; ++i) {
      if (random.uniform() < (trial % 2 == 0 ? 1 : 0.1)) level = 60 * random.uniform() - 5;
      nodes[i] = level;
      sums.push_back(sums.back() + level);
    }
    kernels().remove_inversions(nodes.data(), n, 0);
    // The isotonic regression is the largest, over all starts below, of the least mean to any end above.
    for (std::size_t i = 0; i < n; ++i) {
      double expected = -infinity;
      for (std::size_t first = 0; first <= i; ++first) {
        double least = infinity;
        for (std::size_t last = i + 1; last <= n; ++last)
          least = std::min(least, (sums[last] - sums[first]) / static_cast<double>(last - first));
        expected = std::max(expected, least);
      }
      ASSERT_NEAR(nodes[i], expected, 1e-9) << "trial " << trial << ", node " << i;
    }
  }
}

TEST(Plate, MatchesTheCounterFlowClosedForm) {
  for (const double ntu : {0.1, 1.0, 5.0}) {
    for (const double ratio : {0.1, 0.5, 0.9}) {
      const double decay = std::exp(-ntu * (1 - ratio));
      EXPECT_NEAR(counterflow_conductance(100 * ntu, 100, 100 / ratio), 100 * (1 - decay) / (1 - ratio * decay), 1e-10);
      EXPECT_NEAR(counterflow_conductance(100 * ntu, 100 / ratio, 100), 100 * (1 - decay) / (1 - ratio * decay), 1e-10);
    }
    for (const double other : {100.0, 100 + 1e-11})
      EXPECT_NEAR(counterflow_conductance(100 * ntu, 100, other), 100 * ntu / (1 + ntu), 1e-9);
  }
}

TEST(Plate, UaFollowsTheFlows) {
  const PlateExchanger plate = PlateExchanger::from_rating({40000, 60, 20, 10, 50});
  EXPECT_NEAR(plate.ua, 4000, 1e-9);
  EXPECT_NEAR(plate.ua_at(500, 500), 4000 * std::pow(0.5, 0.7), 1e-9);
  EXPECT_NEAR(plate.primary_rate_for(800, 1000, 5000), 1000, 1e-3);
}

TEST(Coil, TubeMatchesTheCorrelationsWorkedForwards) {
  // A 25 mm tube whose surface is 20 K above water at 50 °C, with 0.25 l/s in its 23 mm bore.
  const double nu = 0.5465e-3 / 988.08;
  const double prandtl = 0.5465e-3 * 4181.1 / 0.6407;
  const double rayleigh = 9.81 * 4.578e-4 * 20 * std::pow(0.025, 3) * prandtl / (nu * nu);
  const double outer = std::pow(
      0.6 + 0.387 * std::pow(rayleigh, 1.0 / 6) / std::pow(1 + std::pow(0.559 / prandtl, 9.0 / 16), 8.0 / 27), 2);
  const double reynolds = 4 * 0.25e-3 / (M_PI * 0.023 * nu);
  const double friction = std::pow(0.79 * std::log(reynolds) - 1.64, -2) / 8;
  const double inner =
      friction * (reynolds - 1000) * prandtl / (1 + 12.7 * std::sqrt(friction) * (std::pow(prandtl, 2.0 / 3) - 1));
  const double per_nusselt = M_PI * 10 * 0.6407;
  const double expected =
      1 / (1 / (outer * per_nusselt) + 1 / (inner * per_nusselt) + std::log(25.0 / 23) / (2 * M_PI * 10 * 16));
  EXPECT_NEAR(tube_ua({10, 0.025, 0.001, 16}, 0.25e-3, outer * per_nusselt * 20, 50) / expected, 1, 0.003);
}

TEST(Coil, TubeNeverCoolsAFasterFlowFurther) {
  double slower = infinity;
  for (int litres_per_hour = 5; litres_per_hour < 2000; litres_per_hour += 5) {
    const double flow = litres_per_hour * units::litre_per_hour;
    const double transfer_units = tube_ua({10, 0.022, 0.001, 16}, flow, 2000, 50) / flow;
    EXPECT_LT(transfer_units, slower) << litres_per_hour;
    slower = transfer_units;
  }
}

TEST(HeatPump, CarnotFractionAndMapDependOnBothTemperatures) {
  const HeatPump carnot{{}, CarnotFraction{0.5, TemperaturePair{5, 55}}};
  EXPECT_NEAR(carnot.cop(5, 55), 0.5 * 328.15 / 50, 1e-12);
  EXPECT_NEAR(carnot.capacity({.power = 6000, .reservoir = -5}, 55), 5000, 1e-9);
  const HeatPump mapped{{}, PerformanceMap{{0, 10}, {30, 50}, {4000, 3000, 6000, 5000}, {4, 2, 5, 3}}};
  EXPECT_NEAR(mapped.cop(2.5, 45), 2.75, 1e-12);
  EXPECT_NEAR(mapped.capacity({.reservoir = 2.5}, 45), 3750, 1e-9);
}

}  // namespace
}  // namespace thermocline
