#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/questions/sweep/layout.hpp"
#include "models/finding.hpp"

namespace thermocline {

/// The largest disagreements between the sweep and the cases that were run again on CVODE.
struct Audit {
  std::size_t cases = 0;
  double margin = 0;               ///< K
  double supplied = 0;             ///< as a share
  double required = 0;             ///< as a share
  std::vector<std::size_t> flips;  ///< the cases whose verdict differs
};

/// A probability with its 95 % interval, by Wilson's score.
struct Estimate {
  double value;
  double low;
  double high;

  [[nodiscard]] static Estimate of(double events, double trials);
};

/// What a sweep over the demand's seed says about the risk of a shortfall.
struct Reliability {
  SweepLayout groups;               ///< with the axes that are left when the seed's is taken away
  std::vector<Estimate> shortfall;  ///< for each of their cases
  /// The volume, or the margin job's value, that holds for the share of the seeds that the study asks for.
  /// In a run job this needs an axis of volumes, which is then taken away too.
  SweepLayout required_groups;
  std::vector<double> required;
  std::string required_unit;
  std::size_t seeds = 0;
};

struct SweepSummary {
  std::string name;
  std::string file;
  std::size_t cases = 0;  ///< in this file; a shard has only its own
  std::size_t holding = 0;
  std::size_t failing = 0;
  std::size_t errors = 0;
  std::string first_error;
  std::size_t resumed = 0;
  Audit audit;
  std::optional<Reliability> reliability;
  std::vector<std::string> warnings;
  std::string construction = {};       ///< as `Scenario::construction`, or "varied"
  std::vector<Finding> findings = {};  ///< the warnings, with their quantities
  std::string demand = {};             ///< in words
};

/// Builds a summary from the cases, in their order.
class Summariser {
 public:
  Summariser(const SweepLayout& layout, bool is_whole);

  void add(std::size_t index, std::span<const double> values, const std::string& message);
  [[nodiscard]] SweepSummary finish();

 private:
  void add_audit(std::size_t index, std::span<const double> values);
  void find_required(Reliability& reliability);

  const SweepLayout* layout_;
  SweepSummary summary_;
  std::size_t remarks_ = 0;
  std::string first_remark_;
  std::optional<std::size_t> seed_axis_;
  std::vector<double> trials_;
  std::vector<double> shortfalls_;
  std::vector<double> volumes_;
  std::vector<std::vector<double>> required_;
};

}  // namespace thermocline
