#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "models/tank/geometry.hpp"

namespace thermocline {

inline constexpr std::size_t max_nodes = 1000;
inline constexpr std::size_t max_tanks = 20;

enum class Advection { limited, upwind };

/// Inflows add no mixing of their own.
struct NoMixing {};

/// A share of the volume around an inlet is fully mixed while water enters from outside.
struct MixedZone {
  double share = 0;
};

/// Inflows mix as their momentum and buoyancy make them. The defaults are those of `inlet_mixing: jet`, which stored
/// scenarios rely on: another fit takes another name, in `construction.hpp`.
struct JetMixing {
  double reach = 0.284;        ///< of the jet above and below its axis, in tank diameters
  double entrainment = 0.291;  ///< by the jet, in inflows for each inlet diameter that it crosses
  double richardson = 0.0268;  ///< the Richardson number that halves that entrainment
  double plume = 1.79;         ///< entrainment by the plume, in inflows for each inlet diameter that it travels
  double withdrawal = 7.21;    ///< reach of an outlet above and below itself, in (Q²/g)^(1/5)
  double stirring = 0;         ///< the length of the eddies round the plume, in tank diameters
};

using InletMixing = std::variant<JetMixing, NoMixing, MixedZone>;

/// The first three enter from the side. A dip tube and a pipe from above point down, and one from below points up.
enum class InletType { pipe, baffle, diffuser, dip_tube, from_below, from_above };

/// Where water enters the tank. All heights in a design are shares of the inner height.
struct Inlet {
  double height = 0;
  std::optional<double> diameter = {};  ///< of its pipe; without one it follows the tank's volume
  InletType type = InletType::pipe;
  std::size_t tank = 0;  ///< its place among the plant's tanks
};

/// A point of the starting profile. The profile is linear between points; two at one height make a jump.
struct Layer {
  double height;
  double temperature;
};

struct Wall {
  double thickness = 0;
  double conductivity = 0;
  double density = 0;  ///< without one, the wall holds no heat
  double specific_heat = 0;
  std::optional<double> heat_capacity = {};  ///< of the whole wall, in place of the two above, J/K
  /// Between the water and the wall, W/(m² K): natural convection, across some 10 K.
  double film = 500;
};

/// Which defaults a tank was given for its wall and its inlet. It has no effect of its own.
enum class Construction { ideal, ordinary };

[[nodiscard]] constexpr std::string_view name_of(Construction construction) {
  return construction == Construction::ideal ? "ideal" : "ordinary";
}

/// A height in one of the plant's tanks.
struct Place {
  double height = 0;
  std::size_t tank = 0;

  /// Along the series, and then upwards.
  bool operator<(const Place& other) const { return tank != other.tank ? tank < other.tank : height < other.height; }
};

/// Where a tank stands in the plant.
enum class Role {
  series,  ///< on the way from the mains to the taps
  loop,    ///< in the circulation's return, beside the series
  buffer,  ///< apart: it holds heating water
};

/// A tank that stands in another's water, between two of that one's heights.
struct Immersion {
  std::size_t tank = 0;
  double from = 0;
  double to = 1;
  double ua = 0;  ///< of the wall between the two, W/K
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
  std::string name = "tank";
  /// Equal tanks in parallel, which share every flow and all heat evenly. `shape` and `ua` are those of each.
  std::size_t count = 1;
  Role role = Role::series;
  std::optional<Immersion> inside = {};
  Construction construction = Construction::ideal;

  [[nodiscard]] double total_volume() const { return shape.volume * static_cast<double>(count); }
};

/// Whether water that leaves one tank for the other can find its way back.
[[nodiscard]] inline bool are_joined(std::span<const Tank> tanks, std::size_t a, std::size_t b) {
  return a == b || (tanks[a].role == Role::series && tanks[b].role == Role::series);
}

/// The places of the first and the last tank in series.
[[nodiscard]] inline std::pair<std::size_t, std::size_t> series_ends(std::span<const Tank> tanks) {
  std::optional<std::size_t> first;
  std::size_t last = 0;
  for (std::size_t i = 0; i < tanks.size(); ++i) {
    if (tanks[i].role != Role::series) continue;
    first = first.value_or(i);
    last = i;
  }
  return {first.value_or(0), last};
}

}  // namespace thermocline
