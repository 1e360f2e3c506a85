#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "engine/questions/sweep/layout.hpp"
#include "engine/questions/sweep/scheduler.hpp"

namespace thermocline {

/// Finished cases on disk, beside the sweep's output. An HDF5 file does not survive being killed; this does,
/// because it is only ever added to, and each entry has a checksum. Not for several threads at once.
class Journal final : public CaseStore {
 public:
  enum class Mode { fresh, resume };
  /// With which a sweep's identity starts.
  static constexpr std::string_view heading = "thermocline journal";

  /// Where that of a sweep with this output lies.
  [[nodiscard]] static std::filesystem::path beside(const std::filesystem::path& output) {
    return output.string() + ".journal";
  }

  /// `identity` says what the work belongs to. Throws `InputError` if there is earlier work that the mode would lose,
  /// or that belongs to something else, and `FileError` if the file cannot be had.
  Journal(std::filesystem::path path, const std::string& identity, Mode mode);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  /// Removes the file if it holds no work.
  ~Journal() override;

  void append(const CaseBlock& block) override;
  [[nodiscard]] std::vector<CaseRange> missing(const std::vector<CaseRange>& ranges) const override;
  /// Fills in the block's cases, as far as they are finished.
  void read_into(CaseBlock& block) const;
  [[nodiscard]] std::size_t cases() const { return cases_; }
  /// Whether a file is some sweep's journal.
  [[nodiscard]] static bool lies_at(const std::filesystem::path& path);
  /// Once the results are safe elsewhere.
  void discard() { cases_ = 0; }

 private:
  struct Entry {
    std::size_t count;
    std::uint64_t offset;
  };

  void open_locked();
  void load(const std::string& identity, Mode mode);
  /// The entry at `offset`; empty if it is cut short or damaged.
  [[nodiscard]] std::string read_entry(std::uint64_t offset) const;
  void write_entry(const std::string& bytes);
  [[noreturn]] void fail(int cause) const;

  std::filesystem::path path_;
  int descriptor_ = -1;
  std::uint64_t size_ = 0;
  std::size_t cases_ = 0;
  std::map<std::size_t, Entry> entries_;  ///< by first case
  std::chrono::steady_clock::time_point synced_ = std::chrono::steady_clock::now();
};

}  // namespace thermocline
