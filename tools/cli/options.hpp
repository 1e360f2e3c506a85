#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/document/document.hpp"
#include "engine/run/result.hpp"

namespace thermocline::cli {

enum ExitStatus { done = 0, requirement_not_met = 1, bad_input = 2, failure = 3, interrupted = 130 };

/// The command line, parsed. Each command uses its own part.
struct Options {
  std::string input;
  std::vector<std::string> arguments;
  std::vector<std::string> assignments;
  std::optional<Solver> solver;
  bool json = false;
  bool strict = false;
  std::string output;
  std::string csv;
  std::string report;

  std::string vary = "tank.volume";
  std::size_t refinements = 0;

  std::size_t threads = 0;
  std::optional<std::size_t> audit;
  bool resume = false;
  std::string shard;

  /// The `profile` command's options, by their keys in a scenario.
  std::map<std::string, std::string> series;

  /// The input file with the `--set` options applied.
  [[nodiscard]] Document document() const;
  [[nodiscard]] ExitStatus status(bool holds) const { return strict && !holds ? requirement_not_met : done; }
  /// Throws `InputError` if an output would replace one of these inputs, the input file, or another output.
  void protect_inputs(const Node* resolved = nullptr) const;
};

ExitStatus run_command(const Options& options);
ExitStatus size_command(const Options& options);
ExitStatus rule_help_command(const Options& options);
ExitStatus margin_command(const Options& options);
ExitStatus compare_command(const Options& options);
ExitStatus profile_command(const Options& options);

}  // namespace thermocline::cli
