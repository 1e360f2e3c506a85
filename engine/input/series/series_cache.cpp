#include "engine/input/series/series_cache.hpp"

#include "engine/input/document/input_file.hpp"

namespace thermocline {

std::shared_ptr<const Series> SeriesCache::series(const std::filesystem::path& file, const SeriesOptions& options) {
  const std::lock_guard lock(mutex_);
  Entry& entry = entries_[file.string()];
  for (const auto& [used, series] : entry.readings) {
    if (used == options) return series;
  }
  return entry.readings.emplace_back(options, std::make_shared<const Series>(read_series(file, options))).second;
}

Signal SeriesCache::latest_made(const std::string& key, const std::function<Signal()>& make) {
  std::unique_lock lock(mutex_);
  if (key == latest_key_) return latest_;
  lock.unlock();
  const Signal made = make();
  lock.lock();
  latest_key_ = key;
  return latest_ = made;
}

std::vector<std::string> SeriesCache::files() {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> names;
  for (const auto& [name, entry] : entries_) names.push_back(name);
  return names;
}

std::string SeriesCache::sha256(const std::filesystem::path& file) {
  const std::lock_guard lock(mutex_);
  Entry& entry = entries_[file.string()];
  if (entry.sha256.empty()) entry.sha256 = sha256_of_file(file);
  return entry.sha256;
}

}  // namespace thermocline
