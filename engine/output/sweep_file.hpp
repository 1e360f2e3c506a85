#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "engine/files/staged_file.hpp"
#include "engine/sweep/summary.hpp"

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

/// Reads a sweep's file. Throws `InputError`.
class SweepFileReader {
 public:
  explicit SweepFileReader(const std::filesystem::path& path);

  [[nodiscard]] const SweepLayout& layout() const { return layout_; }
  [[nodiscard]] Shard shard() const { return shard_; }
  /// JSON, as `to_json` gives it.
  [[nodiscard]] std::string summary() const;
  /// A whole numeric dataset, with the last axis running fastest.
  [[nodiscard]] std::vector<double> values(const std::string& name) const;
  /// Hands over every case, one of the layout's `Slabs` at a time.
  void for_each_block(const std::function<void(const CaseBlock&)>& visit) const;

 private:
  hdf5::File file_;
  SweepLayout layout_;
  Shard shard_;
};

}  // namespace thermocline
