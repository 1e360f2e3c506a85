#include <algorithm>

#include "models/demand/building_uses.hpp"
#include "models/sizing/exchanger_load.hpp"

namespace thermocline {
namespace {

using enum Dimension;

struct Curve {
  double a;
  double b;
  double c;
};

Curve curve_of(std::string_view building) {
  if (building == "residential") return {1.48, 0.19, 0.94};
  if (building.ends_with("hotel") || building == "guest-house") return {0.70, 0.48, 0.13};
  if (building == "hospital") return {0.75, 0.44, 0.18};
  if (building == "school" || building == "office") return {0.91, 0.31, 0.38};
  if (building == "care-home") return {1.40, 0.14, 0.92};
  throw RuleError("building", "has no curve in this standard");
}

double total_flow(const Arguments& given) {
  if (given.has("total_flow")) return given.get("total_flow");
  const bool by_outlets = given.has("baths") || given.has("showers") || given.has("basins");
  const double flats = by_outlets && !given.has("flats") ? 0 : given.get("flats", "total_flow or a count of outlets");
  const double bathing = given.get_or("baths", given.has("showers") ? 0 : flats) + given.get_or("showers", 0);
  return (0.15 * bathing + 0.07 * given.get_or("basins", 2 * flats)) * units::litre;
}

void apply_din_1988_300(const Arguments& given, Sizing& result) {
  const Curve curve = curve_of(given.word("building"));
  const double total =
      result.step("total_flow", "Σq: 0.15 l/s a bath or shower, 0.07 l/s a basin", total_flow(given), flow);
  if (total < 0.2 * units::litre) add_warning(result, "below a total of 0.2 l/s, all outlets count as open");
  const double peak =
      total < 0.2 * units::litre ? total : (curve.a * std::pow(total / units::litre, curve.b) - curve.c) * units::litre;
  load_from_flow(result.step("design_flow", "a (Σq)^b − c, by the building", std::min(total, peak), flow), given,
                 result);
}

}  // namespace

Rule din_1988_300_rule() {
  return {"din-1988-300",
          Rule::Sizes::exchanger,
          "The German peak flow of hot water, by building and outlets",
          "DIN 1988-300, second hand from Dendrit's manual",
          {Parameter::word("building", "residential", "which curve", building_names()),
           {"total_flow", flow, "", "Σq, of all hot outlets"},
           {"flats", count, "", "instead: each with a bath and two basins, one of them the kitchen's"},
           {"baths", count, "", "one a flat if no showers are given", range::not_negative},
           {"showers", count, "", "none if left out", range::not_negative},
           {"basins", count, "", "two a flat if left out", range::not_negative},
           Parameter::temperature("hot", "60 °C", "the design temperature"),
           Parameter::cold()},
          apply_din_1988_300};
}

}  // namespace thermocline
