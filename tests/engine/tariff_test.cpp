// Each bill is worked out by hand.
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

class Tariffs : public OnBothSolvers {
 protected:
  /// 2 kW within the windows, into so much cold water that nothing stops it.
  static RunResult heat(const std::string& tariff, const std::string& windows, Overrides more = {}) {
    more.insert(more.begin(), {"tank.volume=100 m3", "tank.initial=10 C", "simulation.duration=2 d",
                               "heaters=[{source: {type: electric, power: 2 kW}, control: {always: true, windows: [" +
                                   windows + "]}, tariff: " + tariff + "}]"});
    return solve(more);
  }
};

TEST_P(Tariffs, AConstantPriceCostsTheInputTimesThatPrice) {
  const RunResult result =
      run(example("heat-pump", {"heaters.0.tariff.per_kWh=0.31", "simulation.duration=2 d"}), GetParam());
  EXPECT_GT(result.heaters[0].input, kwh);
  EXPECT_NEAR(*result.cost, 0.31 * result.heaters[0].input / kwh, 1e-9);
}

TEST_P(Tariffs, ANightRateCountsOnlyAtNight) {
  // Each day has two dear hours, from 20:00, and three cheap ones.
  const RunResult result = heat(R"({per_kWh: {daily: {"06:00": 0.32, "22:00": 0.18}}})", "20:00-01:00");
  EXPECT_NEAR(*result.cost, 2 * 2 * (2 * 0.32 + 3 * 0.18), 1e-6);
}

TEST_P(Tariffs, APriceFileMayGoBelowZero) {
  const Folder folder;
  const std::string file =
      folder.write("spot.csv", "time,price [EUR/MWh]\n00:00,100\n06:00,-20\n12:00,50\n18:00,300\n");
  EXPECT_NEAR(*heat("{per_kWh: {file: '" + file + "', repeat: true}}", "05:00-08:00").cost, 2 * 2 * (0.1 - 2 * 0.02),
              1e-6);
}

TEST_P(Tariffs, APeakChargeTakesTheHighestHourlyMean) {
  // Half an hour at 2 kW is a mean of 1 kW, and the run is 2 of a year's 365 days.
  const Bill bill = *heat("{per_kW_year: 365, per_month: 10}", "07:15-07:45").heaters[0].bill;
  EXPECT_NEAR(bill.peak, 2, 1e-6);
  EXPECT_NEAR(bill.fixed, 120 * 2 / 365.0, 1e-9);
  EXPECT_NEAR(*heat("{per_kW_month: 365, peak_over: 15 min}", "07:15-07:45").cost, 2 * 12 * 2, 1e-6);
}

TEST_P(Tariffs, ANetworkChargesForItsWaterAndForAWarmReturn) {
  // 100 l at 70 °C come back at the 40 °C of a very large store, and leave 3.483 kWh there.
  const RunResult result = solve(
      {"tank.volume=10000 m3", "tank.initial=40 C", "simulation.duration=1 h",
       "heaters=[{source: {type: district-heating, supply: 70 C}, via: {type: direct, flow: 100 l/h}, control: always, "
       "tariff: {per_m3: 2, return: {above: 35 C, per_kWh_K: 0.01}}}]"});
  EXPECT_NEAR(result.heaters[0].bill->water, 0.2, 1e-6);
  EXPECT_NEAR(result.heaters[0].bill->warm_return, 3.483 * 5 * 0.01, 1e-4);
}

RUN_ON_BOTH_SOLVERS(Tariffs);

TEST(TariffInput, NetworkChargesNeedANetwork) {
  EXPECT_TRUE(has(refusal(example("electric", {"heaters.0.tariff.per_m3=2"})), "is for district heating"));
}

}  // namespace
}  // namespace thermocline::test
