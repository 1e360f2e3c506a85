#include "models/demand/ds439.hpp"
#include "models/sizing/exchanger_load.hpp"

namespace thermocline {
namespace {

void apply_ds439_exchanger(const Arguments& given, Sizing& result) {
  result.power = result.step("power", "1.19 flats + 18.8 √flats + 17.6 kW", ds439::exchanger_load(given.get("flats")),
                             Dimension::power);
}

}  // namespace

Rule ds439_exchanger_rule() {
  return {"ds439-exchanger",
          Rule::Sizes::exchanger,
          "The Danish load for standard flats",
          "DS 439, second hand from the Hysopt wiki",
          {flats_parameter()},
          apply_ds439_exchanger};
}

}  // namespace thermocline
