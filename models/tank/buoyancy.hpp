#pragma once

#include <span>

namespace thermocline {

/// Mixes nodes of equal volume to their mean.
void mix(std::span<double> temperature);

/// Mixes warm water with the colder water above it until the profile rises with height.
/// This is the nearest monotone profile (pool adjacent violators), and it holds the same heat.
void remove_inversions(std::span<double> temperature);

}  // namespace thermocline
