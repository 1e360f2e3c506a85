#include "engine/output/staged_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "engine/base/errors.hpp"

namespace thermocline {

namespace fs = std::filesystem;

int write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

StagedFile::StagedFile(const fs::path& destination) : destination_(destination) {
  std::error_code error;
  const fs::file_status status = fs::status(destination, error);
  if (fs::is_directory(status)) fail(EISDIR);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    throw FileError(fmt::format("cannot write {}: it is not a regular file", destination.string()));
  }
  if (fs::exists(status)) {
    if (::access(destination.c_str(), W_OK) != 0) fail(errno);
    destination_ = fs::canonical(destination, error);  // a link keeps pointing at the result
  }
#ifdef O_TMPFILE
  descriptor_ = ::open(folder().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
  path_ = fmt::format("/proc/self/fd/{}", descriptor_);
  if (descriptor_ >= 0 && ::access(path_.c_str(), W_OK) != 0) ::close(std::exchange(descriptor_, -1));
#endif
  if (descriptor_ < 0) {
    take_name([&] { return descriptor_ = ::open(name_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666); });
    path_ = name_;
  }
  if (fs::exists(status)) fs::permissions(path_, status.permissions() | fs::perms::owner_write, error);
}

StagedFile::~StagedFile() {
  ::close(descriptor_);
  if (!name_.empty()) ::unlink(name_.c_str());
}

fs::path StagedFile::folder() const { return destination_.has_parent_path() ? destination_.parent_path() : "."; }

void StagedFile::take_name(const std::function<int()>& create) {
  for (int attempt = 0;; ++attempt) {
    name_ = folder() / fmt::format("thermocline-{}-{}.partial", ::getpid(), attempt);
    if (create() >= 0) return;
    const int cause = errno;
    name_.clear();
    if (cause != EEXIST) fail(cause);
  }
}

void StagedFile::write(std::string_view bytes) {
  if (const int cause = write_all(descriptor_, bytes); cause != 0) fail(cause);
}

void StagedFile::commit() {
  if (::fsync(descriptor_) != 0) fail(errno);
  if (name_.empty())
    take_name([&] { return ::linkat(AT_FDCWD, path_.c_str(), AT_FDCWD, name_.c_str(), AT_SYMLINK_FOLLOW); });
  if (::rename(name_.c_str(), destination_.c_str()) != 0) fail(errno);
  name_.clear();
  // The new name outlives a power cut only once its folder is synced. Not every file system can do that.
  if (const int directory = ::open(folder().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC); directory >= 0) {
    (void)::fsync(directory);
    ::close(directory);
  }
}

void StagedFile::fail(int cause) const {
  throw FileError(fmt::format("cannot write {}: {}", destination_.string(), std::generic_category().message(cause)));
}

}  // namespace thermocline
