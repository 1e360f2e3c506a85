#include <locale>

#include "engine/base/errors.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

const std::string clean_scenario = R"(name: Küche
tank:
  volume: 1500 l
  nodes: 6
  loss: {ua: 1.5 W/K}
heaters:
  - source: {type: heat-pump, capacity: 1.5 kW, supply: 60 °C}
    control:
      on_below: 50 °C
      off_above: 55 °C
demand: {standard: ds439-day}
)";

std::string utf16(const std::string& latin, bool big_endian) {
  std::string bytes;
  for (const char c : latin) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

std::string text_refusal(const std::string& text) {
  return refusal([&] { (void)read_scenario(Document::parse(text, "flats.yaml")); });
}

TEST(ScenarioFile, GivesTheSameResultHoweverItIsSaved) {
  const std::string latin = replaced(replaced(clean_scenario, "°", "\xB0"), "ü", "\xFC");
  const RunResult expected = run(Document::parse(clean_scenario));
  for (const std::string& text :
       {"\xEF\xBB\xBF" + clean_scenario,
        replaced(clean_scenario, "\n", "\r\n"),
        replaced(clean_scenario, "\n", "\r"),
        latin,
        "\xFF\xFE" + utf16(latin, false),
        "\xFE\xFF" + utf16(latin, true),
        utf16(latin, false),
        replaced(clean_scenario, "  ", "\t"),
        replaced(clean_scenario, ": ", ":\t"),
        replaced(clean_scenario, "1.5", "1,5"),
        replaced(clean_scenario, "1500 l", "1 500 L"),
        replaced(clean_scenario, "1500 l", "1,5 m³"),
        replaced(clean_scenario, " kW", "\u00a0KW"),
        replaced(clean_scenario, "heat-pump", "Heat_Pump"),
        replaced(clean_scenario, "volume", "Volume"),
        replaced(clean_scenario, " °C", "ºC"),
        replaced(clean_scenario, " °C", " deg C"),
        replaced(clean_scenario, "°C", "℃"),
        replaced(clean_scenario, "60 °C", "140 °F"),
        "---\n" + clean_scenario + "...\n",
        replaced(clean_scenario, "{type: heat-pump,", "{<<: {type: heat-pump, capacity: 9 kW},")}) {
    const RunResult result = run(Document::parse(text));
    EXPECT_EQ(result.name, "Küche");
    EXPECT_NEAR(result.energy.supplied / expected.energy.supplied, 1, 1e-9) << text;
  }
}

TEST(ScenarioFile, GuessedCodePageIsSaidAndCanBeDeclared) {
  const std::string czech = replaced(replaced(clean_scenario, "°", "\xB0"), "Küche", "P\xF8\xEDzem\xED");
  EXPECT_TRUE(has(read_scenario(Document::parse(czech)).warnings, "Windows-1252"));
  EXPECT_EQ(read_scenario(Document::parse("# encoding: windows-1250\n" + czech)).name, "Přízemí");
}

TEST(ScenarioFile, ResultIgnoresTheGlobalLocale) {
  struct Commas : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  const double expected = run(Document::parse(clean_scenario)).energy.supplied;
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new Commas));
  const double found = run(Document::parse(clean_scenario)).energy.supplied;
  std::locale::global(before);
  EXPECT_EQ(found, expected);
}

TEST(ScenarioErrors, SayWhereWhatAndHowToMend) {
  EXPECT_TRUE(has(text_refusal(replaced(clean_scenario, "1500 l", "850")),
                  "flats.yaml:3:11: tank.volume needs a unit\n"
                  "    3 |   volume: 850\n"
                  "      |           ^ write, for example, \"850 l\""));
}

TEST(ScenarioErrors, AllComeInOnePassWithoutEchoes) {
  try {
    (void)read_scenario(Document::parse(replaced(
        replaced(replaced(replaced(clean_scenario, "volume", "volmue"), "nodes: 6", "nodes: 1001"), "1.5 kW", "1.5 l"),
        "ds439-day", "ds493-day")));
    FAIL() << "no error";
  } catch (const InputError& error) {
    std::vector<std::string> paths;
    for (const Diagnostic& fault : error.diagnostics()) paths.push_back(fault.path);
    EXPECT_EQ(join(paths), "tank.volmue, tank.nodes, heaters.0.source.capacity, demand.standard") << error.what();
    EXPECT_TRUE(has(error.what(), "did you mean \"volume\"?"));
  }
}

TEST(ScenarioErrors, NameTheirCause) {
  std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n";
  for (int i = 1; i < 12; ++i)
    bomb += replaced(replaced("aN: &aN [*aP, *aP, *aP, *aP, *aP, *aP, *aP, *aP]\n", "N", std::to_string(i)), "P",
                     std::to_string(i - 1));
  const std::vector<std::pair<std::string, std::string>> cases{
      {clean_scenario + "name: again\n", "name is given twice"},
      {replaced(clean_scenario, "Küche", "\"Küche"), "flats.yaml:1:7: this quote is not closed"},
      {clean_scenario + "---\nname: b\n", "a second document"},
      {replaced(clean_scenario, "1500 l", "1,500 l"), "write 1.5 or 1500"},
      {replaced(clean_scenario, "1500 l", ".nan l"), "not a number"},
      {replaced(clean_scenario, "1500 l", "-3 l"), "must be at least"},
      {replaced(clean_scenario, "60 °C", "60 K"), "must be at least 0 °C"},
      {replaced(clean_scenario, "nodes: 6", "nodes: 6.5"), "whole number"},
      {replaced(clean_scenario, "ua: 1.5", "ua:1.5"), "put a space after the colon"},
      {replaced(clean_scenario, "W/K}", "W/K, class: A}"), "cannot be given together with ua"},
      {replaced(clean_scenario, "nodes: 6", "heads: dished\n  aspect_ratio: 0.3"), "no room for two dished heads"},
      {replaced(clean_scenario, "ua: 1.5 W/K", "standing_loss: 60 W, at: 65 °C"), "give the difference in K"},
      {replaced(clean_scenario, "ua: 1.5 W/K", "standing_loss: 60 W, at: 149 F"), "give the difference in K"},
      {replaced(clean_scenario, "heat-pump, capacity: 1.5 kW", "district-heating"), "nothing else limits the heat"},
      {clean_scenario + "ambient: {file: a.csv, unit: %}\n", "in quotes"},
      {clean_scenario + "format: 3\n", "newer than this version"},
      {clean_scenario + "simulation: {duration: 101 years}\n", "must be at most"},
      {clean_scenario + "cold_water: 42 °C\n", "not below a tap's 40 °C"},
      {clean_scenario + "ambient: {file: nowhere.csv}\n", "No such file"},
      {"a: &a [*a]", "inside the value that it names"},
      {"a: " + std::string(40, '[') + std::string(40, ']'), "nested more than 32"},
      {"a: " + std::string(100000, '['), "nested more than 32"},
      {bomb, "aliases expand to more than"},
      {std::string().append(10'000'001, '#'), "limit of 10 MB"},
      {", a", "not valid YAML"},
      {"", "empty"}};
  for (const auto& [text, cause] : cases) EXPECT_TRUE(has(text_refusal(text), cause));
}

TEST(ScenarioErrors, ImpossiblePlantsAreNamed) {
  EXPECT_TRUE(
      has(refusal(example("coil", {"heaters.0.via.from=3 m"})), "heaters.0.via.from is 3 m, which is above the tank"));
  EXPECT_TRUE(has(refusal(example("coil", {"heaters.0.via={type: element}"})), "network water needs a flow"));
  EXPECT_TRUE(has(refusal(example("boiler", {"heaters.0.via.flow=200 l/h"})), "cannot be reached by any coil"));
  EXPECT_TRUE(
      has(refusal(example("substation", {"heaters.0.via.rating=12 kW at 50/25/10/58 °C"})), "from cold to hot"));
  EXPECT_TRUE(has(refusal(example("year-electric", {"heaters.0.control.yields_to=lower"})), "in a circle"));
  EXPECT_TRUE(has(refusal(example("year-electric", {"heaters.1.control.yields_to=uper"})), "did you mean \"upper\""));
  EXPECT_TRUE(has(refusal(example("heat-pump", {"heaters.0.source.map.cop.0.2=9"})), "Carnot"));
  EXPECT_TRUE(has(refusal(example("instantaneous", {"tank.volume=9 l"})), "has a tank"));
  EXPECT_TRUE(has(read_scenario(example("boiler", {"heaters.0.control.off_above=85 °C"})).warnings,
                  "never reaches its cut-out"));
  EXPECT_TRUE(has(read_scenario(example("electric", {"heaters.0.via.at=60 %"})).warnings, "may never switch off"));
  EXPECT_TRUE(has(run(example("electric", {"heaters.0.control=always"})).warnings, "boiling"));
  EXPECT_TRUE(has(refusal([] { (void)Trace(example("year-electric", {"simulation.output_step=0.1 s"})); }),
                  "rows, and the limit is"));
}

TEST(Overrides, ReachIntoListsAndLeaveAliasesAlone) {
  Document document = Document::parse(
      "{tank: {volume: 9 l}, demand: eu-s, heaters: [{name: a, source: &s {type: electric, power: 1 kW}}, {name: b, "
      "source: *s}]}");
  document.set("heaters.b.source.power=2kW");
  const Scenario scenario = read_scenario(document);
  EXPECT_EQ(scenario.heaters[0].source.power.highest(), 1000);
  EXPECT_EQ(scenario.heaters[1].source.power.highest(), 2000);
  EXPECT_TRUE(has(refusal([&] { document.set("heaters.2.name=c"); }), "there is no entry \"2\""));
  EXPECT_TRUE(has(refusal([&] { document.set("tank.volume"); }), "KEY=VALUE"));
}

TEST(Defaults, WaterIsTakenAtTheStoresTemperature) {
  // IAPWS-95 gives 985.74 kg/m³ and 4182.7 J/(kg K) at 55 °C.
  const Scenario scenario = read_scenario(Document::parse(clean_scenario));
  EXPECT_NEAR(scenario.water.density, 985.74, 0.1);
  EXPECT_NEAR(scenario.water.specific_heat, 4182.7, 0.5);
  EXPECT_EQ(scenario.simulation.duration, units::day);
  EXPECT_TRUE(std::holds_alternative<JetMixing>(scenario.tank->inlet_mixing));
}

TEST(SizeBy, GivesTheVolumeAndTheHeatThatReachesTheTank) {
  const Scenario scenario = read_scenario(
      example("flats", {"building={occupants: 200, fraction: 0.7}", "tank.size_by={rule: peak-hour}",
                        "heaters.0.source={type: heat-pump, size_by: {rule: peak-hour, source: heat-pump}}"}));
  EXPECT_NEAR(scenario.tank->shape.volume, 0.85, 1e-12);
  EXPECT_NEAR(scenario.heaters[0].source.power.highest(), 63386.65 * 0.985, 0.1);
  EXPECT_NEAR(read_scenario(example("flats", {"tank.volume=2 m3"})).tank->shape.volume, 2, 1e-12);
}

TEST(Quantities, ConvertToSi) {
  EXPECT_DOUBLE_EQ(parse_quantity("50 gal", Dimension::volume), 0.1892705892);
  EXPECT_DOUBLE_EQ(parse_quantity("333.15K", Dimension::temperature), 60);
  EXPECT_DOUBLE_EQ(parse_quantity("−4 °F", Dimension::temperature), -20);
  EXPECT_DOUBLE_EQ(parse_quantity("0.049 kg/s", Dimension::flow, 980), 5e-5);
  EXPECT_DOUBLE_EQ(parse_quantity("0,8 kcal/(h m² °C)", Dimension::u_value), 0.9304);
  EXPECT_DOUBLE_EQ(parse_quantity("0.72 kWh/24h", Dimension::power), 30);
  EXPECT_DOUBLE_EQ(parse_quantity("1 h 30 min", Dimension::time), 5400);
  EXPECT_DOUBLE_EQ(parse_quantity("1e3W", Dimension::power), 1000);
  EXPECT_DOUBLE_EQ(parse_quantity("010", Dimension::count), 10);
  EXPECT_THROW((void)parse_quantity("3 mW", Dimension::power), BadValue);
  EXPECT_THROW((void)parse_quantity("20", Dimension::share), BadValue);
}

class SeriesInRun : public ::testing::Test {
 protected:
  [[nodiscard]] Document with_profile(const std::string& options, Overrides more = {}) const {
    const std::string file = folder.write(
        "meter.csv",
        "time,flow [l/h],heat [kWh]\n2024-01-03 06:00,60,2\n2024-01-03 07:00,0,0\n2024-01-03 08:00,30,1\n");
    more.insert(more.begin(), "demand.profile={file: " + file + ", " + options + "}");
    return plain_tank(more);
  }

  Folder folder;
};

TEST_F(SeriesInRun, HeatProfileIsDeliveredOrUnmet) {
  const Ledger energy = run(with_profile("column: heat", {"demand.temperature=50 °C", "tank.volume=60 l"})).energy;
  EXPECT_GT(energy.unmet, 0);
  EXPECT_NEAR((energy.delivered + energy.unmet) / kwh, 3, 1e-9);
}

TEST_F(SeriesInRun, ProfileScalesCutsAndRepeats) {
  const auto litres = [&](const std::string& options, const Overrides& more = {}) {
    return run(with_profile("column: flow, " + options, more)).delivery.tap_volume / units::litre;
  };
  EXPECT_NEAR(litres("scale: 0.5"), 45, 1e-9);
  EXPECT_NEAR(litres("scale_to: 180 l"), 180, 1e-9);
  EXPECT_NEAR(litres("from: '2024-01-03 06:30', to: 150 min"), 45, 1e-9);
  EXPECT_NEAR(litres("repeat: true", {"simulation.duration=7 h"}), 240, 1e-9);
  EXPECT_TRUE(has(read_scenario(with_profile("column: flow", {"simulation.duration=7 h"})).warnings,
                  "nothing is drawn from then on"));
}

TEST_F(SeriesInRun, SpreadingKeepsEachHoursVolumeAndRaisesThePeak) {
  EXPECT_TRUE(has(read_scenario(with_profile("column: flow")).warnings, "shorter peaks are hidden"));
  for (const std::string spread : {"{burst: 10 l/min}", "{seed: 4}"}) {
    const Document document = with_profile("column: flow, spread: " + spread, {"simulation.output_step=1 h"});
    const std::vector<double> flow = Trace(document).column("tap_flow");
    EXPECT_NEAR(flow[1], 1, 1e-9);
    EXPECT_EQ(flow[2], 0);
    EXPECT_NEAR(flow[3], 0.5, 1e-9);
    EXPECT_GT(read_scenario(document).demand.taps[0].amount.highest(), 5 * units::litre_per_minute);
  }
}

TEST_F(SeriesInRun, FilesWithOffsetsLineUpByTheInstant) {
  const std::string meter =
      folder.write("east.csv", "time,v [l]\n2024-01-03T06:00+05:00,10\n2024-01-03T07:00+05:00,10\n");
  const std::string room =
      folder.write("utc.csv", "time,room [°C]\n2024-01-03T00:00Z,5\n2024-01-03T01:00Z,15\n2024-01-03T02:00Z,25\n");
  const Overrides files{"ambient={file: " + room + "}", "demand.profile={file: " + meter + "}"};
  EXPECT_EQ(read_scenario(with_profile("column: flow", files)).ambient.at(0), 15);
  const std::string long_room = folder.write("long.csv", "time,room [°C]\n2024-01-03T00:00Z,5\n2024-01-04T00:00Z,15\n");
  EXPECT_TRUE(has(read_scenario(with_profile("column: flow", {"ambient={file: " + long_room + "}"})).warnings,
                  "by its clock alone"));
}

TEST_F(SeriesInRun, SchedulesAcrossAClockChangeAreWarnedOf) {
  const std::string meter = folder.write(
      "spring.csv", "time,v [l]\n2024-03-31 00:00,1\n2024-03-31 01:00,1\n2024-03-31 03:00,1\n2024-03-31 04:00,1\n");
  Overrides more{"demand.profile={file: " + meter + "}"};
  EXPECT_FALSE(has(read_scenario(with_profile("column: flow", more)).warnings, "keep the clock"));
  more.emplace_back("cold_water={daily: {'00:00': 8 °C, '07:00': 12 °C}}");
  EXPECT_TRUE(has(read_scenario(with_profile("column: flow", more)).warnings, "keep the clock"));
}

TEST_F(SeriesInRun, SchedulesAndOtherSeriesFollowTheProfilesClock) {
  const std::string room =
      folder.write("room.csv", "time,room [°C]\n2024-01-03 00:00,5\n2024-01-03 06:00,15\n2024-01-03 12:00,25\n");
  const Scenario scenario = read_scenario(with_profile(
      "column: flow", {"ambient={file: " + room + "}", "cold_water={daily: {'00:00': 8 °C, '07:00': 12 °C}}"}));
  EXPECT_EQ(scenario.start, "2024-01-03T06:00:00");
  EXPECT_EQ(scenario.ambient.at(0), 15);
  EXPECT_EQ(scenario.cold_water.at(3599), 8);
  EXPECT_EQ(scenario.cold_water.at(3600), 12);

  const std::string other_year = folder.write("old.csv", "time,room [°C]\n2010-01-01 00:00,5\n2010-01-01 06:00,15\n");
  EXPECT_TRUE(has(refusal(with_profile("column: flow", {"ambient={file: " + other_year + "}"})), "does not cover"));
  EXPECT_TRUE(has(refusal(with_profile("column: flow", {"ambient={file: " + room + "}", "simulation.duration=2 d"})),
                  "ends after 12 h"));
}

}  // namespace
}  // namespace thermocline::test
