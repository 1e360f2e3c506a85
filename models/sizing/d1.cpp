#include "models/sizing/exchanger_load.hpp"

namespace thermocline {
namespace {

using enum Dimension;

void apply_d1(const Arguments& given, Sizing& result) {
  const bool by_outlets = given.has("baths") || given.has("showers") || given.has("kitchen_sinks");
  const double flats = by_outlets && !given.has("flats") ? 0 : given.get("flats", "a count of outlets");
  const double baths = given.get_or("baths", flats);
  const double others = given.get_or("showers", 0) + given.get_or("kitchen_sinks", flats);
  if (baths + others == 0) throw RuleError("baths", "and the other outlets cannot all be zero");
  const double total = result.step("total_flow", "0.3 l/s a bath, 0.2 l/s a shower or kitchen sink",
                                   (0.3 * baths + 0.2 * others) * units::litre, flow);
  const double largest = result.step("largest_flow", "of one outlet", (baths > 0 ? 0.3 : 0.2) * units::litre, flow);
  const double design =
      probable_flow(largest, total, given.get("mean_flow"), given.get("probability"), given.get("safety"));
  load_from_flow(result.step("design_flow", "q_N + θ (Q − q_N) + A √(θ q_m (Q − q_N))", design, flow), given, result);
  add_warning(result,
              "the defaults of probability, mean_flow and safety are unconfirmed: the paper does not give them");
}

}  // namespace

Rule d1_rule() {
  return {"d1",
          Rule::Sizes::exchanger,
          "The Finnish building code's design flow, from the outlets",
          koiv_paper,
          {{"flats", count, "", "in the building"},
           {"baths", count, "", "one a flat if left out", range::not_negative},
           {"showers", count, "", "none if left out", range::not_negative},
           {"kitchen_sinks", count, "", "one a flat if left out", range::not_negative},
           {"probability", number, "0.015", "θ (unconfirmed)", range::positive_fraction},
           {"mean_flow", flow, "0.2 l/s", "q_m (unconfirmed)"},
           {"safety", number, "3.1", "A: 2.3, 3.1 or 3.7 for a risk of 1, 0.1 or 0.01 % (unconfirmed)"},
           design_temperature_parameter(),
           Parameter::cold()},
          apply_d1};
}

}  // namespace thermocline
