#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

namespace thermocline {

/// A result that is written beside its destination, and takes that place only when it is whole.
/// An existing file is thus never damaged, even while another program holds it open. Where the file system allows, it
/// has no name until then, so that not even a kill leaves anything behind. Failures throw `FileError`.
class StagedFile {
 public:
  /// Fails at once if the destination cannot be written.
  explicit StagedFile(const std::filesystem::path& destination);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  /// Where to write, for a library that opens files by name.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  void write(std::string_view bytes);
  void commit();

 private:
  [[nodiscard]] std::filesystem::path folder() const;
  /// Tries names until `create` makes one.
  void take_name(const std::function<int()>& create);
  [[noreturn]] void fail(int cause) const;

  std::filesystem::path destination_;
  std::filesystem::path path_;
  std::filesystem::path name_;  ///< in the folder; empty while it has none
  int descriptor_ = -1;
};

/// Writes all the bytes, and returns 0 or the `errno` that stopped it.
[[nodiscard]] int write_all(int descriptor, std::string_view bytes);

}  // namespace thermocline
