#include "models/sizing/rule.hpp"

namespace thermocline {

double Arguments::get(std::string_view name, std::string_view alternative) const {
  used.emplace(name);
  const auto found = numbers.find(name);
  if (found != numbers.end()) return found->second;
  throw RuleError(std::string(name),
                  alternative.empty() ? "is missing" : "is missing, as is " + std::string(alternative), true);
}

std::string_view Arguments::word(std::string_view name) const {
  used.emplace(name);
  const auto found = words.find(name);
  return found != words.end() ? std::string_view(found->second) : std::string_view();
}

double Arguments::rise(std::string_view from, std::string_view to) const {
  const double difference = get(to) - get(from);
  if (difference <= 0) throw RuleError(std::string(to), "must be above " + std::string(from));
  return difference;
}

double Sizing::step(std::string name, std::string formula, double value, Dimension dimension) {
  steps.push_back({std::move(name), std::move(formula), value, dimension});
  return value;
}

void Sizing::warn_of_range(const Finding& warning) {
  is_outside_range = true;
  add_warning(*this, warning);
}

double Sizing::value_of(std::string_view name) const {
  for (const WorkingStep& line : steps) {
    if (line.name == name) return line.value;
  }
  throw std::out_of_range("the working has no step named " + std::string(name));
}

}  // namespace thermocline
