#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/input/document/document.hpp"
#include "engine/simulation/run/result.hpp"

namespace thermocline {

/// A path and its new value, as `--set` takes them.
struct Change {
  std::string path;
  std::string value;
};

/// A plant that is stepped and steered from outside, for control studies. Python knows it as `Simulation`.
///
/// It owns all that it needs. A copy, or one that is saved and loaded, goes on bit for bit as the original does.
class LiveSimulation {
 public:
  /// Throws `InputError` as `read_scenario` does.
  explicit LiveSimulation(const Document& scenario, Solver solver = Solver::cvode);
  LiveSimulation(const LiveSimulation& other);
  LiveSimulation(LiveSimulation&& other) noexcept;
  LiveSimulation& operator=(const LiveSimulation& other) { return *this = LiveSimulation(other); }
  LiveSimulation& operator=(LiveSimulation&& other) noexcept;
  ~LiveSimulation();

  /// Each change holds from now until the next of its path; docs/python.md lists the paths.
  /// After an `InputError`, none of them has been made.
  void set(const std::vector<Change>& changes);
  /// Beyond the scenario's duration, it goes on as a longer run would, and throws `InputError` where that would.
  /// `progress` gets the share that is done about once a simulated day. If it throws, the run stays where it is then.
  void advance(double seconds, const std::function<void(double)>& progress = {});

  [[nodiscard]] double time() const;
  /// Of the nodes, from the bottom up, tank after tank.
  [[nodiscard]] std::vector<double> temperatures() const;
  /// For each heater, whether it ran at the end of the latest step.
  [[nodiscard]] std::vector<bool> running() const;
  /// Of all that has been simulated so far.
  [[nodiscard]] RunResult result() const;
  /// About the input. The list only grows.
  [[nodiscard]] const std::vector<std::string>& warnings() const;
  [[nodiscard]] const std::vector<Finding>& findings() const;

  /// Text that keeps every bit. The scenario's files are named in it, and must still be there for `load`.
  [[nodiscard]] std::string save() const;
  /// Throws `InputError` for text that `save` has not written.
  [[nodiscard]] static LiveSimulation load(std::string_view text);

 private:
  struct Parts;
  explicit LiveSimulation(std::unique_ptr<Parts> parts);
  void rewrite(const std::vector<Change>& changes);
  void lengthen(double end);

  std::unique_ptr<Parts> parts_;
};

}  // namespace thermocline
