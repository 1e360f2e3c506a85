#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace thermocline {

enum class Sampling { random, latin_hypercube, sobol };

/// `count` points in the unit cube, as one vector for each dimension. A seed gives the same points everywhere.
[[nodiscard]] std::vector<std::vector<double>> sample_cube(Sampling sampling, std::size_t dimensions, std::size_t count,
                                                           std::uint64_t seed);

/// `count` different indices below `total`, in rising order.
[[nodiscard]] std::vector<std::size_t> sample_indices(std::size_t total, std::size_t count, std::uint64_t seed);

}  // namespace thermocline
