#include "engine/questions/design/choices.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_base.hpp"
#include "engine/input/readers/read_format.hpp"

namespace thermocline {
namespace {

constexpr Range prices{-1e15, 1e15};

Offer offer_at(const Choice::Span& range, double number) {
  return {Node::scalar(number_text(tidied(number), 12) + (range.unit.empty() ? "" : " ") + range.unit, range.at),
          range.base_price + number * range.unit_price};
}

void read_range(Field field, Choice& choice) {
  const Field from = field["from"].about("The least value");
  std::string unit;
  try {
    unit = split_quantity(from.node().text).unit;
  } catch (const BadValue&) {
    // It is named below, where the value is read.
  }
  Choice::Span range{unit, from.in_unit(unit), field["to"].about("The greatest").in_unit(unit), std::nullopt, 0,
                     0,    from.node().at};
  if (field["step"].about("Between the values on offer").given()) range.step = field["step"].in_unit(unit, true);
  if (field["price"].about("For each \"per\" of the value").given()) {
    const double per = field["per"].about("The amount that has that price").in_unit(unit, true);
    if (per <= 0) field["per"].fail("must be above zero", "write, for example, 1 kW");
    range.unit_price = field["price"].quantity(Dimension::number, prices) / per;
  }
  if (field["base_price"].about("Whatever the value").given())
    range.base_price = field["base_price"].quantity(Dimension::number, prices);
  if (range.to <= range.from) field["to"].fail("is not above \"from\"", "give a range");
  constexpr double most_steps = 10'000;
  constexpr double usual_steps = 5;
  const double steps = range.step ? std::floor((range.to - range.from) / *range.step + 1e-9) : usual_steps;
  if (steps < 1 || steps > most_steps)
    field["step"].fail("must make 1 to 10,000 steps of the range", "check it, and its unit");
  if (!field.findings().errors.empty()) return;
  if (range.step) range.to = range.from + steps * *range.step;
  for (int i = 0; i <= static_cast<int>(steps); ++i)
    choice.offers.push_back(offer_at(range, std::lerp(range.from, range.to, i / steps)));
  choice.range = range;
}

/// A value alone is free; `{value: …, price: …}` is not.
Offer read_item(Field item) {
  if (item.node().child("value") == nullptr) {
    if (item.is_list()) (void)item.items();
    if (!item.is_map() && !item.is_list()) (void)item.text();
    item.leave_open();
    Offer offer{item.node()};
    item.skip();
    return offer;
  }
  Offer offer{item["value"].node(), item["price"].quantity(Dimension::number, prices)};
  item["value"].skip();
  return offer;
}

Choice read_choice(Field field) {
  Choice choice{field.node().key, {}};
  if (field.node().child("from") != nullptr || field.node().child("to") != nullptr) {
    read_range(field, choice);
    return choice;
  }
  if (field.is_map()) {
    for (const Field& entry : field.entries())
      choice.offers.push_back(
          {Node::scalar(entry.node().key, entry.node().key_at), entry.quantity(Dimension::number, prices)});
  } else {
    for (const Field& item : field.items()) choice.offers.push_back(read_item(item));
  }
  if (choice.offers.empty())
    field.fail("offers nothing", "write [a, b], {500 l: 1800, 750 l: 2300} or {from: 5 kW, to: 40 kW}");
  return choice;
}

}  // namespace

Offer Choice::Span::at_least(double number) const {
  if (number <= from) return offer_at(*this, from);
  const double unit_step = step.value_or(std::pow(10.0, std::floor(std::log10(number)) - 2));
  const double origin = step ? from : 0;
  return offer_at(*this, std::min(to, origin + std::ceil((number - origin) / unit_step - 1e-9) * unit_step));
}

DesignPlan::DesignPlan(Document document, const std::vector<std::string>& overrides) : document_(std::move(document)) {
  if (document_.root().find("choose") == nullptr)
    throw InputError("this is not a design: it has no \"choose\"",
                     "\"thermocline new design\" writes one to start from");
  const auto is_own = [](const std::string& text) {
    return text.starts_with("life=") || text.starts_with("discount=");
  };
  for (const std::string& assignment : overrides) {
    if (is_own(assignment)) document_.set(assignment);
  }
  Findings findings;
  const Field root(document_.root(), findings);
  read(root);
  for (const std::string& assignment : overrides) {
    if (!is_own(assignment)) base_.set(assignment);
    const std::string_view path = trimmed(std::string_view(assignment).substr(0, assignment.find('=')));
    if (root["choose"].node().child(path) != nullptr)
      root["choose"][path].fail("is also given with --set", "leave one of the two out");
  }
  findings.conclude(document_.root());
}

void DesignPlan::read(Field root) {
  read_format(root);
  name_ = read_name(root, "design");
  base_ = read_base_scenario(root, files_);
  for (const Field& entry : root["choose"].about("Each path, with a catalogue, a range or a list").entries())
    choices_.push_back(read_choice(entry));
  if (choices_.empty()) root["choose"].fail("is empty", "write, for example, tank.volume: {500 l: 1800, 750 l: 2300}");
  if (const Field life = root["life"].about("Over which the running costs count"); life.given()) {
    const double years = life.quantity(Dimension::time, {units::day, range::duration.high}) / units::year;
    const double rate = root["discount"]
                            .about("The real rate of interest in a year")
                            .or_default("0 %")
                            .quantity(Dimension::share, {-0.5, 0.99});
    present_value_ = rate == 0 ? years : (1 - std::pow(1 + rate, -years)) / rate;
  } else if (root["discount"].given()) {
    root["discount"].fail("has no effect without a life", "add \"life: 15 years\"");
  }
}

Document DesignPlan::scenario_with(const std::vector<Offer>& offers) const {
  Document scenario = base_;
  for (std::size_t i = 0; i < choices_.size(); ++i) scenario.set(choices_[i].path, offers[i].value);
  return scenario;
}

}  // namespace thermocline
