#include "engine/questions/sweep/sampling.hpp"

#include <algorithm>
#include <boost/random/sobol.hpp>
#include <set>

#include "models/numerics/random.hpp"

namespace thermocline {
namespace {

/// Boost's sequence leaves out the origin, without which the first 2ⁿ points are not evenly spread.
/// The seed flips the same bits in every point, which keeps them so.
void fill_sobol(std::vector<std::vector<double>>& cube, std::uint64_t seed) {
  boost::random::sobol sequence(cube.size());
  for (std::size_t point = 0; point < cube.front().size(); ++point) {
    for (std::size_t dimension = 0; dimension < cube.size(); ++dimension) {
      const std::uint64_t bits = (point == 0 ? 0 : sequence()) ^ Random(seed, dimension).bits();
      cube[dimension][point] = static_cast<double>(bits >> 11U) * 0x1p-53;
    }
  }
}

}  // namespace

std::vector<std::vector<double>> sample_cube(Sampling sampling, std::size_t dimensions, std::size_t count,
                                             std::uint64_t seed) {
  std::vector<std::vector<double>> cube(dimensions, std::vector<double>(count));
  if (sampling == Sampling::sobol) {
    fill_sobol(cube, seed);
    return cube;
  }
  for (std::size_t dimension = 0; dimension < dimensions; ++dimension) {
    Random random(seed, dimension);
    std::vector<double>& points = cube[dimension];
    for (std::size_t i = 0; i < count; ++i) {
      points[i] = random.uniform();
      if (sampling == Sampling::random) continue;
      points[i] = (static_cast<double>(i) + points[i]) / static_cast<double>(count);
      std::swap(points[i], points[random.below(i + 1)]);
    }
  }
  return cube;
}

std::vector<std::size_t> sample_indices(std::size_t total, std::size_t count, std::uint64_t seed) {
  Random random(seed);
  std::set<std::size_t> chosen;
  for (std::size_t top = total - std::min(count, total); top < total; ++top) {  // Floyd's method
    if (!chosen.insert(random.below(top + 1)).second) chosen.insert(top);
  }
  return {chosen.begin(), chosen.end()};
}

}  // namespace thermocline
