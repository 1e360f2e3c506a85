#include "models/sizing/preheated_store.hpp"

namespace thermocline {
namespace {

void apply_coil_store(const Arguments& given, Sizing& result) {
  const PreheatedStore store(given, result);
  (void)given.rise("cold", "minimum");
  const double usable = store.charge * store.supply_time / store.preheat_time + given.rise("minimum", "hot");
  const double needed = store.peak_heat + (store.supply_loss - store.preheat_loss) * store.supply_time;
  store.conclude(needed / (PreheatedStore::heat_capacity * usable),
                 "both balances solved together: the store ends the peak at minimum", result);
  if (given.get("minimum") < given.get("tap")) add_warning(result, "minimum is below tap, so the peak ends too cool");
}

}  // namespace

Rule coil_store_rule() {
  std::vector<Parameter> parameters = PreheatedStore::parameters();
  parameters.push_back(Parameter::temperature("minimum", "45 °C", "to which the store may fall"));
  return {"coil-store",
          Rule::Sizes::store,
          "A mixed store with a coil, preheated from cold, that may fall to a minimum",
          PreheatedStore::source,
          parameters,
          apply_coil_store,
          true};
}

}  // namespace thermocline
