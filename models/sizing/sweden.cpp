#include "models/sizing/exchanger_load.hpp"

namespace thermocline {
namespace {

using enum Dimension;

void apply_sweden(const Arguments& given, Sizing& result) {
  const double mean = given.get("mean_flow");
  const double total =
      result.step("total_flow", "flats × flat_flow", given.get("flats") * given.get("flat_flow"), flow);
  const double design = probable_flow(mean, total, mean, given.get("probability"), given.get("safety"));
  load_from_flow(result.step("design_flow", "q_m + O (nQ − q_m) + A √(O q_m (nQ − q_m))", design, flow), given, result);
  add_warning(result, "this is F:101, which gives far less than the 1994 diagram in Kõiv and Toode's paper");
  if (given.get("safety") != 3.1)
    add_warning(result, "only a safety of 3.1 is sourced; 2.1 for normal use is unconfirmed");
}

}  // namespace

Rule sweden_rule() {
  return {"sweden",
          Rule::Sizes::exchanger,
          "The Swedish district-heating design flow",
          "Swedish District Heating Association F:101, second hand from the Hysopt wiki",
          {flats_parameter(),
           {"flat_flow", flow, "0.2 l/s", "Q, the most that a flat draws"},
           {"mean_flow", flow, "0.15 l/s", "q_m"},
           {"probability", number, "0.015", "O", range::positive_fraction},
           {"safety", number, "3.1", "A; 2.1 for normal use is unconfirmed"},
           design_temperature_parameter(),
           Parameter::cold()},
          apply_sweden};
}

}  // namespace thermocline
