#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <vector>

/// Compiles a function once for each instruction set; the loader picks the best that the processor has.
#if defined(__x86_64__) && !defined(__clang__) && !defined(THERMOCLINE_PORTABLE)
#define THERMOCLINE_VECTORISED [[gnu::target_clones("avx512f", "avx2", "default"), gnu::flatten]]
#else
#define THERMOCLINE_VECTORISED
#endif

namespace thermocline {

/// Doubles in the widest vector register.
inline constexpr std::size_t lanes = 8;

[[nodiscard]] constexpr std::size_t padded(std::size_t size) { return (size + lanes - 1) / lanes * lanes; }

/// Calls `body(index, lane)` for every index below `size`, a multiple of `lanes`. The calls must be independent.
template <class Body>
inline void for_each_lane(std::size_t size, Body body) {
  for (std::size_t block = 0; block < size; block += lanes) {
#pragma omp simd
    for (std::size_t lane = 0; lane < lanes; ++lane) body(block + lane, lane);
  }
}

/// Zeroed doubles in whole, aligned vector registers, with a spare register at either end.
/// A loop over nodes can thus read each node's neighbours, and needs no special case for the top or the bottom.
class NodeArray {
 public:
  explicit NodeArray(std::size_t size = 0) : storage_(padded(size) + 2 * lanes) {}

  [[nodiscard]] std::size_t size() const { return storage_.size() - 2 * lanes; }
  [[nodiscard]] double* data() { return storage_.data() + lanes; }
  [[nodiscard]] const double* data() const { return storage_.data() + lanes; }
  double& operator[](std::size_t index) { return data()[index]; }
  double operator[](std::size_t index) const { return data()[index]; }
  void swap(NodeArray& other) noexcept { storage_.swap(other.storage_); }

 private:
  std::vector<double, boost::alignment::aligned_allocator<double, lanes * sizeof(double)>> storage_;
};

}  // namespace thermocline
