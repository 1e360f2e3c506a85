#pragma once

#include <string>
#include <vector>

#include "models/finding.hpp"

namespace thermocline {

struct Calibration;
struct Comparison;
struct DesignResult;
struct MarginResult;
struct Ratings;
struct Rule;
struct RunResult;
struct Series;
struct Sizing;
struct SizingCurve;
struct SweepSummary;

// What the commands print with `--json`. Keys end in their unit; a value that does not exist is null.

[[nodiscard]] std::string to_json(const RunResult& result);
/// The same with some hundred readings of each measured sensor, for charts, and with its `findings` as values.
[[nodiscard]] std::string to_charted_json(const RunResult& result);
[[nodiscard]] std::string to_json(const Calibration& calibration);
[[nodiscard]] std::string to_json(const Sizing& sizing);
[[nodiscard]] std::string to_json(const std::vector<Rule>& rules);
[[nodiscard]] std::string to_json(const Series& profile);
[[nodiscard]] std::string to_json(const MarginResult& margin);
[[nodiscard]] std::string to_json(const Comparison& comparison);
[[nodiscard]] std::string to_json(const Ratings& ratings);
[[nodiscard]] std::string to_json(const DesignResult& design);
[[nodiscard]] std::string to_json(const SweepSummary& summary);

// For pages: the same, with the warnings and reasons in the reader's units.
[[nodiscard]] std::string to_json(const MarginResult& margin, const UnitChoice& choice);
[[nodiscard]] std::string to_json(const Comparison& comparison, const UnitChoice& choice);
[[nodiscard]] std::string to_json(const DesignResult& design, const UnitChoice& choice);
[[nodiscard]] std::string to_json(const SizingCurve& curve, const UnitChoice& choice = {});

}  // namespace thermocline
