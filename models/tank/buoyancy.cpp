#include "models/tank/buoyancy.hpp"

#include <algorithm>
#include <numeric>

#include "models/numerics/node_array.hpp"

namespace thermocline {

void mix(std::span<double> temperature) {
  const double sum = std::accumulate(temperature.begin(), temperature.end(), 0.0);
  std::fill(temperature.begin(), temperature.end(), sum / static_cast<double>(temperature.size()));
}

THERMOCLINE_VECTORISED
void remove_inversions(std::span<double> temperature) {
  constexpr double rounding = 1e-12;  // K; less is noise in a uniform layer
  const std::size_t nodes = temperature.size();
  for (std::size_t last = 1; last < nodes; ++last) {
    if (temperature[last] >= temperature[last - 1] - rounding) continue;
    std::size_t first = last;
    double sum = temperature[last++];
    double count = 1;
    for (bool grew = true; grew;) {
      for (; first > 0 && temperature[first - 1] * count > sum; ++count) sum += temperature[--first];
      const std::size_t reached = last;
      for (; last < nodes && temperature[last] * count < sum; ++count) sum += temperature[last++];
      grew = last != reached;
    }
    std::fill(temperature.data() + first, temperature.data() + last, sum / count);
  }
}

}  // namespace thermocline
