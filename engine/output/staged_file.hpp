#pragma once

#include <filesystem>
#include <string_view>

namespace thermocline {

/// A result that is written beside its destination, and takes that place only when it is whole.
/// An existing file is thus never damaged, even while another program holds it open. Failures throw `FileError`.
class StagedFile {
 public:
  /// Fails at once if the destination cannot be written.
  explicit StagedFile(const std::filesystem::path& destination);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  /// Where to write, for a library that opens files by name.
  [[nodiscard]] const std::filesystem::path& path() const { return staged_; }
  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail(int cause) const;

  std::filesystem::path destination_;
  std::filesystem::path staged_;
  int descriptor_ = -1;
};

/// Writes all the bytes, and returns 0 or the `errno` that stopped it.
[[nodiscard]] int write_all(int descriptor, std::string_view bytes);

}  // namespace thermocline
