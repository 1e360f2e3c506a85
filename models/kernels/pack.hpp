#pragma once

#include <cstddef>

/// One vector register of doubles, as wide as the instruction set that this file is compiled for allows.
/// Arithmetic, comparisons and `?:` work on each lane, and `lanes_less` has a bit for each. Everything here is
/// `static`: no two builds may share it.
namespace thermocline::simd {

#if defined(__AVX512F__)
static constexpr std::size_t width = 8;
#elif defined(__AVX2__)
static constexpr std::size_t width = 4;
#else
static constexpr std::size_t width = 2;
#endif

using Pack [[gnu::vector_size(width * sizeof(double))]] = double;

static inline Pack load(const double* from) {
  Pack pack;
  __builtin_memcpy(&pack, from, sizeof pack);
  return pack;
}

static inline void store(double* to, Pack pack) { __builtin_memcpy(to, &pack, sizeof pack); }

static inline double larger(double a, double b) { return a > b ? a : b; }

#if defined(__AVX512F__)
static constexpr Pack lane_numbers{0, 1, 2, 3, 4, 5, 6, 7};
static inline Pack lower_neighbours(Pack below, Pack here) {
  return __builtin_shufflevector(below, here, 7, 8, 9, 10, 11, 12, 13, 14);
}
static inline Pack upper_neighbours(Pack here, Pack above) {
  return __builtin_shufflevector(here, above, 1, 2, 3, 4, 5, 6, 7, 8);
}
static inline unsigned lanes_less(Pack a, Pack b) { return __builtin_ia32_cmppd512_mask(a, b, 1, 0xFF, 4); }
static inline double sum(Pack pack) {
  const auto half = __builtin_shufflevector(pack, pack, 0, 1, 2, 3) + __builtin_shufflevector(pack, pack, 4, 5, 6, 7);
  return (half[0] + half[2]) + (half[1] + half[3]);
}
static inline double greatest(Pack pack) {
  const auto low = __builtin_shufflevector(pack, pack, 0, 1, 2, 3);
  const auto high = __builtin_shufflevector(pack, pack, 4, 5, 6, 7);
  const auto half = low > high ? low : high;
  return larger(larger(half[0], half[2]), larger(half[1], half[3]));
}
#elif defined(__AVX2__)
static constexpr Pack lane_numbers{0, 1, 2, 3};
static inline Pack lower_neighbours(Pack below, Pack here) { return __builtin_shufflevector(below, here, 3, 4, 5, 6); }
static inline Pack upper_neighbours(Pack here, Pack above) { return __builtin_shufflevector(here, above, 1, 2, 3, 4); }
static inline unsigned lanes_less(Pack a, Pack b) { return __builtin_ia32_movmskpd256(reinterpret_cast<Pack>(a < b)); }
static inline double sum(Pack pack) { return (pack[0] + pack[2]) + (pack[1] + pack[3]); }
static inline double greatest(Pack pack) { return larger(larger(pack[0], pack[2]), larger(pack[1], pack[3])); }
#else
static constexpr Pack lane_numbers{0, 1};
static inline Pack lower_neighbours(Pack below, Pack here) { return __builtin_shufflevector(below, here, 1, 2); }
static inline Pack upper_neighbours(Pack here, Pack above) { return __builtin_shufflevector(here, above, 1, 2); }
static inline unsigned lanes_less(Pack a, Pack b) { return (a[0] < b[0] ? 1U : 0U) | (a[1] < b[1] ? 2U : 0U); }
static inline double sum(Pack pack) { return pack[0] + pack[1]; }
static inline double greatest(Pack pack) { return larger(pack[0], pack[1]); }
#endif

static inline double as_double(std::size_t index) { return static_cast<double>(static_cast<std::ptrdiff_t>(index)); }

}  // namespace thermocline::simd
