#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/input/document/field.hpp"
#include "engine/input/readers/read_scenario.hpp"

namespace thermocline {

/// One value that a path may take.
struct Offer {
  Node value;
  double price = 0;
};

struct Choice {
  /// In the unit that its start is written in.
  struct Span {
    std::string unit;
    double from;
    double to;
    std::optional<double> step;
    double unit_price;
    double base_price;
    Position at;

    /// The least value on offer that is not below this one: by its step, or else to three digits.
    [[nodiscard]] Offer at_least(double number) const;
  };

  std::string path;
  std::vector<Offer> offers;  ///< of a range, some values all along it
  std::optional<Span> range = {};
};

/// A design file.
class DesignPlan {
 public:
  /// Throws `InputError` with all the faults that it finds.
  DesignPlan(Document document, const std::vector<std::string>& overrides);
  DesignPlan(const DesignPlan&) = delete;
  DesignPlan& operator=(const DesignPlan&) = delete;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<Choice>& choices() const { return choices_; }
  [[nodiscard]] const std::vector<std::string>& files() const { return files_; }
  /// What a cost of one a year comes to over the life, at today's value. Nothing without a life.
  [[nodiscard]] std::optional<double> present_value() const { return present_value_; }

  /// The scenario with one offer for each choice.
  [[nodiscard]] Document scenario_with(const std::vector<Offer>& offers) const;

 private:
  void read(Field root);

  Document document_;
  Document base_;
  std::string name_;
  std::vector<Choice> choices_;
  std::vector<std::string> files_;
  std::optional<double> present_value_;
};

}  // namespace thermocline
