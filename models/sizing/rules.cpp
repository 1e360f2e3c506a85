#include "models/sizing/rule.hpp"

namespace thermocline {

Rule ds439_store_rule();
Rule peak_hour_rule();
Rule mixed_store_rule();
Rule coil_store_rule();
Rule supply_demand_rule();
Rule csn_06_0320_rule();
Rule priority_reheat_rule();
Rule din_4708_rule();
Rule en_12831_3_rule();
Rule uni_11300_rule();
Rule d1_rule();
Rule snip_rule();
Rule helsinki_rule();
Rule sweden_rule();
Rule estonia_rule();
Rule ds439_exchanger_rule();
Rule ecosizer_rule();
Rule ashrae_rule();
Rule sia_385_rule();
Rule bs_6700_rule();
Rule ds439_flats_rule();
Rule din_1988_300_rule();
Rule cibse_cp1_rule();
Rule measured_flats_rule();

const std::vector<Rule>& rules() {
  static const std::vector<Rule> all{
      ds439_store_rule(),
      peak_hour_rule(),
      mixed_store_rule(),
      coil_store_rule(),
      supply_demand_rule(),
      csn_06_0320_rule(),
      priority_reheat_rule(),
      din_4708_rule(),
      en_12831_3_rule(),
      uni_11300_rule(),
      d1_rule(),
      snip_rule(),
      helsinki_rule(),
      sweden_rule(),
      estonia_rule(),
      ds439_exchanger_rule(),
      ecosizer_rule(),
      ashrae_rule(),
      sia_385_rule(),
      bs_6700_rule(),
      ds439_flats_rule(),
      din_1988_300_rule(),
      cibse_cp1_rule(),
      measured_flats_rule(),

  };
  return all;
}

}  // namespace thermocline
