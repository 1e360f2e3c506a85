#include <algorithm>

#include "models/demand/ds439.hpp"
#include "models/sizing/exchanger_load.hpp"

namespace thermocline {
namespace {

using enum Dimension;

void apply_cibse_cp1(const Arguments& given, Sizing& result) {
  if (given.word("edition") == "2015") {
    result.power = result.step("power", "DS 439: 1.19 flats + 18.8 √flats + 17.6 kW",
                               ds439::exchanger_load(given.get("flats")), power);
    return;
  }
  constexpr double largest = 0.2 * units::litre;
  if (!given.has("total_flow"))
    add_warning(result, "the default of flat_flow is unconfirmed; give total_flow if it is known");
  const double total = result.step(
      "total_flow", "Σq: as given, or flats × flat_flow",
      given.has("total_flow") ? given.get("total_flow") : given.get("flats", "total_flow") * given.get("flat_flow"),
      flow);
  const double design = std::min(total, probable_flow(largest, total, 0.1 * units::litre, 0.015, 3.1));
  load_from_flow(result.step("design_flow", "0.2 + 0.015 (Σq − 0.2) + 3.1 √(0.0015 (Σq − 0.2)) l/s", design, flow),
                 given, result);
}

}  // namespace

Rule cibse_cp1_rule() {
  return {"cibse-cp1",
          Rule::Sizes::exchanger,
          "The British heat networks' diversity for flats",
          "CIBSE CP1, second hand from the Hysopt wiki",
          {Parameter::word("edition", "2020", "that of 2015 is ds439-exchanger", {"2015", "2020"}),
           {"total_flow", flow, "", "Σq, of all hot outlets"},
           {"flats", count, "", "instead of total_flow"},
           {"flat_flow", flow, "0.2 l/s", "the most that a flat draws (unconfirmed)"},
           design_temperature_parameter(),
           Parameter::cold()},
          apply_cibse_cp1};
}

}  // namespace thermocline
