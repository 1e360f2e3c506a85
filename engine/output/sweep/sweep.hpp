#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "engine/questions/sweep/summary.hpp"
#include "engine/questions/sweep/work.hpp"

namespace thermocline {

struct SweepOptions {
  std::filesystem::path output;
  std::filesystem::path csv = {};  ///< a flat table as well, if given
  std::size_t threads = 0;         ///< 0 for every core
  bool resume = false;
  Shard shard = {};
  /// Called from the working threads with the share that is done. It may throw to stop the sweep, which can then be
  /// resumed.
  std::function<void(double)> progress = {};
  /// For a cluster: serves the queue to other processes until they have finished, while this one works too.
  std::function<void(WorkQueue&)> serve_others = {};
};

/// Runs a study into one HDF5 file. Finished cases wait in `OUTPUT.journal` until the file is whole.
/// The results depend neither on the threads nor on any interruption.
SweepSummary sweep(const Study& study, const SweepOptions& options);

/// Joins all the shards of one sweep. Of the options, `output`, `csv` and `progress` count.
/// Throws `InputError` for a shard that is missing, repeated or from another sweep.
SweepSummary merge(const std::vector<std::filesystem::path>& shards, const SweepOptions& options);

}  // namespace thermocline
