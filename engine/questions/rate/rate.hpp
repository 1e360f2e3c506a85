#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/input/document/document.hpp"
#include "engine/simulation/run/result.hpp"
#include "models/finding.hpp"

namespace thermocline {

struct RateOptions {
  Solver solver = Solver::cvode;
  /// Called now and then. It may throw to stop.
  std::function<void()> progress = {};
};

/// A plant's figures by the standard tests, in SI. The first three need a store.
struct Ratings {
  std::string name;
  std::optional<double> v40;
  std::optional<double> first_hour;
  std::optional<double> standing_loss;  ///< at 45 K
  std::string us_pattern;               ///< the draw pattern that the first hour puts it in
  std::string loss_class;
  std::string eu_cycle;                      ///< the largest that holds; empty if none does
  std::optional<double> performance_number;  ///< DIN 4708's N_L; absent below 0.1
  std::string construction;
  Solver solver = Solver::cvode;
  std::vector<std::string> warnings;
  std::vector<Finding> findings = {};  ///< the warnings, with their quantities
};

/// Simulates the tests on a scenario's plant. Its own demand, circulation, streams and sun play no part.
[[nodiscard]] Ratings rate(const Document& document, const RateOptions& options = {});

}  // namespace thermocline
