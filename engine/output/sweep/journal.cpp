#include "engine/output/sweep/journal.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <cerrno>
#include <fstream>

#include "engine/base/errors.hpp"
#include "engine/output/staged_file.hpp"

namespace thermocline {
namespace {

struct BlockHeader {
  std::uint64_t size;
  std::uint64_t checksum;
};

std::uint64_t checksum(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

bool read_at(int descriptor, void* to, std::size_t count, std::uint64_t offset) {
  return ::pread(descriptor, to, count, static_cast<off_t>(offset)) == static_cast<ssize_t>(count);
}

}  // namespace

Journal::Journal(std::filesystem::path path, const std::string& identity, Mode mode) : path_(std::move(path)) {
  try {
    open_locked();
    load(identity, mode);
  } catch (...) {
    ::close(descriptor_);
    throw;
  }
}

Journal::~Journal() {
  if (cases_ == 0) ::unlink(path_.c_str());
  ::close(descriptor_);
}

bool Journal::lies_at(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  std::string start(sizeof(BlockHeader) + heading.size(), '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start.ends_with(heading);
}

void Journal::open_locked() {
  descriptor_ = ::open(path_.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail(errno);
  // Some cluster file systems have no locks; there the sweep goes on without one.
  if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw FileError("another sweep is writing " + path_.string() + " at this moment");
  }
  size_ = static_cast<std::uint64_t>(::lseek(descriptor_, 0, SEEK_END));
}

void Journal::load(const std::string& identity, Mode mode) {
  const std::string found = read_entry(0);
  std::uint64_t end = sizeof(BlockHeader) + found.size();
  for (std::string bytes; !found.empty() && !(bytes = read_entry(end)).empty();
       end += sizeof(BlockHeader) + bytes.size()) {
    const CaseRange range = CaseBlock::from_bytes(bytes).range();
    entries_[range.first] = {range.count, end};
    cases_ += range.count;
  }
  // A journal that was cut short in its first entry is shorter than this.
  if (found.empty() && size_ >= sizeof(BlockHeader) + heading.size() && !lies_at(path_)) {
    throw InputError(path_.string(), 0, "the sweep needs this name for its journal, and another file has it",
                     "move that file, or give the output another name");
  }
  if (cases_ > 0 && found != identity) {
    throw InputError(path_.string(), 0,
                     "this unfinished work is for another sweep: the study, the scenario, an input file, an option or "
                     "the program has changed since",
                     "restore what has changed and add --resume, or delete this file to start again");
  }
  if (cases_ > 0 && mode == Mode::fresh) {
    throw InputError(path_.string(), 0, "an earlier sweep has left " + std::to_string(cases_) + " finished cases here",
                     "add --resume to go on from them, or delete this file to start again");
  }
  size_ = cases_ > 0 ? end : 0;  // which drops an entry that was cut short
  if (::ftruncate(descriptor_, static_cast<off_t>(size_)) != 0) fail(errno);
  if (size_ == 0) write_entry(identity);
}

std::string Journal::read_entry(std::uint64_t offset) const {
  BlockHeader header{};
  if (!read_at(descriptor_, &header, sizeof header, offset) || header.size > size_ - offset - sizeof header) return {};
  std::string bytes(header.size, '\0');
  if (!read_at(descriptor_, bytes.data(), bytes.size(), offset + sizeof header) || checksum(bytes) != header.checksum)
    return {};
  return bytes;
}

void Journal::write_entry(const std::string& bytes) {
  const BlockHeader header{bytes.size(), checksum(bytes)};
  if (const int cause =
          write_all(descriptor_, std::string(reinterpret_cast<const char*>(&header), sizeof header) + bytes);
      cause != 0)
    fail(cause);
  size_ += sizeof header + bytes.size();
  // Written data outlives this process at once, and a power cut once it is synced.
  if (std::chrono::steady_clock::now() - synced_ < std::chrono::seconds(3)) return;
  if (::fdatasync(descriptor_) != 0) fail(errno);
  synced_ = std::chrono::steady_clock::now();
}

void Journal::append(const CaseBlock& block) {
  if (block.messages.empty()) return;
  const std::uint64_t offset = size_;
  write_entry(block.to_bytes());
  entries_[block.first] = {block.messages.size(), offset};
  cases_ += block.messages.size();
}

std::vector<CaseRange> Journal::missing(const std::vector<CaseRange>& ranges) const {
  std::vector<CaseRange> result;
  for (const CaseRange& range : ranges) {
    std::size_t next = range.first;
    for (auto entry = entries_.lower_bound(range.first); entry != entries_.end() && entry->first < range.end();
         ++entry) {
      if (entry->first > next) result.push_back({next, entry->first - next});
      next = entry->first + entry->second.count;
    }
    if (next < range.end()) result.push_back({next, range.end() - next});
  }
  return result;
}

void Journal::read_into(CaseBlock& block) const {
  auto entry = entries_.upper_bound(block.first);
  if (entry != entries_.begin()) --entry;
  for (; entry != entries_.end() && entry->first < block.range().end(); ++entry) {
    if (entry->first + entry->second.count <= block.first) continue;
    const std::string bytes = read_entry(entry->second.offset);
    if (bytes.empty()) throw FileError(path_.string() + " has been damaged; --resume runs the lost cases again");
    block.take_from(CaseBlock::from_bytes(bytes));
  }
}

void Journal::fail(int cause) const {
  throw FileError("cannot write " + path_.string() + ": " + std::generic_category().message(cause));
}

}  // namespace thermocline
