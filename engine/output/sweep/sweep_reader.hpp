#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "engine/output/hdf5/hdf5_file.hpp"
#include "engine/questions/sweep/layout.hpp"

namespace thermocline {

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
