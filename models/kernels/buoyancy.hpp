#pragma once

#include "models/kernels/pack.hpp"

/// Buoyancy is the projection onto the nearest profile that rises with height: pool adjacent violators.
/// The nodes have equal volumes, so a pool takes their plain mean, and holds the same heat.
namespace thermocline::simd {

/// Nodes from `first` up to, but not including, `last`, that are to be mixed.
struct Pool {
  std::size_t first;
  std::size_t last;
  double sum;
  double count;

  /// Takes in the warmer water below, which is in order already: whole registers while it can, then single nodes.
  [[gnu::always_inline]] void sink(const double* temperature) {
    while (first > 0 && temperature[first - 1] * count > sum) {
      if (first % width == 0) {
        const double wider = sum + simd::sum(load(temperature + first - width));
        if (temperature[first - width] * (count + as_double(width)) > wider) {
          take(first - width, last, wider, as_double(width));
          continue;
        }
      }
      take(first - 1, last, sum + temperature[first - 1], 1);
    }
  }

  /// Takes in the colder water above. False if there was none.
  [[gnu::always_inline]] bool rise(const double* temperature, std::size_t nodes) {
    const std::size_t before = last;
    while (last < nodes && temperature[last] * count < sum) {
      if (last % width == 0 && last + width <= nodes) {
        const Pack above = load(temperature + last);
        const double wider = sum + simd::sum(above);
        if (lanes_less(wider + Pack{}, above * (count + as_double(width))) == 0) {
          take(first, last + width, wider, as_double(width));
          continue;
        }
      }
      take(first, last + 1, sum + temperature[last], 1);
    }
    return last != before;
  }

  [[gnu::always_inline]] void take(std::size_t new_first, std::size_t new_last, double new_sum, double more) {
    *this = {new_first, new_last, new_sum, count + more};
  }

  /// Whole registers are written, as the next loop will read them so.
  [[gnu::always_inline]] void mix(double* temperature) const {
    const Pack mean = sum * (1 / count) + Pack{};
    std::size_t start = first - first % width;
    Pack mixed = lane_numbers >= as_double(first - start) ? mean : load(temperature + start);
    for (; start + width < last; start += width, mixed = mean) store(temperature + start, mixed);
    store(temperature + start, lane_numbers < as_double(last - start) ? mixed : load(temperature + start));
  }
};

/// The first node from `next` on that is colder than the one below it. Past the top, the padding may pass for one.
static inline std::size_t next_inversion(const double* temperature, std::size_t next, std::size_t nodes,
                                         double tolerance) {
  std::size_t start = next - next % width;
  unsigned wanted = ~0U << (next - start);
  for (Pack below = load(temperature + start - width); start < nodes; start += width, wanted = ~0U) {
    const Pack here = load(temperature + start);
    const unsigned inverted = lanes_less(here + tolerance, lower_neighbours(below, here)) & wanted;
    // Branches measure faster than counting bits: once they are predicted, the pool need not wait for the comparison.
    for (std::size_t lane = 0; inverted != 0; ++lane) {
      if ((inverted >> lane & 1) != 0) return start + lane;
    }
    below = here;
  }
  return nodes;
}

static inline void remove_inversions(double* temperature, std::size_t nodes, double tolerance) {
  for (std::size_t next = 1; next < nodes && (next = next_inversion(temperature, next, nodes, tolerance)) < nodes;) {
    Pool pool{next - 1, next + 1, temperature[next - 1] + temperature[next], 2};
    do {
      pool.sink(temperature);
    } while (pool.rise(temperature, nodes));
    pool.mix(temperature);
    next = pool.last;
  }
}

}  // namespace thermocline::simd
