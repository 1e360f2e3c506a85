#include "engine/input/series/series_cache.hpp"

#include <istream>

#include "engine/input/document/encoding.hpp"
#include "engine/input/document/input_file.hpp"
#include "engine/input/weather/weather.hpp"

namespace thermocline {

std::shared_ptr<const Series> SeriesCache::series(const std::filesystem::path& file, const SeriesOptions& options) {
  const std::lock_guard lock(mutex_);
  Entry& entry = entries_[file.string()];
  for (const auto& [used, series] : entry.readings) {
    if (used == options) return series;
  }
  return entry.readings.emplace_back(options, std::make_shared<const Series>(read_series(file, options))).second;
}

std::shared_ptr<const Weather> SeriesCache::weather(const std::filesystem::path& file) {
  const std::lock_guard lock(mutex_);
  Entry& entry = entries_[file.string()];
  if (entry.weather) return entry.weather;
  const std::unique_ptr<std::istream> stream = open_input(file);
  return entry.weather =
             std::make_shared<const Weather>(read_weather(read_up_to(*stream, 4096), *stream, as_utf8(file.string())));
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
