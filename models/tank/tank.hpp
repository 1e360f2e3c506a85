#pragma once

#include <cstddef>
#include <optional>
#include <variant>
#include <vector>

#include "models/tank/geometry.hpp"

namespace thermocline {

inline constexpr std::size_t max_nodes = 1000;

enum class Advection { limited, upwind };

/// Inflows add no mixing of their own.
struct NoMixing {};

/// A share of the volume around an inlet is fully mixed while water enters from outside.
struct MixedZone {
  double share = 0;
};

/// Inflows mix as their momentum and buoyancy make them. The constants are fitted to ten runs of a laboratory tank,
/// by `validation/run fit`.
struct JetMixing {
  double reach = 0.284;        ///< of the jet above and below its axis, in tank diameters
  double entrainment = 0.291;  ///< by the jet, in inflows for each inlet diameter that it crosses
  double richardson = 0.0268;  ///< the Richardson number that halves that entrainment
  double plume = 1.79;         ///< entrainment by the plume, in inflows for each inlet diameter that it travels
  double withdrawal = 7.21;    ///< reach of an outlet above and below itself, in (Q²/g)^(1/5)
};

using InletMixing = std::variant<JetMixing, NoMixing, MixedZone>;

enum class InletType { pipe, baffle, diffuser };

/// Where water enters the tank. All heights in a design are shares of the inner height.
struct Inlet {
  double height = 0;
  std::optional<double> diameter = {};  ///< of its pipe; without one it follows the tank's volume
  InletType type = InletType::pipe;
};

/// A point of the starting profile. The profile is linear between points; two at one height make a jump.
struct Layer {
  double height;
  double temperature;
};

struct Wall {
  double thickness = 0;
  double conductivity = 0;
};

/// A store as its designer describes it.
struct Tank {
  Shape shape;
  std::size_t nodes = 50;
  Advection advection = Advection::limited;
  InletMixing inlet_mixing;
  double ua = 0;  ///< envelope loss, W/K
  Wall wall;
  Inlet inlet;        ///< cold water, or the return of a delivery exchanger
  double outlet = 1;  ///< to the taps
  std::vector<Layer> initial{{0, 60}};
};

}  // namespace thermocline
