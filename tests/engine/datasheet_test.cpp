// Values as datasheets and people write them.
#include <numbers>

#include "engine/base/quantity.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

TEST(Units, TradeUnitsConvertAsNistHasThem) {
  // NIST Special Publication 811, appendix B.
  const std::vector<std::tuple<std::string, Dimension, double>> known{
      {"600 dl", Dimension::volume, 0.06},
      {"60 MBH", Dimension::power, 17584.27},
      {"60 kBtu/h", Dimension::power, 17584.27},
      {"60000 Btuh", Dimension::power, 17584.27},
      {"2 tons", Dimension::power, 7033.706},
      {"1 Btu/(h ft² °F)", Dimension::u_value, 5.678263},
      {"1 Btu in/(h ft2 F)", Dimension::conductivity, 0.1442279},
      {"R-10", Dimension::r_value, 1.761102},
      {"10 h ft2 °F/Btu", Dimension::r_value, 1.761102},
      {"RSI 2.8", Dimension::r_value, 2.8},
      {"3/4 in", Dimension::length, 0.01905},
      {"1 1/2 in", Dimension::length, 0.0381},
      {"1-1/2\"", Dimension::length, 0.0381},
      {"DN25", Dimension::length, 0.025},
      {"90°", Dimension::angle, std::numbers::pi / 2},
      {"1.225 m", Dimension::length, 1.225},
      {"1.400 kWh", Dimension::energy, 5.04e6}};
  for (const auto& [text, dimension, value] : known)
    EXPECT_NEAR(parse_quantity(text, dimension) / value, 1, 1e-6) << text;
}

TEST(Units, APointThatMayGroupThousandsIsQuestioned) {
  EXPECT_TRUE(has(refusal(plain_tank({"tank.volume=1.000 l"})), "write 1 or 1000"));
  EXPECT_TRUE(has(refusal(plain_tank({"heaters=[{source: {type: electric, power: 4.500 W}}]"})), "write 4.5 or 4500"));
  EXPECT_TRUE(
      has(read_scenario(plain_tank({"tank.volume=1.125 l", "simulation.duration=1 h"})).warnings, "read as a decimal"));
  EXPECT_TRUE(has(refusal(plain_tank({"tank.loss={r_value: R-2}"})), "US units or in SI"));
}

TEST(Units, NoHintPutsAnotherUnitBehindTheNumber) {
  const std::string message = refusal(plain_tank({"heaters=[{source: {type: boiler, power: 60 hp}}]"}));
  EXPECT_TRUE(has(message, "convert it"));
  EXPECT_FALSE(has(message, "60 kW"));
}

Scenario with_heater(const std::string& heater) {
  return read_scenario(plain_tank({"simulation.duration=1 h", "heaters=[" + heater + "]"}));
}

TEST(Datasheets, AnRValueGivesTheLoss) {
  const Document tank = plain_tank({"tank.loss={r_value: RSI 2.5, area: 2 m2}", "simulation.duration=1 h"});
  EXPECT_DOUBLE_EQ(read_scenario(tank).tank->ua, 0.8);
}

TEST(Datasheets, ACoilIsGivenByItsArea) {
  const std::string boiler = "{source: {type: boiler, power: 20 kW}, via: {type: coil, area: 1.5 m2";
  EXPECT_DOUBLE_EQ(with_heater(boiler + ", u_value: 600 W/(m2 K)}}").coils().at(0).ua, 900);
  // A DN25 tube is 33.7 mm across, and has 0.1059 m² in each metre.
  EXPECT_NEAR(with_heater(boiler + "}}").coils().at(0).tube->length, 14.17, 0.01);
}

TEST(Datasheets, OneRatedCopFollowsTheLift) {
  const Scenario scenario = with_heater("{source: {type: heat-pump, capacity: 6 kW, cop: 3, rated_at: A7/W55}}");
  const auto& pump = std::get<HeatPump>(scenario.heaters[0].source.conversion);
  EXPECT_NEAR(pump.cop(7, 55), 3, 1e-12);
  EXPECT_NEAR(pump.cop(-5, 55), 3 * 48.0 / 60, 1e-12);
  EXPECT_TRUE(has(refusal([] { with_heater("{source: {type: heat-pump, capacity: 6 kW, cop: 3, rated_at: 7/55}}"); }),
                  "no rating point"));
}

TEST(Datasheets, EmptyCellsOfAMapLimitTheSupply) {
  const auto hottest = [](const std::string& air) {
    return Trace(plain_tank({"tank.initial=20 °C", "simulation.duration=12 h",
                             "heaters=[{control: always, source: {type: heat-pump, source_temperature: " + air +
                                 ", map: {source: [-15 °C, 7 °C], sink: [35 °C, 45 °C, 55 °C], capacity: [[4 kW, 4 kW, "
                                 "none], [6 kW, null, 6 kW]], cop: [[2.5, 2, '-'], [4, 3.5, 3]]}, supply: 55 °C}}]"}))
        .hottest();
  };
  EXPECT_NEAR(hottest("7 °C"), 55, 0.1);
  EXPECT_NEAR(hottest("-10 °C"), 45, 0.1);
}

TEST(Yaml, AWrappedQuoteIsOneText) {
  const Document document =
      Document::parse("name: \"Les H\\xEAtres, b\\xE2\\\n  timent \\\"B\\\",\n  variante\"\nb: 'it''s\n  so'");
  EXPECT_EQ(document.root().find("name")->text, "Les Hêtres, bâtiment \"B\", variante");
  EXPECT_EQ(document.root().find("b")->text, "it's so");
  EXPECT_TRUE(has(refusal([] { (void)Document::parse("name: \"a\nb: \"\n"); }), "quote is not closed"));
}

TEST(Yaml, AnEndlessListIsRefusedBeforeItIsParsed) {
  std::string list = "a: [";
  for (int i = 0; i < 600'000; ++i) list += "1,";
  EXPECT_TRUE(has(refusal([&] { (void)Document::parse(list); }), "500,000 entries"));
}

}  // namespace
}  // namespace thermocline::test
