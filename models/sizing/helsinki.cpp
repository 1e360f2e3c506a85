#include "models/sizing/exchanger_load.hpp"

namespace thermocline {
namespace {

void apply_helsinki(const Arguments& given, Sizing& result) {
  const double kilowatts = 29 + 20 * std::sqrt(4 * given.get("flats") - 2);
  result.power = result.step("power", "29 + 20 √(4 flats − 2) kW", kilowatts * units::kilowatt, Dimension::power);
  if (given.get("hot") != 55) add_warning(result, "the formula has no temperature in it, so hot changes nothing");
}

}  // namespace

Rule helsinki_rule() {
  return {"helsinki",
          Rule::Sizes::exchanger,
          "Helsinki district heating's empirical load",
          koiv_paper,
          {flats_parameter(), design_temperature_parameter()},
          apply_helsinki};
}

}  // namespace thermocline
