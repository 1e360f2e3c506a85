#pragma once

#include <array>
#include <string_view>

#include "models/tank/tank.hpp"

/// What materials and measured tanks give as defaults. `validation/run fit` finds the fitted ones.
namespace thermocline {

struct Material {
  std::string_view name;
  double conductivity;
  double density;
  double specific_heat;
};

/// Usual handbook values; the plastic is polypropylene.
inline constexpr std::array<Material, 4> materials{{{"steel", 50, 7800, 450},
                                                    {"stainless-steel", 17, 7900, 500},
                                                    {"copper", 380, 8900, 380},
                                                    {"plastic", 0.22, 910, 1800}}};

/// Fitted to the laboratory tank, like `jet`, but with eddies round the plume.
inline constexpr JetMixing stirring_jet{
    .reach = 0.338, .entrainment = 0.6, .richardson = 0.0041, .plume = 1.34, .withdrawal = 7.14, .stirring = 0.0832};

/// Fitted to four commercial tanks, together with the two figures below. None of them has an outlet in its wall.
inline constexpr JetMixing wide_jet{.reach = 0.348, .entrainment = 0.7, .richardson = 0.109, .plume = 0.332};
/// Of steel, in m. It stands for all of a tank's metal, with flanges and fittings.
inline constexpr double ordinary_wall = 0.00325;
/// As a share of the height.
inline constexpr double ordinary_inlet = 0.103;

/// The volumes of the tanks that these constants were fitted on, m³.
inline constexpr double smallest_fitted = 0.17;
inline constexpr double largest_fitted = 0.267;

}  // namespace thermocline
