#include "engine/output/sweep/sweep_slabs.hpp"

#include <algorithm>
#include <numeric>

namespace thermocline {

std::vector<CaseStrip> strips_of(const SweepLayout& layout) {
  std::vector<CaseStrip> strips;
  for (const hdf5::Variable& variable : layout.columns()) strips.push_back({variable, strips.size(), 1, false});
  for (const hdf5::Variable& trace : layout.traces)
    strips.push_back({trace, strips.back().offset + strips.back().length, layout.times.size(), true});
  return strips;
}

Slabs::Slabs(const SweepLayout& layout) : layout_(&layout), chunk_(layout.axes.size(), 1) {
  constexpr std::size_t most_values = 1U << 19U;
  std::size_t room = most_values / layout.width();
  for (std::size_t axis = chunk_.size(); axis-- > 0 && room > 1; room /= layout.axes[axis].size()) {
    chunk_[axis] = std::min(room, layout.axes[axis].size());
  }
}

hdf5::Slab Slabs::slab_at(std::size_t first) const {
  hdf5::Slab slab{layout_->place_of(first), chunk_};
  for (std::size_t axis = 0; axis < chunk_.size(); ++axis)
    slab.count[axis] = std::min(chunk_[axis], layout_->axes[axis].size() - slab.start[axis]);
  return slab;
}

CaseRange Slabs::range_at(std::size_t first) const {
  const hdf5::Index count = slab_at(first).count;
  return {first, std::accumulate(count.begin(), count.end(), std::size_t{1}, std::multiplies<>())};
}

}  // namespace thermocline
