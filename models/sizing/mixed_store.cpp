#include "models/sizing/preheated_store.hpp"

namespace thermocline {
namespace {

void apply_mixed_store(const Arguments& given, Sizing& result) {
  const PreheatedStore store(given, result);
  const double usable = store.charge * store.supply_time / store.preheat_time + (given.get("hot") - given.get("tap"));
  const double needed = store.peak_heat + (store.supply_loss - store.preheat_loss) * store.supply_time;
  store.conclude(needed / (PreheatedStore::heat_capacity * usable),
                 "both balances solved together: the store ends the peak at the tap's temperature", result);
}

}  // namespace

Rule mixed_store_rule() {
  return {"mixed-store",
          Rule::Sizes::store,
          "A fully mixed store, preheated from cold, with a mixing valve",
          PreheatedStore::source,
          PreheatedStore::parameters(),
          apply_mixed_store,
          true};
}

}  // namespace thermocline
