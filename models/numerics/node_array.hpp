#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <vector>

namespace thermocline {

/// Doubles in the widest vector register.
inline constexpr std::size_t lanes = 8;

[[nodiscard]] constexpr std::size_t padded(std::size_t size) { return (size + lanes - 1) / lanes * lanes; }

/// Zeroed doubles in whole, aligned vector registers, with a spare register before them and two behind.
/// A loop over nodes can thus read each node's neighbours, and needs no special case for the top or the bottom.
class NodeArray {
 public:
  explicit NodeArray(std::size_t size = 0) : storage_(padded(size) + 3 * lanes) {}

  [[nodiscard]] std::size_t size() const { return storage_.size() - 3 * lanes; }
  [[nodiscard]] double* data() { return storage_.data() + lanes; }
  [[nodiscard]] const double* data() const { return storage_.data() + lanes; }
  double& operator[](std::size_t index) { return data()[index]; }
  double operator[](std::size_t index) const { return data()[index]; }
  void swap(NodeArray& other) noexcept { storage_.swap(other.storage_); }

 private:
  std::vector<double, boost::alignment::aligned_allocator<double, lanes * sizeof(double)>> storage_;
};

}  // namespace thermocline
