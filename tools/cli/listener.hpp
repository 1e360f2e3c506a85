#pragma once

#include <atomic>
#include <mutex>
#include <string>
#include <vector>

namespace thermocline::cli {

/// Takes the terminal's place, for a program that runs a command itself.
class Listener {
 public:
  // To be read once the command has ended.
  std::string json;
  std::string text;
  std::vector<std::string> warnings;

  /// Any thread may set it; the command then throws `Interrupted`.
  std::atomic<bool> stop = false;

  [[nodiscard]] std::string progress() const {
    const std::lock_guard lock(mutex_);
    return progress_;
  }
  void note_progress(std::string line) {
    const std::lock_guard lock(mutex_);
    progress_ = std::move(line);
  }

 private:
  mutable std::mutex mutex_;
  std::string progress_;
};

/// While this lives, whatever its thread would print goes to the listener.
class Listening {
 public:
  explicit Listening(Listener& listener);
  Listening(const Listening&) = delete;
  Listening& operator=(const Listening&) = delete;
  ~Listening();

  /// Null if the calling thread prints to the terminal.
  [[nodiscard]] static Listener* current();
};

}  // namespace thermocline::cli
