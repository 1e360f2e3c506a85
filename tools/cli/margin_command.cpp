#include <algorithm>

#include "engine/base/amounts.hpp"
#include "engine/base/strings.hpp"
#include "engine/output/hdf5/result_file.hpp"
#include "engine/output/json.hpp"
#include "tools/cli/search.hpp"

namespace thermocline::cli {
namespace {

std::string lead_of(const MarginResult& margin) {
  return fmt::format("{}  {} is {}", verdict_word(margin.is_enough()), printable(margin.vary),
                     shown::quantity(margin.given, margin.dimension, 5));
}

/// A value that fails although it is the larger has no margin to speak of.
std::string margin_clause(const MarginResult& margin, double needed, const std::string& figure) {
  return !margin.is_enough() && margin.given > needed ? "the given value fails all the same" : "a margin of " + figure;
}

std::string confirmation_of(const MarginResult& margin) {
  return margin.confirmed ? "confirmed by cvode" : "by fast alone";
}

void print_required(const MarginResult& margin) {
  const auto text = [&](double value) { return shown::quantity(value, margin.dimension, 5); };
  if (!margin.fails_at) {
    say(lead_of(margin) + "; " + shown::text(margin.why));
    return;
  }
  say(fmt::format("{}, and {} is required in this one run: {}", lead_of(margin),
                  styled(text(*margin.required), Style::bold),
                  margin_clause(margin, *margin.required, percent_text(margin.margin()))));
  say(fmt::format("       {} fails; {}, in {} trials", text(*margin.fails_at), confirmation_of(margin),
                  margin.trials.size()));
  if (margin.holds && margin.given < *margin.fails_at)
    say("       the given value holds only by its thermostat's lucky timing");
}

std::string size_text(double value, Dimension dimension) { return shown::quantity(value, dimension, 6); }

std::string range_text(const SizeRange& size, Dimension dimension) {
  return shown::text({"{} to {}", {amount(size.low, dimension, 6).bare(), amount(size.high, dimension, 6)}});
}

void print_allowances(const MarginResult& margin) {
  const Recommendation& found = *margin.recommendation;
  const shown::Conversion unit = shown::conversion(margin.dimension);
  const double scale = std::max(found.size->value, margin.required.value_or(0)) * unit.factor;
  const int decimals = std::clamp(3 - static_cast<int>(std::floor(std::log10(scale))), 0, 9);
  const auto figure = [&](double value) { return fmt::format("{:.{}f} {}", value, decimals, unit.to); };
  TextTable table("lrl");
  table.add({"required in this one run", margin.required ? figure(unit(*margin.required)) : "–",
             margin.fails_at ? confirmation_of(margin) : shown::text(margin.why)});
  for (const Allowance& allowance : found.allowances) {
    if (std::abs(allowance.amount * unit.factor) >= std::pow(10.0, -decimals) / 2)
      table.add({allowance.cause, (allowance.amount > 0 ? "+" : "") + figure(allowance.amount * unit.factor)});
  }
  table.add({"recommended", figure(unit(found.size->value)),
             found.size->low < found.size->high ? "range " + range_text(*found.size, margin.dimension) : ""});
  table.print();
}

void print_reliabilities(const MarginResult& margin) {
  const Recommendation& found = *margin.recommendation;
  say();
  TextTable table("rrl");
  table.header({"days that hold", "size", fmt::format("95 % interval, from {} days", found.sampled_days)});
  for (const ReliableSize& row : found.by_reliability) {
    table.add({shown::quantity(row.reliability, Dimension::share, 6),
               row.size ? size_text(row.size->value, margin.dimension) : "none",
               row.size ? range_text(*row.size, margin.dimension) : ""});
  }
  table.print();
}

void print_months(const Recommendation& found) {
  const auto& shares = found.cold_share_by_month;
  if (!shares || *std::max_element(shares->begin(), shares->end()) == 0) return;
  say();
  TextTable table("lrrrrrrrrrrrr");
  table.header({"", "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"});
  std::vector<std::string> row{"cold days, about %"};
  for (const double share : *shares) row.push_back(fmt::format("{:.1f}", share / units::percent));
  table.add(row);
  table.print();
}

void print_size(const MarginResult& margin) {
  const Recommendation& found = *margin.recommendation;
  say(fmt::format("{}, and {} is recommended: {}", lead_of(margin),
                  styled(size_text(found.size->value, margin.dimension), Style::bold),
                  margin_clause(margin, found.size->value, recommended_margin_text(margin))));
  say("       that size " + found.basis);
  if (found.power)
    say("       the sources then give " + shown::quantity(*found.power, Dimension::power, 3) + " at most");
  if (const auto& range = found.demand_range) {
    say(fmt::format("       8 of 10 {} need {}",
                    margin.demand.pattern == "like" ? "years that the record leaves open" : "such buildings",
                    std::isinf(range->second) ? size_text(range->first, margin.dimension) + " or more"
                                              : range_text({0, range->first, range->second}, margin.dimension)));
  }
  if (margin.holds != margin.is_enough()) {
    say(margin.holds ? "       the given size gets through this one run, but not through all that may come"
                     : "       the given size does go cold in this one run");
  }
  if (margin.required > found.size->value) {
    say(found.reliability < 1
            ? "       it is less than this one run requires, as that run meets one of the rare days that may be cold"
            : "       it is less than this one run requires, as that run starts colder than the heaters leave the "
              "store");
  }
  say();
  print_allowances(margin);
  print_months(found);
  if (found.values.size() > 1) {
    say();
    for (const auto& [path, value] : found.values)
      say(fmt::format("  {}: {}", printable(path), shown::text(as_written(value))));
  }
}

void print_recommended(const MarginResult& margin) {
  const Recommendation& found = *margin.recommendation;
  if (!found.size) {
    say(lead_of(margin) + "; " + shown::text(margin.why));
    if (margin.required > 0)
      say(fmt::format("       this one run alone would get by with {}",
                      shown::quantity(*margin.required, margin.dimension)));
  } else if (found.size->value == 0) {
    say(lead_of(margin) + "; " + shown::text(margin.required == 0.0 ? margin.why : "any size " + found.basis));
  } else {
    print_size(margin);
  }
  if (std::any_of(found.by_reliability.begin(), found.by_reliability.end(),
                  [](const ReliableSize& row) { return row.size && row.size->value > 0; })) {
    print_reliabilities(margin);
  }
}

void print_construction(const MarginResult& margin) {
  if (margin.construction.empty()) return;
  std::string text = "\n  this assumes " + construction_text(margin.construction);
  if (const auto& size = margin.if_ordinary) {
    text += std::isinf(*size) ? "; with ordinary tanks, as they are sold, no size lasts"
                              : "; ordinary tanks, as they are sold, need about " +
                                    styled(size_text(*size, margin.dimension), Style::bold);
  }
  say(text);
}

void print_margin(const MarginResult& margin) {
  margin.recommendation ? print_recommended(margin) : print_required(margin);
  print_construction(margin);
  say_demand(margin.demand);
  if (const auto& dark = margin.without_sun) {
    const std::optional<double> size = margin.recommendation ? dark->recommended : dark->required;
    std::string need = size ? "any size holds" : "no size holds";
    if (size > 0) need = "it needs " + styled(size_text(*size, margin.dimension), Style::bold);
    say("  this counts on the weather file's sun; with no sun at all, " + need);
  }
  if (margin.grids.empty()) return;
  say();
  TextTable table("rr");
  table.header({"nodes", "required"});
  for (const GridResult& grid : margin.grids)
    table.add({std::to_string(grid.nodes), text_or_dash(grid.required, margin.dimension)});
  table.print();
  if (margin.grid_error) {
    say(fmt::format("\nThe grid error at {} nodes is about {}.", margin.grids.front().nodes,
                    shown::quantity(*margin.grid_error, margin.dimension, 2)));
  }
}

}  // namespace

ExitStatus margin_command(const Options& options) {
  const Document document = options.document();
  const report::Subject subject = prepare_report(options, document);
  const MarginResult margin =
      search_with(options, true, [&](const MarginOptions& search) { return find_margin(document, search); });
  present(options.json, to_json(margin), [&] { print_margin(margin); });
  warn(margin.findings);
  if (!options.output.empty())
    write_answer_file(options.output, ResultKind::margin, margin.name, subject.inputs, to_json(margin));
  if (!options.report.empty()) {
    const std::vector<CurvePoint> curve =
        search_with(options, true, [&](const MarginOptions& search) { return margin_curve(document, margin, search); });
    write_text_file(options.report, report::margin_page(margin, curve, subject));
  }
  return options.status(margin.is_enough());
}

}  // namespace thermocline::cli
