#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/amounts.hpp"
#include "engine/base/strings.hpp"
#include "engine/output/csv.hpp"
#include "engine/output/json.hpp"
#include "engine/output/run_file.hpp"
#include "engine/simulation/run/run_warnings.hpp"
#include "engine/simulation/run/simulate.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/report/report.hpp"
#include "tools/shown_units.hpp"

namespace thermocline::cli {
namespace {

std::string kilowatt_hours(double energy) {
  return fmt::format("{:.3f}", std::round(energy / units::kilowatt_hour * 1000) / 1000 + 0.0);
}

std::string heat_unit() { return std::string(shown::conversion(Dimension::energy).to); }

/// In `heat_unit`. What a heater takes in stays in kWh, as tariffs have it.
std::string heat_figure(double heat) { return kilowatt_hours(shown::conversion("kWh")(heat)); }

std::string temperature_text(double temperature, int decimals = 1) { return shown::fixed(temperature, "°C", decimals); }

void print_verdict(const Scenario& scenario, const RunResult& result) {
  const Verdict& verdict = result.verdict;
  if (result.hygiene && !result.hygiene->holds) {
    const std::vector<HygieneCheck>& checks = result.hygiene->checks;
    say(verdict_word(false) + "  hygiene: " +
        shown::text(hygiene_finding(
            *std::find_if(checks.begin(), checks.end(), [](const HygieneCheck& check) { return !check.holds; }))));
    if (!verdict.worst) return;
  }
  if (!verdict.worst) {
    say(styled("DONE", Style::bold) + "  no tap opens" +
        (result.final_mean ? "; the tank ends at a mean of " + temperature_text(*result.final_mean, 2) : ""));
    return;
  }
  const Worst& worst = *verdict.worst;
  const int decimals = std::abs(worst.margin()) < 0.5 ? 2 : 1;
  say(fmt::format("{}  supply {} {}, {} {} the {} {}, at {}",
                  result.hygiene && !result.hygiene->holds ? "     " : verdict_word(verdict.holds),
                  verdict.cold_events == 0 ? "comes closest at" : "falls to", temperature_text(worst.supply, decimals),
                  shown::fixed(std::abs(worst.margin()), "K", decimals), worst.margin() < 0 ? "below" : "above",
                  scenario.require.setpoint ? "required" : "tap's", shown::amount(worst.setpoint, "°C"),
                  clock_text(worst.time)));
  if (verdict.cold_events > 0) {
    say(fmt::format("       too cool for {} and {} in all, first at {}", duration_text(verdict.time_below),
                    shown::quantity(verdict.volume_below, Dimension::volume, 3), clock_text(*verdict.first_cold)));
  }
  if (verdict.cold_events > 0 && verdict.days > 1) {
    say(fmt::format("       {} cold {}, on {} of {} days", verdict.cold_events,
                    verdict.cold_events == 1 ? "event" : "events", verdict.cold_days, verdict.days));
  }
  if (result.rests_on_one_seed)
    say("       this rests on one seed's draws; \"thermocline margin\" gives a size for any seed");
  if (!scenario.start.empty()) say("       times count from " + replaced(scenario.start, "T", " "));
}

void print_ledger(const Ledger& energy) {
  TextTable table("lr");
  table.header({"energy", heat_unit()});
  for (const auto& [name, entry] : ledger_entries) {
    const bool is_residual = entry == &Ledger::residual;
    table.add({replaced(std::string(name), "_", " "),
               is_residual ? fmt::format("{:.0e}", shown::conversion(Dimension::energy)(energy.residual))
                           : heat_figure(energy.*entry)});
  }
  table.print();
}

std::string bill_text(const Bill& bill) {
  std::vector<std::string> parts;
  for (const auto& [name, charge] : {std::pair("energy", bill.energy),
                                     {"peaks", bill.peak},
                                     {"network water", bill.water},
                                     {"its return", bill.warm_return},
                                     {"the fixed charge", bill.fixed}}) {
    if (charge != 0) parts.push_back(fmt::format("{:.2f} for {}", charge, name));
  }
  return fmt::format("costs {:.2f}", bill.total()) + (parts.size() > 1 ? ": " + join(parts) : "");
}

void print_heaters(const std::vector<HeaterResult>& heaters) {
  TextTable table("lrrrrr");
  table.header({"heater", "heat " + heat_unit(), "input kWh", "COP", "starts", "run time"});
  for (const HeaterResult& heater : heaters) {
    table.add({printable(heater.name), heat_figure(heater.heat), kilowatt_hours(heater.input),
               heater.seasonal_cop ? fmt::format("{:.2f}", *heater.seasonal_cop) : "–", std::to_string(heater.starts),
               duration_text(heater.on_time)});
  }
  table.print();
  for (const HeaterResult& heater : heaters) {
    const std::string lead = "  " + printable(heater.name) + ": ";
    if (heater.network && heater.network->mean_return) {
      say(fmt::format("{}network water returns at {} by flow, and peaks at {}", lead,
                      temperature_text(*heater.network->mean_return),
                      shown::quantity(heater.network->peak_flow, Dimension::flow, 3)));
    }
    if (const auto& solar = heater.solar) {
      say(fmt::format("{}yields {} of {} on its plane, which is {:.0f} % of all heat, and stagnates for {} h", lead,
                      number_text(shown::conversion("kWh/m²")(heater.heat / solar->area / units::kilowatt_hour), 3),
                      shown::amount(solar->irradiation / units::kilowatt_hour, "kWh/m²"),
                      solar->fraction / units::percent, number_text(solar->stagnation / units::hour, 3)));
    }
    if (heater.bill) say(lead + bill_text(*heater.bill));
    if (heater.has_priority)
      say(fmt::format("{}space heating waits {} at most, {} in all", lead, duration_text(heater.longest_run),
                      duration_text(heater.on_time)));
    if (const auto& record = heater.disinfection) {
      const std::string share = record->share_reached ? fmt::format(", and {:.0f} % of the water gets there",
                                                                    *record->share_reached / units::percent)
                                                      : "";
      say(fmt::format("{}{} of {} disinfection cycles reach their temperature at the sensor{}", lead, record->reached,
                      record->cycles, share));
    }
  }
}

void print_tanks(const std::vector<TankResult>& tanks) {
  say();
  TextTable table("lrrrr");
  table.header({"tank", "volume", "loss " + heat_unit(), "ends at", "top"});
  for (const TankResult& tank : tanks) {
    table.add({printable(tank.name), shown::quantity(tank.volume, Dimension::volume), heat_figure(tank.loss),
               temperature_text(tank.final_mean), temperature_text(tank.final_nodes.back())});
  }
  table.print();
}

void print_hygiene(const HygieneResult& hygiene, double duration) {
  say(fmt::format("\n  hygiene{}: these are temperatures only, and show no plant to be safe",
                  hygiene.rule.empty() ? "" : " by " + hygiene.rule));
  for (const HygieneCheck& check : hygiene.checks)
    say(fmt::format("  {}  {}", verdict_word(check.holds), shown::text(hygiene_finding(check))));
  if (hygiene.time_in_growth_range) {
    say(fmt::format("  stored drinking water is between {} for {}, or {:.0f} % of the time",
                    shown::text({"{} and {}", {degrees(25).bare(), degrees(50)}}),
                    duration_text(*hygiene.time_in_growth_range),
                    *hygiene.time_in_growth_range / duration / units::percent));
  }
  if (const auto& growth = hygiene.growth) {
    say(fmt::format("  with the mains at 1, the growth index reaches {:.3g} in the store and {:.3g} at its outlet",
                    growth->peak, growth->at_outlet));
  }
}

void print_measured(const MeasuredResult& measured) {
  say(fmt::format("\n  the run is {} from its measurements (RMS); errors are simulated less measured",
                  styled(shown::fixed(measured.rms, "K", 2), Style::bold)));
  TextTable table("lrrrrr");
  const shown::Conversion error = shown::conversion("K");
  const std::string unit(error.to);
  table.header({"sensor", "at", "readings", "RMS " + unit, "mean " + unit, "largest " + unit});
  for (const SensorResult& sensor : measured.sensors) {
    std::string place = sensor.kind == SensorResult::Kind::supply ? "supply" : "stream";
    if (sensor.kind == SensorResult::Kind::tank) place = shown::quantity(sensor.height, Dimension::share, 3);
    table.add({printable(sensor.name), place, std::to_string(sensor.times.size()),
               fmt::format("{:.2f}", error(sensor.rms)), fmt::format("{:+.2f}", error(sensor.bias)),
               fmt::format("{:+.1f}", error(sensor.largest))});
  }
  table.print();
  if (const auto& log = measured.balance) {
    say(fmt::format(
        "\n  the log's own balance, {}: {} supplied, {} delivered, {} lost, {} stored; {} is left over, or {:.1f} %",
        heat_unit(), heat_figure(log->supplied), heat_figure(log->delivered), heat_figure(log->loss),
        heat_figure(log->stored_change), heat_figure(log->residual()), log->residual_share() / units::percent));
  }
}

std::string store_text(const Scenario& scenario) {
  if (!scenario.has_store()) return "no tank";
  const std::string volume = shown::quantity(scenario.volume(), Dimension::volume);
  const std::string construction = construction_text(scenario.construction());
  return scenario.tank ? fmt::format("{}, {}, {} nodes", volume, construction, scenario.tank->nodes)
                       : fmt::format("{} in {} tanks, {}", volume, scenario.tanks.size(), construction);
}

void print_run(const Scenario& scenario, const RunResult& result) {
  print_verdict(scenario, result);
  say(fmt::format("\n{}: {}, {}, {}", styled(printable(result.name), Style::bold), store_text(scenario),
                  duration_text(result.duration), name_of(result.solver)));
  say_demand(result.demand);
  say();
  print_ledger(result.energy);
  if (result.tanks.size() > 1) print_tanks(result.tanks);
  if (!result.heaters.empty()) {
    say();
    print_heaters(result.heaters);
    if (result.cost && result.heaters.size() > 1) say(fmt::format("  all heaters cost {:.2f}", *result.cost));
  }
  if (std::holds_alternative<RealExchanger>(scenario.delivery) && result.delivery.mean_return) {
    say(fmt::format("  the delivery exchanger returns water at {} by flow",
                    temperature_text(*result.delivery.mean_return)));
  }
  if (const auto& loop = result.circulation; loop && loop->mean_return)
    say(fmt::format("  the circulation returns at {} by flow, and {} at its coldest",
                    temperature_text(*loop->mean_return), temperature_text(*loop->min_return)));
  for (const StreamResult& stream : result.streams) {
    say(fmt::format("  {}: {} {} into the tank; leaves at {} in the end", printable(stream.name),
                    heat_figure(stream.heat), heat_unit(), temperature_text(stream.final_outlet, 2)));
  }
  if (result.hygiene) print_hygiene(*result.hygiene, result.duration);
  if (result.measured && !result.measured->sensors.empty()) print_measured(*result.measured);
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
    write_text_file(options.report, report::run_page(digest, to_charted_json(result), report::Subject::of(resolved)));

  present(options.json, to_json(result), [&] { print_run(resolved.scenario, result); });
  warn(result.findings);
  return options.status(result.verdict.holds);
}

}  // namespace thermocline::cli
