#pragma once

#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace thermocline {

/// A quantity within a finding.
struct Amount {
  double number = 0;
  std::string unit;    ///< as results have it, such as `l` or `°C`
  std::string figure;  ///< the number as it reads in that unit
  bool shows_unit = true;

  /// One that a source states, with the digits that it has.
  [[nodiscard]] static Amount stated(double number, std::string unit);
  /// For the first of a range.
  [[nodiscard]] Amount bare() const { return {number, unit, figure, false}; }

  bool operator==(const Amount&) const = default;
};

/// Puts an amount into the reader's units.
using UnitChoice = std::function<Amount(const Amount&)>;

/// A warning or a reason, with its quantities kept apart from its words until it is known who reads it.
class Finding {
 public:
  using Part = std::variant<std::string, Amount>;

  Finding() = default;
  Finding(std::string words);
  Finding(const char* words) : Finding(std::string(words)) {}
  Finding(Amount amount) : parts_{std::move(amount)} {}
  /// Each `{}` in the pattern stands for the next of the values.
  Finding(std::string_view pattern, std::initializer_list<Finding> values);

  /// The same, said of a file, a rule or a run.
  [[nodiscard]] Finding about(const std::string& subject) const;

  /// The one place where a finding becomes a sentence; in SI unless other units are chosen.
  [[nodiscard]] std::string text(const UnitChoice& units = {}) const;
  /// What stays the same while its figures and its subject change.
  [[nodiscard]] std::string gist() const;

  [[nodiscard]] bool empty() const { return parts_.empty(); }
  [[nodiscard]] const std::string& subject() const { return subject_; }
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }

  Finding& operator+=(const Finding& more);
  [[nodiscard]] friend Finding operator+(Finding first, const Finding& second) { return first += second; }
  bool operator==(const Finding&) const = default;

 private:
  std::string subject_;
  std::vector<Part> parts_;
};

// A result has its `findings`, and in `warnings` the same ones as sentences in SI.

template <class Result>
void add_warning(Result& result, const Finding& finding) {
  result.warnings.push_back(finding.text());
  result.findings.push_back(finding);
}

template <class Result>
void add_warnings(Result& result, const std::vector<Finding>& findings) {
  for (const Finding& finding : findings) add_warning(result, finding);
}

/// Sentences that a program has added by itself count as findings without quantities.
[[nodiscard]] std::vector<Finding> findings_of(const std::vector<std::string>& sentences,
                                               std::vector<Finding> known = {});

template <class Result>
requires requires(Result result) { result.findings; }
[[nodiscard]] std::vector<Finding> findings_of(const Result& result) {
  return findings_of(result.warnings, result.findings);
}

[[nodiscard]] std::vector<std::string> texts_of(const std::vector<Finding>& findings, const UnitChoice& units = {});

}  // namespace thermocline
