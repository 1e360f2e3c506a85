#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "models/demand/demand.hpp"
#include "models/finding.hpp"
#include "tools/cli/listener.hpp"

namespace thermocline::cli {

enum class Style { bold, good, bad, faint };

/// With colour if standard output is a terminal, and `NO_COLOR` is not set.
[[nodiscard]] std::string styled(std::string_view text, Style style);
[[nodiscard]] std::string verdict_word(bool holds);

/// What a result has assumed of its tanks, as a clause.
[[nodiscard]] std::string construction_text(const std::string& construction);

/// A line that names the demand which a result has assumed, if there is any.
void say_demand(const AssumedDemand& demand);

/// A line on standard output.
void say(std::string_view line = {});
/// A command's result, as its JSON or as `print` words it. A listener gets both.
void present(bool as_json, const std::string& json, const std::function<void()>& print);
/// To standard error.
void warn(const std::vector<Finding>& warnings, const std::string& lead = {});
void complain(std::string_view message);

/// Columns that line up, whatever their letters and colours.
class TextTable {
 public:
  /// One letter for each column: `l` or `r`.
  explicit TextTable(std::string alignment) : alignment_(std::move(alignment)) {}

  void header(std::vector<std::string> cells);
  void add(std::vector<std::string> cells) { rows_.push_back(std::move(cells)); }
  void print() const;

 private:
  std::string alignment_;
  std::vector<std::vector<std::string>> rows_;
};

/// From now on Ctrl-C and SIGTERM ask for a clean stop; a second one ends the program at once.
void catch_interrupts();

/// One line on standard error, if that is a terminal and the work takes a while. Safe to call from any thread.
class Progress {
 public:
  Progress() = default;
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  // Both throw `Interrupted` once the user has asked to stop.

  /// `share` of the work is done; the time left follows from the pace since the first call.
  void show(double share, std::string_view label);
  void show(std::string_view label);

 private:
  using Clock = std::chrono::steady_clock;

  Listener* listener_ = Listening::current();
  std::mutex mutex_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point shown_ = start_;
  double first_share_ = -1;
};

}  // namespace thermocline::cli
