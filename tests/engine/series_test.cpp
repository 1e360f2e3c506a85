#include "engine/input/series/series.hpp"

#include <sstream>

#include "engine/base/calendar.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/summary.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

using Litres = std::vector<double>;

const std::string clean =
    "Time,Wärme [l]\n2024-01-13 22:00,12.5\n2024-01-13 23:00,1250\n2024-01-14 00:00,0\n2024-01-14 01:00,7.25\n";
const Litres clean_litres{12.5, 1250, 0, 7.25};

Series read(const std::string& text, const SeriesOptions& options = {}) {
  std::istringstream stream(text);
  return read_series(stream, "meter.csv", options);
}

std::string refused(const std::string& text, const SeriesOptions& options = {}) {
  return refusal([&] { (void)read(text, options); });
}

/// The series holds these amounts, hour by hour.
void expect_hours(const Series& series, const Litres& expected, double unit = units::litre) {
  ASSERT_EQ(series.duration, 3600.0 * static_cast<double>(expected.size()));
  for (std::size_t i = 0; i < expected.size(); ++i) {
    const double start = 3600.0 * static_cast<double>(i);
    EXPECT_NEAR(series.signal.integral(start, start + 3600) / unit, expected[i], 1e-7) << "hour " << i;
  }
}

void expect_like_clean(const std::string& text, const SeriesOptions& options = {}) {
  SCOPED_TRACE(text);
  const Series series = read(text, options);
  expect_hours(series, clean_litres);
  EXPECT_EQ(iso_text(series.start.value_or(0)), "2024-01-13T22:00:00");
}

/// The clean file's values behind other stamps.
std::string stamped(const std::string& header, const std::vector<std::string>& stamps) {
  std::string text = header + ";Wärme [l]\n";
  for (std::size_t i = 0; i < stamps.size(); ++i) text += stamps[i] + ";" + number_text(clean_litres[i]) + "\n";
  return text;
}

std::string hourly(const std::string& header, const std::vector<std::string>& cells) {
  std::string text = "time;" + header + "\n";
  for (std::size_t i = 0; i < cells.size(); ++i)
    text += iso_text(3600.0 * static_cast<double>(i)) + ";" + cells[i] + "\n";
  return text;
}

TEST(Tables, AnyDelimiterAndDecimalMarkReadsAlike) {
  const std::string european = replaced(replaced(clean, ",", ";"), ".", ",");
  for (const std::string& text :
       {clean, european, replaced(european, "1250", "1.250"), replaced(european, "1250", "1 250,0"),
        replaced(european, "1250", "1\u00a0250"), replaced(european, ";", "\t"), replaced(european, ";", "   "),
        replaced(clean, "1250", "\"1,250\""), replaced(clean, "1250", "1'250"), replaced(clean, ",", "\t"),
        replaced(clean, ",", " "), replaced(clean, ",", " | "), "sep=;\n" + european,
        replaced(replaced(clean, "12.5", "\"12,5\""), "7.25", "\"7,25\""), replaced(clean, "1250", "1.25E+03")}) {
    expect_like_clean(text);
  }
}

TEST(Tables, AnyEncodingAndLineEndReadsAlike) {
  const std::string latin = replaced(clean, "ä", "\xE4");
  std::string little;
  for (const char c : latin) little += {c, '\0'};
  for (const std::string& text : {"\xEF\xBB\xBF" + clean, latin, "\xFF\xFE" + little, little,
                                  "\xFE\xFF" + std::string(1, '\0') + little.substr(0, little.size() - 1),
                                  replaced(clean, "\n", "\r\n"), replaced(clean, "\n", "\r"),
                                  replaced(clean, "\n", "\r\r\n"), clean.substr(0, clean.size() - 1), clean + "\x1a"}) {
    expect_like_clean(text, {.column = "wärme"});
  }
  expect_like_clean(replaced(clean, "Wärme",
                             "Spot\xF8"
                             "eba"),
                    {.column = "Spotřeba", .encoding = "windows-1250"});
}

TEST(Tables, TitlesCommentsAndPaddingAreLeftOut) {
  for (const std::string& text :
       {"Export of meter 4711\nBuilding,12\n\n" + clean,
        "# a comment\n" + replaced(clean, "1250\n", "1250\n# checked\n\n,\n") + ",,\n\n", replaced(clean, "\n", ",\n"),
        "\"" + replaced(replaced(clean, ",", "\",\""), "\n", "\"\n\"") + "\"", replaced(clean, ",", " , "),
        replaced(clean, "Time,Wärme [l]", " TIME , WÄRME  (L)"), replaced(clean, " [l]\n", "\n-,l\n"),
        replaced(clean, "Wärme [l]", "\"Wärme\n[l]\""), "# " + clean, clean + "Total,1269.75\n",
        replaced(clean, "1250\n", "1250\nTime,Wärme [l]\n"), replaced(replaced(clean, "5\n", "5 l\n"), " [l]", "")}) {
    expect_like_clean(text, {.column = "Wärme"});
  }
}

TEST(Tables, NoHeaderNeedsAUnitAndAStep) {
  const SeriesOptions options{.unit = "l/h", .step = 3600};
  for (const std::string text : {"  12.5\n  1250\n     0\n  7.25\n", "12,5\n1250\n0\n7,25\n\n\n",
                                 "12.5\n\n1250\n\n0\n\n7.25\n", "flow\n12,5\n1 250\n0,0\n7,25\n"}) {
    expect_hours(read(text, options), clean_litres);
  }
  EXPECT_TRUE(has(refused("1\n2\n0\n", {.step = 60}), "\"unit\""));
  EXPECT_TRUE(has(refused("1\n2\n0\n", {.unit = "l"}), "\"step\""));
  EXPECT_TRUE(has(refused("1\n2\n\n0\n", options), "1 gap"));
}

TEST(Tables, LongFilesCrossThePiecesThatAreRead) {
  std::string text = "flow [l]\r\n";
  for (int i = 0; i < 300'000; ++i) text += i % 2 == 0 ? "1.5\r\n" : "0.25\r\n";
  const Series series = read(text, {.step = 60});
  EXPECT_EQ(series.rows, 300'000U);
  EXPECT_NEAR(summarise(series).total / units::litre, 262'500, 1e-4);
}

TEST(Tables, AmbiguityNamesTheOptionThatSettlesIt) {
  EXPECT_TRUE(has(refused(hourly("v [l]", {"1,250", "980"})), "meter.csv:2: the mark in \"1,250\""));
  expect_hours(read(hourly("v [l]", {"1,250", "980"}), {.decimal_comma = false}), {1250, 980});
  expect_hours(read(hourly("v [l]", {"1.250", "980"}), {.decimal_comma = true}), {1250, 980});
  EXPECT_TRUE(has(refused(hourly("v [l]", {"1.250", "980"})), "\"decimal: point\""));
  EXPECT_TRUE(has(refused(hourly("v [l]", {"1.5", "2,5"})), "another decimal mark"));
  EXPECT_TRUE(has(refused("0,5\n1,7\n", {.unit = "l", .step = 60}), "\"delimiter: comma\""));
  EXPECT_TRUE(has(refused(replaced(clean, "12.5", "12,5")), "meter.csv:2: the row has 3 cells"));
  EXPECT_TRUE(has(refused(hourly("a [l];b [l]", {"1;2", "3;1"})), "one of \"a [l]\", \"b [l]\""));
  EXPECT_TRUE(has(refused(hourly("a;a", {"1;2", "3;1"}), {.column = "a"}), "several columns are named"));
  EXPECT_TRUE(has(refused(clean, {.column = "Kälte"}), "the columns are \"Time\", \"Wärme [l]\""));
  EXPECT_TRUE(has(refused(replaced(clean, "1250", "12x0")), "meter.csv:3: \"12x0\""));
  EXPECT_TRUE(
      has(refused("t_s,v\n0,about 3\n60,2\n120,1\n", {.column = "2", .unit = "l"}), "meter.csv:2: \"about 3\""));
  EXPECT_TRUE(has(refused(replaced(clean, "1250", "\"1250")), "quote is not closed"));
  EXPECT_TRUE(has(refused(std::string("\x89PNG\0\0\1x", 8)), "neither a text table"));
}

TEST(Times, AnySpellingReadsAlike) {
  for (const auto& stamps : std::vector<std::vector<std::string>>{
           {"2024-01-13T22:00:00", "2024-01-13T23:00:00", "2024-01-14T00:00:00.000", "2024-01-14T01:00:00"},
           {"2024-01-13T22:00+01:00", "2024-01-13T22:00Z", "2024-01-13T18:00-0500", "2024-01-14T01:00+01:00"},
           {"13.01.2024 22:00", "13.01.2024 23:00", "14.01.2024", "14.01.2024 01:00"},
           {"13/01/24 22:00", "13/01/24 23:00", "13/01/24 24:00", "14/01/24 01:00"},
           {"1/13/2024 10:00 PM", "1/13/2024 11:00 pm", "1/14/2024 12:00 AM", "1/14/2024 1:00:00 AM"},
           {"13-Jan-2024 22:00", "13 Jan 2024 23:00", "Jan 14, 2024 00:00", "20240114T0100"},
           {"1705183200", "1705186800", "1705190400", "1705194000"}}) {
    expect_like_clean(stamped("Time", stamps));
  }
  expect_like_clean(stamped("Date;Hour", {"2024-01-13;22", "2024-01-13;23", "2024-01-14;0", "2024-01-14;1"}));
  expect_like_clean(stamped("Tag;Uhr", {"13.1.2024;22:00", "13.1.2024;23:00", "14.1.2024;0:00", "14.1.2024;1:00"}),
                    {.time = {"Tag+Uhr"}});
  expect_like_clean(stamped("Date;Hour", {"2024-01-13;23", "2024-01-13;24", "2024-01-14;1", "2024-01-14;2"}),
                    {.stamps_at_end = true});
  expect_like_clean(
      "t;v [l]\n2024-01-14 01:00;7.25\n2024-01-14 00:00;0\n2024-01-13 23:00;1250\n2024-01-13 22:00;12.5\n");
}

TEST(Times, ElapsedTimeAndBareClocksNeedNoDate) {
  expect_hours(read(stamped("time_s", {"0", "3600", "7200", "10800"})), clean_litres);
  expect_hours(read(stamped("Time(min)", {"60", "120", "180", "240"})), clean_litres);
  expect_hours(read(stamped("time", {"0", "0.0416667", "0.0833333", "0.125"}), {.time_unit = "d"}), clean_litres);
  expect_hours(read(stamped("clock", {"22:00", "23:00", "00:00", "01:00"})), clean_litres);
  EXPECT_TRUE(has(refused(stamped("time", {"0", "1", "2", "3"})), "time_unit"));
}

TEST(Times, DateOrderIsDecidedOverTheColumnOrAskedFor) {
  const std::string one_day = stamped("Time", {"01/02/2024 10:00", "01/02/2024 11:00"});
  EXPECT_TRUE(has(refused(one_day), "dates: day-first"));
  EXPECT_EQ(iso_text(*read(one_day, {.day_first = true}).start), "2024-02-01T10:00:00");
  EXPECT_EQ(iso_text(*read(one_day, {.day_first = false}).start), "2024-01-02T10:00:00");
  EXPECT_EQ(iso_text(*read(stamped("Time", {"1/1/2018 22:00", "1/1/2018 23:00", "1/2/2018 0:00"})).start),
            "2018-01-01T22:00:00");
  EXPECT_EQ(iso_text(*read(stamped("Day", {"11/02/2024", "12/02/2024", "13/02/2024"})).start), "2024-02-11T00:00:00");
  EXPECT_TRUE(has(refused(stamped("Day", {"13/02/2024", "02/14/2024"})), "is no date with the"));
  EXPECT_TRUE(has(refused(stamped("Day", {"2023-02-28", "2023-02-29"})), "meter.csv:3"));
}

TEST(Times, ClockChangesLoseNoVolumeAndMakeNoGap) {
  for (const auto& stamps : std::vector<std::vector<std::string>>{
           {"2023-10-29 01:00", "2023-10-29 02:00", "2023-10-29 02:00", "2023-10-29 03:00"},
           {"2019-11-03 00:00", "2019-11-03 01:00", "2019-11-03 01:00", "2019-11-03 02:00"},
           {"2023-03-26 00:00", "2023-03-26 01:00", "2023-03-26 03:00", "2023-03-26 04:00"}}) {
    const Series series = read(stamped("Time", stamps));
    expect_hours(series, clean_litres);
    EXPECT_TRUE(has(series.warnings, "the clock goes"));
  }
  expect_hours(read(stamped("Time", {"2023-10-29 02:00", "2023-10-29 02:30", "2023-10-29 02:00", "2023-10-29 02:30"})),
               {1262.5, 7.25});
  EXPECT_TRUE(
      has(refused(stamped("Time", {"2023-06-06 01:00", "2023-06-06 02:00", "2023-06-06 02:00", "2023-06-06 03:00"})),
          "meter.csv:4: the time repeats"));
  EXPECT_TRUE(
      has(refused(stamped("Time", {"2023-06-06 00:00", "2023-06-06 01:00", "2023-06-06 03:00", "2023-06-06 04:00"})),
          "1 gap"));
}

TEST(Times, IrregularRowsLastUntilTheNext) {
  const std::string text = "time_min,flow [l/min]\n0,2\n10,0\n15,1\n45,4\n60,0\n";
  EXPECT_NEAR(summarise(read(text)).total / units::litre, 20 + 30 + 60, 1e-9);
  EXPECT_TRUE(has(read(text).warnings, "irregular"));
  EXPECT_NEAR(summarise(read(text, {.stamps_at_end = true})).total / units::litre, 20 + 5 + 120, 1e-9);
  EXPECT_TRUE(has(refused(stamped("Time", {"1900-01-01", "2024-01-01"})), "100 years"));
}

TEST(Values, EveryKindBecomesARate) {
  expect_hours(read(hourly("flow (l/min)", {"1", "0.5"})), {60, 30});
  expect_hours(read(hourly("flow_m3_per_h", {"0.06", "0.03"})), {60, 30});
  expect_hours(read(hourly("Volume m³", {"0,06", "0,03"})), {60, 30});
  expect_hours(read(hourly("Flow (GPM)", {"1", "0"})), {227.12470704, 0});
  expect_hours(read(hourly("mass [kg]", {"60", "30"})), {60, 30}, 1);
  expect_hours(read(hourly("heat [MJ]", {"3.6", "7.2"})), {1, 2}, kwh);
  expect_hours(read(hourly("power [W]", {"500", "0"})), {0.5, 0}, kwh);
  expect_hours(read(hourly("use [%]", {"75", "25"}), {.daily_total = "200 l"}), {150, 50});
  expect_hours(read(hourly("use", {"0.75", "0.25"}), {.unit = "share", .daily_total = "8 kWh"}), {6, 2}, kwh);
  EXPECT_TRUE(has(read(hourly("v [l]", {"2", "1"}), {.unit = "m3"}).warnings, "the header says l"));
  EXPECT_TRUE(has(refused(hourly("use [%]", {"75", "25"})), "daily_total"));
  EXPECT_EQ(read(hourly("T_in_K", {"283.15", "293.15"}), {.wanted = Wanted::temperature}).signal.at(4000), 20);
}

TEST(Values, MeterReadingsAreDifferencedAcrossResets) {
  const SeriesOptions meter{.cumulative = true};
  expect_hours(read(hourly("v [l]", {"5000", "5012.5", "6262.5", "6262.5", "6269.75"}), meter), clean_litres);
  expect_hours(read(hourly("v [l]", {"5000", "5020", "8", "30"}), meter), {20, 8, 22});
  expect_hours(read(hourly("v [l]", {"99970", "99995", "10", "30"}), meter), {25, 15, 20});
  expect_hours(
      read(hourly("v [l]", {"5000", "5020", "5030", "0", "5050"}), {.cumulative = true, .gaps = GapPolicy::zero}),
      {20, 10, 10, 10});
  EXPECT_TRUE(has(refused(hourly("v [l]", {"5000", "5020", "5030", "5050"})), "cumulative: true"));
  EXPECT_TRUE(has(refused(hourly("v [l]", {"5000", "5020", "5030", "5029"}), meter), "negative"));
  expect_hours(read(hourly("v [l]", {"0", "40", "90", "0", "0", "95", "120"}), meter), {40, 50, 0, 0, 95, 25});
}

TEST(Values, MeterReadingsThatDropOutMakeNoFalseDraw) {
  const SeriesOptions meter{.cumulative = true, .gaps = GapPolicy::interpolate};
  for (const std::string lapse : {"0", "-1", "402340", "412329"}) {
    const std::string text = hourly("v [l]", {"412300", "412310", "412330", lapse, lapse, "412390", "412400"});
    expect_hours(read(text, meter), {10, 20, 20, 20, 20, 10});
    EXPECT_TRUE(has(refused(text, {.cumulative = true}), "meter.csv:5: the reading is below"));
  }
  expect_hours(read(hourly("v [l]", {"0", "0", "412310", "412330", "412340"}), meter), {20, 10});
  EXPECT_TRUE(has(read(hourly("v [l]", {"100", "110", "80110", "80130"}), meter).warnings, "line 4 flows 4000 times"));
}

TEST(Times, LogsOfDrawsFlowOnlyUntilEachEnds) {
  for (const std::string text :
       {"Start,End,Flow [l/min]\n2024-01-13 22:00,2024-01-13 22:05,8\n2024-01-13 23:58,2024-01-14 00:08,10\n",
        "Date;Start;Stop;Volume [l]\n13.01.2024;23:58;00:08;100\n13.01.2024;22:00;22:05;40\n",
        "Time,Duration (s),Flow [l/min]\n22:00,300,8\n23:58,600,10\n",
        "Time,Duration (mm:ss),Volume [l]\n22:00,05:00,40\n23:58,10:00,100\n"}) {
    SCOPED_TRACE(text);
    const Series series = read(text);
    EXPECT_NEAR(series.signal.integral(0, 300) / units::litre, 40, 1e-9);
    EXPECT_NEAR(series.signal.integral(0, series.duration) / units::litre, 140, 1e-9);
    EXPECT_NEAR(series.signal.highest() / units::litre_per_minute, 10, 1e-9);
  }
  expect_hours(read("From,To,v [l]\n00:00,00:59,3\n01:00,01:59,4\n"), {3, 4});
  EXPECT_TRUE(
      has(refused("Start,End,v [l]\n06:00,06:05,8\n07:00,07:10,6\n07:05,07:06,3\n09:00,09:01,3\n"), "overlaps"));

  const std::string sparse = "t,q [l/min]\n06:00,6\n06:01,6\n07:30,6\n12:00,6\n";
  EXPECT_TRUE(has(refused(sparse, {.gaps = GapPolicy::zero}), "give their \"step\""));
  const Series minutes = read(sparse, {.step = 60, .gaps = GapPolicy::zero});
  EXPECT_NEAR(minutes.signal.integral(0, minutes.duration) / units::litre, 24, 1e-9);
}

TEST(Times, StampsWithSpacesOrNoneAreNotMistaken) {
  for (const std::string offset : {" +0000", " +0100", " -0500"}) {
    expect_hours(read(replaced("time,litres\n2024-01-13 22:00:00@,10\n2024-01-13 23:00:00@,20\n", "@", offset)),
                 {10, 20});
  }
  expect_hours(read("time,litres\n2024-01-13 22,10\n2024-01-13 23,20\n"), {10, 20});
  expect_like_clean(stamped("Date", {"2024011322", "2024011323", "2024011400", "2024011401"}));
  expect_like_clean(stamped("Date;Time", {"13.01.2024;22:00-23:00", "13.01.2024;23:00 - 00:00",
                                          "14.01.2024;00:00-01:00", "14.01.2024;01:00–02:00"}));
  EXPECT_TRUE(
      has(refused(stamped("Time", {"2024-01-13 05:00-06:00", "2024-01-13 06:00-07:00", "2024-01-13 07:00-08:00"})),
          "the times are periods"));
  EXPECT_EQ(read("Time (mm:ss),v [l]\n00:00,1\n00:30,2\n").duration, 60);
  EXPECT_TRUE(has(read("Interval End,v [l]\n01:00,1\n02:00,2\n").warnings, "stamps: end"));
}

TEST(Times, ARepeatedHourMayBeSortedByItsClock) {
  std::string text = "t,v [l]\n";
  for (const char* row : {"01:00,1", "01:30,1", "02:00,2", "02:00,30", "02:30,2", "02:30,30", "03:00,5", "03:30,5"})
    text += "2024-10-27 " + std::string(row) + "\n";
  expect_hours(read(text), {2, 4, 60, 10});
}

TEST(Tables, HeadersThatCouldMisleadAreQuestioned) {
  EXPECT_TRUE(
      has(refused("cold_l\thot_l\n1\t30\t10\n2\t51\t17\n", {.column = "hot_l", .step = 3600}), "one name fewer"));
  for (const std::string header : {"Volume in thousand gallons", "Volume 0.1 l", "volume_1000_l"})
    EXPECT_TRUE(has(refused(hourly(header, {"3", "1"})), "does not state its unit")) << header;
  expect_hours(read(hourly("Flat 12 l", {"3", "1"})), {3, 1});
}

TEST(Gaps, AreCountedAndFollowThePolicy) {
  const std::string text =
      "t,v [l]\n2024-01-01 00:00,10\n2024-01-01 01:00,#N/A\n2024-01-01 02:00,30\n2024-01-01 03:00,30\n2024-01-01 "
      "06:00,50\n2024-01-01 07:00,-5\n2024-01-01 08:00,10\n";
  EXPECT_TRUE(has(refused(text), "meter.csv:3: the table has 2 gaps"));
  const Series zero = read(text, {.gaps = GapPolicy::zero});
  expect_hours(zero, {10, 0, 30, 30, 0, 0, 50, 0, 10});
  EXPECT_EQ(std::tuple(zero.rows, zero.gaps, zero.empty_cells, zero.negative_values), std::tuple(7U, 2U, 1U, 1U));
  EXPECT_EQ(zero.missing_time, 3 * 3600);
  EXPECT_TRUE(has(zero.warnings, "taken as zero"));
  expect_hours(read(text, {.gaps = GapPolicy::interpolate}), {10, 20, 30, 30, 40, 40, 50, 30, 10});
  EXPECT_TRUE(has(refused(text, {.gaps = GapPolicy::zero, .negative = GapPolicy::error}),
                  "meter.csv:7: the table has 1 negative value"));
  expect_hours(read(text, {.from = "2 h", .to = "2024-01-01 04:00"}), {30, 30});
  EXPECT_TRUE(has(refused(hourly("T [°C]", {"9", "", "9"}), {.wanted = Wanted::temperature, .gaps = GapPolicy::zero}),
                  "interpolate"));
}

TEST(Summary, FindsThePeakHourAndALeak) {
  std::vector<std::string> cells(480);
  for (std::size_t hour = 0; hour < cells.size(); ++hour) {
    const int leak = hour / 24 >= 8 && hour / 24 < 12 ? 25 : 0;
    cells[hour] = std::to_string((hour % 24 < 6 ? 0 : 40) + leak + (hour == 31 ? 200 : 0));
  }
  const ProfileSummary summary = summarise(read(hourly("v [l]", cells)));
  EXPECT_NEAR(summary.peak_hour / units::litre, 240, 1e-9);
  EXPECT_EQ(summary.peak_hour_start, 31 * 3600);
  EXPECT_NEAR(summary.mean_day / units::litre, 720 + 120 + 10, 1e-9);
  EXPECT_EQ(join(summary.suspicions),
            "for 4 days from 1970-01-09 00:00, the flow never falls to its usual night level: a leak?");
}

}  // namespace
}  // namespace thermocline::test
