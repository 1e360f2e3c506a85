#include <fmt/format.h>

#include "engine/base/amounts.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/output/csv.hpp"
#include "engine/output/hdf5/result_file.hpp"
#include "engine/output/json.hpp"
#include "engine/questions/curve/sizing_curve.hpp"
#include "engine/questions/margin/rounding.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/search.hpp"
#include "tools/report/report.hpp"

namespace thermocline::cli {
namespace {

constexpr std::array other_reliabilities{0.95, 0.999};

std::optional<double> volume_for(const SizingPoint& point, double reliability) {
  for (const ReliableSize& row : point.by_reliability) {
    if (std::abs(row.reliability - reliability) < 1e-9 && row.size) return row.size->value;
  }
  return std::nullopt;
}

void print_points(const SizingCurve& curve) {
  const bool is_random = !curve.points.front().by_reliability.empty();
  const bool has_range = curve.points.front().demand_range.has_value();
  TextTable table("rrrrrrr");
  std::vector<std::string> header{"power", "× load", "store", "ideal"};
  if (is_random) header.insert(header.end(), {"for 95 %", "for 99.9 %"});
  if (has_range) header.emplace_back("8 of 10 need");
  table.header(header);
  for (const SizingPoint& point : curve.points) {
    std::vector<std::string> row{
        shown::quantity(point.power, Dimension::power), fmt::format("{:.1f}", point.power / curve.mean_load),
        point.volume.value > 0 ? shown::quantity(point.volume.value, Dimension::volume) : "none"};
    if (point.volume.value > 0) {
      row.push_back(shown::quantity(rounded_up(point.ideal, Dimension::volume), Dimension::volume));
      for (std::size_t i = 0; is_random && i < other_reliabilities.size(); ++i)
        row.push_back(text_or_dash(volume_for(point, other_reliabilities.at(i)), Dimension::volume));
    }
    if (const auto& range = point.demand_range) {
      row.push_back(shown::text(std::isinf(range->second)
                                    ? Finding("{} or more", {amount(range->first, Dimension::volume)})
                                    : Finding("{} to {}", {amount(range->first, Dimension::volume).bare(),
                                                           amount(range->second, Dimension::volume)})));
    }
    table.add(row);
  }
  table.print();
}

void print_curve(const SizingCurve& curve) {
  say(fmt::format(
      "The store that each power needs for {}, on {}", styled(printable(curve.name), Style::bold),
      curve.reliability < 1 ? shown::quantity(curve.reliability, Dimension::share, 6) + " of days" : "every day"));
  say(fmt::format("  its mean load is {}, and this assumes {}", shown::quantity(curve.mean_load, Dimension::power, 3),
                  construction_text(curve.construction)));
  say_demand(curve.demand);
  if (curve.points.empty()) return;
  say();
  print_points(curve);
  say();
  TextTable table("lrrrl");
  table.header({"design", "power", "store", "margin by plant", ""});
  std::vector<PlacedDesign> designs = curve.rules;
  designs.push_back(curve.given);
  for (const PlacedDesign& design : designs) {
    table.add({printable(design.name), shown::quantity(design.power, Dimension::power, 3),
               design.volume > 0 ? shown::quantity(design.volume, Dimension::volume) : "none",
               percent_text(design.margin, 0), design.is_outside_range ? "outside its range" : ""});
  }
  table.print();
  say("\n  these margins are read off the curve; \"margin\" and \"compare\" give verdicts");
}

void write_curve_csv(const std::string& path, const SizingCurve& curve) {
  CsvWriter csv(path);
  for (const char* name : {"power_kW", "volume_l", "ideal_l", "volume_95_percent_l", "volume_99.9_percent_l",
                           "demand_low_l", "demand_high_l"})
    csv.cell(name);
  csv.end_row();
  for (const SizingPoint& point : curve.points) {
    csv.cell(point.power / units::kilowatt);
    const auto [low, high] = point.demand_range.value_or(std::pair(not_a_number, not_a_number));
    for (const double volume : {point.volume.value, point.ideal, volume_for(point, 0.95).value_or(not_a_number),
                                volume_for(point, 0.999).value_or(not_a_number), low, high})
      csv.cell(std::isfinite(volume) ? volume / units::litre : not_a_number);
    csv.end_row();
  }
  csv.finish();
}

}  // namespace

ExitStatus curve_command(const Options& options) {
  const Document document = options.document();
  const report::Subject subject = prepare_report(options, document);
  std::vector<double> powers;
  for (const std::string& text : options.arguments) {
    try {
      powers.push_back(parse_quantity(text, Dimension::power));
    } catch (const BadValue& error) {
      throw InputError("--powers has " + in_quotes(text) + ": " + error.what(), "give them as in 20kW,40kW");
    }
  }
  const SizingCurve curve = search_with(options, false, [&](const MarginOptions& search) {
    return sizing_curve(document, {.powers = powers, .search = search});
  });
  present(options.json, to_json(curve), [&] { print_curve(curve); });
  warn(curve.findings);
  if (!options.csv.empty()) write_curve_csv(options.csv, curve);
  if (!options.output.empty())
    write_answer_file(options.output, ResultKind::curve, curve.name, subject.inputs, to_json(curve));
  if (!options.report.empty())
    write_text_file(options.report, report::answer_page("curve", to_json(curve, shown::in_chosen_units), subject));
  return done;
}

}  // namespace thermocline::cli
