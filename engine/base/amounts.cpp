#include "engine/base/amounts.hpp"

#include <fmt/format.h>

#include <charconv>
#include <nlohmann/json.hpp>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

Amount as_shown(double number, std::string unit, std::string figure) {
  std::from_chars(figure.data(), figure.data() + figure.size(), number);
  return {number, std::move(unit), std::move(figure)};
}

}  // namespace

Amount amount(double value, Dimension dimension, int digits) {
  const ShownUnit unit = shown_unit(dimension);
  return as_shown(value / unit.factor, std::string(unit.symbol), number_text(value / unit.factor, digits));
}

Amount fixed_amount(double number, std::string unit, int decimals) {
  return as_shown(number, std::move(unit), fmt::format("{:.{}f}", number, decimals));
}

Amount lasting(double seconds) { return {seconds, "s", duration_text(seconds), false}; }

Amount at_clock(double seconds) { return {seconds, "s", clock_text(seconds), false}; }

Finding as_written(const std::string& value) {
  double number = 0;
  const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
  if (error != std::errc() || *end != ' ') return printable(value);
  return Amount{number, printable(end + 1), {value.data(), end}};
}

std::string stored_findings(const std::vector<Finding>& findings) {
  using Json = nlohmann::ordered_json;
  Json all = Json::array();
  for (const Finding& finding : findings) {
    Json parts = Json::array();
    for (const Finding::Part& part : finding.parts()) {
      const auto* each = std::get_if<Amount>(&part);
      parts.push_back(each == nullptr ? Json(std::get<std::string>(part))
                                      : Json::array({each->number, each->unit, each->figure, each->shows_unit}));
    }
    all.push_back({{"subject", finding.subject()}, {"parts", parts}});
  }
  return all.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::vector<Finding> restored_findings(std::string_view json) {
  using Json = nlohmann::ordered_json;
  std::vector<Finding> findings;
  try {
    for (const Json& stored : Json::parse(json)) {
      Finding finding;
      for (const Json& part : stored.at("parts")) {
        finding += part.is_string() ? Finding(part.get<std::string>())
                                    : Finding(Amount{part.at(0), part.at(1), part.at(2), part.at(3)});
      }
      findings.push_back(finding.about(stored.at("subject")));
    }
  } catch (const Json::exception&) {
    return {};
  }
  return findings;
}

}  // namespace thermocline
