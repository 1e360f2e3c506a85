#include "models/water.hpp"

#include <array>
#include <cmath>

#include "models/numerics/interpolation.hpp"

namespace thermocline {
namespace {

using Column = std::array<double, 11>;

constexpr Column temperatures{0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100};
constexpr Column densities{999.89, 999.75, 998.25, 995.69, 992.26, 988.08, 983.24, 977.81, 971.83, 965.35, 958.40};
constexpr Column heats{4218.9, 4194.8, 4183.7, 4179.6, 4179.2, 4181.1, 4184.7, 4189.9, 4196.5, 4205.0, 4215.4};
constexpr Column conductivities{0.5558, 0.5788, 0.5981, 0.6144, 0.6285, 0.6407, 0.6511, 0.6598, 0.6670, 0.6728, 0.6773};
constexpr Column millipascal_seconds{1.7909, 1.3058, 1.0016, 0.7972, 0.6527, 0.5465,
                                     0.4661, 0.4036, 0.3541, 0.3142, 0.2816};

}  // namespace

Water water_at(double temperature) {
  const Between place = locate(temperatures, temperature);
  const auto read = [&](const Column& column) { return place.blend(column[place.lower], column[place.upper]); };
  return {read(densities), read(heats), read(conductivities)};
}

double water_viscosity(double temperature) {
  // Its reciprocal is nearly linear in temperature.
  const Between place = locate(temperatures, temperature);
  return 1e-3 / place.blend(1 / millipascal_seconds[place.lower], 1 / millipascal_seconds[place.upper]);
}

}  // namespace thermocline
