#include <gtest/gtest.h>

#include <thermocline/thermocline.hpp>

namespace thermocline {
namespace {

/// 100 l that are mixed and take 400 kJ/K, so that 2 kW warm them by 18 K an hour.
LiveSimulation mixed_store() {
  return LiveSimulation(Document::parse(R"(
water: {density: 1000 kg/m3, specific_heat: 4000 J/(kg K)}
tank: {volume: 100 l, nodes: 1, initial: 30 °C, loss: {ua: 0 W/K}}
heaters: [{source: {type: electric, power: 2 kW}, control: {off_above: 50 °C}}]
simulation: {duration: 1 d})"));
}

TEST(LiveSimulation, ACopyOutlivesItsOriginalAndGoesItsOwnWay) {
  std::optional<LiveSimulation> live = mixed_store();
  live->advance(1800);
  LiveSimulation twin = *live;
  live->set({{"heaters.0.switch", "off"}});
  live->advance(1800);
  EXPECT_NEAR(live->temperatures().front(), 39, 1e-6);
  live.reset();
  twin.set({{"heaters.0.source.power", "1 kW"}});
  twin.advance(1800);
  EXPECT_NEAR(twin.temperatures().front(), 43.5, 1e-6);
}

TEST(LiveSimulation, SavedTextKeepsTheChanges) {
  LiveSimulation live = mixed_store();
  live.set({{"heaters.0.control.off_above", "41 °C"}});
  LiveSimulation loaded = LiveSimulation::load(live.save());
  loaded.advance(units::hour);
  EXPECT_NEAR(loaded.temperatures().front(), 41, 1e-3);
  EXPECT_THROW((void)LiveSimulation::load("{}"), InputError);
  EXPECT_THROW((void)LiveSimulation::load(live.save().substr(0, 100)), InputError);
}

}  // namespace
}  // namespace thermocline
