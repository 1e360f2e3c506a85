#pragma once

#include <filesystem>
#include <vector>

#include "engine/output/hdf5/hdf5_file.hpp"
#include "engine/output/staged_file.hpp"
#include "engine/output/sweep/sweep_slabs.hpp"
#include "engine/questions/sweep/summary.hpp"

namespace thermocline {

/// Writes a sweep's file, slab by slab. Nothing appears at the destination until `finish`. Throws `FileError`.
class SweepFileWriter {
 public:
  SweepFileWriter(const std::filesystem::path& destination, const SweepLayout& layout, Shard shard);

  /// `block` is one of the layout's `Slabs`.
  void write(const CaseBlock& block);
  void finish(const SweepSummary& summary);

 private:
  void add_axis(const Axis& axis);
  void add_result(const hdf5::Variable& variable, const std::vector<Axis>& axes, hdf5::Index chunk,
                  bool has_time = false);
  void add_reduced(const hdf5::Variable& variable, const SweepLayout& groups, const std::vector<double>& values);

  const SweepLayout* layout_;
  Slabs slabs_;
  StagedFile staged_;
  hdf5::File file_;
};

}  // namespace thermocline
