#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "engine/input/readers/read_scenario.hpp"
#include "engine/simulation/run/simulate.hpp"

namespace thermocline::test {

using Overrides = std::vector<std::string>;

inline constexpr double kwh = units::kilowatt_hour;

/// The tank of the exact cases: 200 l in one node at 60 °C, 1 kg/l, 4180 J/(kg K), no loss and no conduction.
[[nodiscard]] Document plain_tank(const Overrides& overrides);
[[nodiscard]] Document example(const std::string& name, const Overrides& overrides = {});
/// An input of `tests/faults`, such as `answers/hot-start`.
[[nodiscard]] Document fault(const std::string& name, const Overrides& overrides = {});
[[nodiscard]] RunResult run(const Document& document, Solver solver = Solver::fast);

/// The text of the `InputError` that an action throws; empty if it throws none.
[[nodiscard]] std::string refusal(const std::function<void()>& action);
[[nodiscard]] std::string refusal(const Document& document);

[[nodiscard]] ::testing::AssertionResult has(const std::string& text, const std::string& part);
[[nodiscard]] ::testing::AssertionResult has(const std::vector<std::string>& texts, const std::string& part);

/// A run with all its rows and events.
struct Trace final : Recorder {
  explicit Trace(const Document& document, Solver solver = Solver::fast);

  void begin(const TraceLayout& given) override { layout = given; }
  void row(const TraceRow& row) override;
  void event(const SwitchEvent& event) override { events.push_back(event); }

  [[nodiscard]] std::vector<double> column(const std::string& name) const;
  [[nodiscard]] double coldest() const;
  [[nodiscard]] double hottest() const;
  /// The most by which a node is ever warmer than the one above it.
  [[nodiscard]] double worst_inversion() const;

  TraceLayout layout;
  std::vector<double> times;
  std::vector<std::vector<double>> nodes;
  std::vector<std::vector<double>> values;
  std::vector<SwitchEvent> events;
  RunResult result;
};

/// A folder that lasts as long as the object.
struct Folder {
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  /// Returns the file's path.
  [[nodiscard]] std::string write(const std::string& name, const std::string& bytes) const;

  std::filesystem::path path;
};

/// For tests that hold on both solvers.
class OnBothSolvers : public ::testing::TestWithParam<Solver> {
 protected:
  [[nodiscard]] static RunResult solve(const Overrides& overrides) { return run(plain_tank(overrides), GetParam()); }
  [[nodiscard]] static Trace trace(const Overrides& overrides) { return Trace(plain_tank(overrides), GetParam()); }
};

#define RUN_ON_BOTH_SOLVERS(Suite)                                                  \
  INSTANTIATE_TEST_SUITE_P(, Suite, ::testing::Values(Solver::cvode, Solver::fast), \
                           [](const auto& choice) { return std::string(name_of(choice.param)); })

}  // namespace thermocline::test
