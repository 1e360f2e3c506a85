#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "engine/input/series/series.hpp"

namespace thermocline {

struct Weather;

/// Reads each file once, however many scenarios or threads ask for it.
class SeriesCache {
 public:
  [[nodiscard]] std::shared_ptr<const Series> series(const std::filesystem::path& file, const SeriesOptions& options);
  [[nodiscard]] std::shared_ptr<const Weather> weather(const std::filesystem::path& file);
  [[nodiscard]] std::string sha256(const std::filesystem::path& file);

  /// Keeps the last signal that was made, as all the trials of a search ask for the same one.
  [[nodiscard]] Signal latest_made(const std::string& key, const std::function<Signal()>& make);

  /// The same for one larger thing, such as the years of draws that several searches share.
  template <class Thing, class Make>
  [[nodiscard]] std::shared_ptr<const Thing> latest_kept(const std::string& key, const Make& make) {
    std::unique_lock lock(mutex_);
    if (key == kept_key_) return std::static_pointer_cast<const Thing>(kept_);
    lock.unlock();
    auto made = std::make_shared<const Thing>(make());
    lock.lock();
    kept_key_ = key;
    kept_ = made;
    return made;
  }
  /// Every file that has been asked for.
  [[nodiscard]] std::vector<std::string> files();

 private:
  struct Entry {
    std::string sha256;
    std::vector<std::pair<SeriesOptions, std::shared_ptr<const Series>>> readings;
    std::shared_ptr<const Weather> weather;
  };

  std::mutex mutex_;
  std::map<std::string, Entry> entries_;
  std::string latest_key_;
  Signal latest_;
  std::string kept_key_;
  std::shared_ptr<const void> kept_;
};

}  // namespace thermocline
