#include "models/sizing/exchanger_load.hpp"

namespace thermocline {
namespace {

void apply_estonia(const Arguments& given, Sizing& result) {
  const double hot = given.get("hot");
  const double factor =
      result.step("b", "1.0 at 55 °C, 1.1 at 60 °C, 1.2 at 65 °C", 1 + (hot - 55) / 50, Dimension::number);
  if (factor <= 0) throw RuleError("hot", "is far below the 55 to 65 °C that the formula is for");
  const double kilowatts = factor * (32 + 15 * std::sqrt(4 * given.get("flats") - 2));
  result.power = result.step("power", "b × (32 + 15 √(4 flats − 2)) kW", kilowatts * units::kilowatt, Dimension::power);
  if (hot < 55 || hot > 65)
    result.warn_of_range({"b is given only from {} to {}, and is extrapolated here",
                          {Amount::stated(55, "°C").bare(), Amount::stated(65, "°C")}});
  if (given.get_or("occupants", 0) > 2 * given.get("flats")) {
    result.warn_of_range("with more than two occupants a flat, the paper recommends the Swedish method instead");
  }
}

}  // namespace

Rule estonia_rule() {
  return {"estonia",
          Rule::Sizes::exchanger,
          "The load recommended for Estonian flats with two occupants",
          koiv_paper,
          {flats_parameter(),
           design_temperature_parameter(),
           {"occupants", Dimension::number, "", "only to check the rule's range"}},
          apply_estonia};
}

}  // namespace thermocline
