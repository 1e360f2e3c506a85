#pragma once

#include <vector>

#include "engine/output/hdf5/hdf5_file.hpp"
#include "engine/questions/sweep/layout.hpp"

namespace thermocline {

/// Cuts a sweep into runs of cases that are each one block of its datasets, and small enough to hold in memory.
class Slabs {
 public:
  explicit Slabs(const SweepLayout& layout);

  /// The run that starts at a case; the first one starts at zero, and each other where the one before it ends.
  [[nodiscard]] CaseRange range_at(std::size_t first) const;
  [[nodiscard]] hdf5::Slab slab_at(std::size_t first) const;
  [[nodiscard]] const hdf5::Index& chunk() const { return chunk_; }

 private:
  const SweepLayout* layout_;
  hdf5::Index chunk_;
};

/// Where one dataset's values stand within each case's.
struct CaseStrip {
  hdf5::Variable variable;
  std::size_t offset;
  std::size_t length;
  bool has_time;

  [[nodiscard]] hdf5::Slab within(hdf5::Slab slab) const {
    if (has_time) {
      slab.start.push_back(0);
      slab.count.push_back(length);
    }
    return slab;
  }
};

[[nodiscard]] std::vector<CaseStrip> strips_of(const SweepLayout& layout);

}  // namespace thermocline
