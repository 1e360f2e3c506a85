#include "engine/output/staged_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>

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
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    staged_ = destination_.parent_path() / fmt::format(".thermocline-{}-{}.partial", ::getpid(), attempt);
    descriptor_ = ::open(staged_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0 && errno != EEXIST) fail(errno);
  }
  if (fs::exists(status)) fs::permissions(staged_, status.permissions() | fs::perms::owner_write, error);
}

StagedFile::~StagedFile() {
  ::close(descriptor_);
  std::error_code ignored;
  if (!staged_.empty()) fs::remove(staged_, ignored);
}

void StagedFile::write(std::string_view bytes) {
  if (const int cause = write_all(descriptor_, bytes); cause != 0) fail(cause);
}

void StagedFile::commit() {
  if (::fsync(descriptor_) != 0 || ::rename(staged_.c_str(), destination_.c_str()) != 0) fail(errno);
  staged_.clear();
}

void StagedFile::fail(int cause) const {
  throw FileError(fmt::format("cannot write {}: {}", destination_.string(), std::generic_category().message(cause)));
}

}  // namespace thermocline
