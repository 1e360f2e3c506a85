#include <fmt/core.h>

#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/output/csv.hpp"
#include "engine/output/json.hpp"
#include "engine/output/run_file.hpp"
#include "engine/simulation/run/simulate.hpp"
#include "tools/cli/options.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/report/report.hpp"

namespace thermocline::cli {
namespace {

std::string kilowatt_hours(double energy) {
  return fmt::format("{:.3f}", std::round(energy / units::kilowatt_hour * 1000) / 1000 + 0.0);
}

void print_verdict(const Scenario& scenario, const RunResult& result) {
  const Verdict& verdict = result.verdict;
  if (!verdict.worst) {
    say(styled("DONE", Style::bold) + "  no tap opens" +
        (result.final_mean ? fmt::format("; the tank ends at a mean of {:.2f} °C", *result.final_mean) : ""));
    return;
  }
  const Worst& worst = *verdict.worst;
  const int decimals = std::abs(worst.margin()) < 0.5 ? 2 : 1;
  say(fmt::format("{}  supply {} {:.{}f} °C, {:.{}f} K {} the {} {} °C, at {}", verdict_word(verdict.holds),
                  verdict.holds ? "comes closest at" : "falls to", worst.supply, decimals, std::abs(worst.margin()),
                  decimals, worst.margin() < 0 ? "below" : "above", scenario.require.setpoint ? "required" : "tap's",
                  number_text(worst.setpoint), clock_text(worst.time)));
  if (verdict.first_failure) {
    say(fmt::format("       too cool for {} and {} in all, first at {}", duration_text(verdict.time_below),
                    quantity_text(verdict.volume_below, Dimension::volume, 3), clock_text(*verdict.first_failure)));
  }
  if (verdict.first_failure && verdict.days > 1) {
    say(fmt::format("       {} cold {}, on {} of {} days", verdict.cold_events,
                    verdict.cold_events == 1 ? "event" : "events", verdict.cold_days, verdict.days));
  }
  if (result.rests_on_one_seed)
    say("       this rests on one seed's draws; \"thermocline margin\" gives a size for any seed");
  if (!scenario.start.empty()) say("       times count from " + replaced(scenario.start, "T", " "));
}

void print_ledger(const Ledger& energy) {
  TextTable table("lr");
  table.header({"energy", "kWh"});
  for (const auto& [name, entry] : ledger_entries) {
    const bool is_residual = entry == &Ledger::residual;
    table.add(
        {replaced(std::string(name), "_", " "),
         is_residual ? fmt::format("{:.0e}", energy.residual / units::kilowatt_hour) : kilowatt_hours(energy.*entry)});
  }
  table.print();
}

void print_heaters(const std::vector<HeaterResult>& heaters) {
  TextTable table("lrrrrr");
  table.header({"heater", "heat kWh", "input kWh", "COP", "starts", "run time"});
  for (const HeaterResult& heater : heaters) {
    table.add({printable(heater.name), kilowatt_hours(heater.heat), kilowatt_hours(heater.input),
               heater.seasonal_cop ? fmt::format("{:.2f}", *heater.seasonal_cop) : "–", std::to_string(heater.starts),
               duration_text(heater.on_time)});
  }
  table.print();
  for (const HeaterResult& heater : heaters) {
    const std::string lead = "  " + printable(heater.name) + ": ";
    if (heater.network && heater.network->mean_return) {
      say(fmt::format("{}network water returns at {:.1f} °C by flow, and peaks at {}", lead,
                      *heater.network->mean_return, quantity_text(heater.network->peak_flow, Dimension::flow, 3)));
    }
    if (heater.has_priority)
      say(fmt::format("{}space heating waits {} at most, {} in all", lead, duration_text(heater.longest_run),
                      duration_text(heater.on_time)));
    if (heater.disinfection)
      say(fmt::format("{}{} of {} disinfection cycles reach their temperature", lead, heater.disinfection->reached,
                      heater.disinfection->cycles));
  }
}

void print_run(const Scenario& scenario, const RunResult& result) {
  print_verdict(scenario, result);
  const std::string store =
      scenario.tank ? fmt::format("{}, {} nodes", quantity_text(scenario.tank->shape.volume, Dimension::volume),
                                  scenario.tank->nodes)
                    : "no tank";
  say(fmt::format("\n{}: {}, {}, {}\n", styled(printable(result.name), Style::bold), store,
                  duration_text(result.duration), name_of(result.solver)));
  print_ledger(result.energy);
  if (!result.heaters.empty()) {
    say();
    print_heaters(result.heaters);
  }
  if (std::holds_alternative<RealExchanger>(scenario.delivery) && result.delivery.mean_return) {
    say(fmt::format("  the delivery exchanger returns water at {:.1f} °C by flow", *result.delivery.mean_return));
  }
  for (const StreamResult& stream : result.streams) {
    say(fmt::format("  {}: {} kWh into the tank; leaves at {:.2f} °C in the end", printable(stream.name),
                    kilowatt_hours(stream.heat), stream.final_outlet));
  }
}

}  // namespace

ExitStatus run_command(const Options& options) {
  SeriesCache cache;
  const ResolvedScenario resolved = resolve_scenario(options.document(), cache);
  options.check_outputs(cache.files());

  RunOptions run{.solver = options.solver.value_or(Solver::cvode)};
  std::optional<RunFileWriter> hdf5;
  std::optional<RunCsvWriter> csv;
  if (!options.output.empty()) run.recorders.push_back(&hdf5.emplace(options.output, resolved));
  if (!options.csv.empty()) run.recorders.push_back(&csv.emplace(options.csv));

  report::RunDigest digest;
  if (!options.report.empty()) run.recorders.push_back(&digest);

  const RunResult result = [&] {
    Progress progress;
    run.progress = [&](double share) { progress.show(share, "simulating"); };
    return simulate(resolved.scenario, run);
  }();
  if (hdf5) hdf5->finish(result);
  if (csv) csv->finish();
  if (!options.report.empty())
    write_text_file(options.report, report::run_page(digest, to_json(result), to_yaml(resolved.document.root())));

  if (options.json) {
    say(to_json(result));
  } else {
    print_run(resolved.scenario, result);
  }
  warn(result.warnings);
  return options.status(result.verdict.holds);
}

}  // namespace thermocline::cli
