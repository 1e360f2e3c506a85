#include "tools/cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#if __has_include(<CLI/ExtraValidators.hpp>)  // from CLI11 2.6 on
#include <CLI/ExtraValidators.hpp>
#endif
#include <algorithm>
#include <cstdio>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/base/version.hpp"
#include "tools/cli/cluster.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/shown_units.hpp"

namespace thermocline::cli {
namespace {

using Command = std::function<ExitStatus(const Options&)>;

/// An option that names a file to write.
CLI::Option* add_output(CLI::App& command, const std::string& flags, std::string& target, const std::string& help,
                        const std::string& placeholder) {
  const auto complaint = [](const std::string& name) -> std::string {
    return name.empty() || name == "-" ? "needs a file's name; only --json goes to standard output" : "";
  };
  return command.add_option(flags, target, help)->type_name(placeholder)->check(complaint);
}

class CommandLine {
 public:
  explicit CommandLine(Cluster* cluster)
      : app_("Does this hot-water store keep the taps at temperature, and by what margin?", "thermocline") {
    app_.set_version_flag("--version", "thermocline " + std::string(version()));
    app_.require_subcommand(0, 1);
    app_.footer(
        "Start with:\n  thermocline new electric > home.yaml\n  thermocline run home.yaml\n  thermocline margin "
        "home.yaml\n\n"
        "Exit status: 0 done, 1 requirement not met under --strict, 2 bad input, 3 solver or file failure.");
    add_run();
    add_size();
    add_searches();
    add_curve();

    add_design();
    add_calibrate();
    add_sweeps();
    add_profile();
    add_files();
    options_.cluster = cluster;
  }

  int run(int argc, char** argv) {
    if (argc > 1 && argv[1][0] != '-') check_command(argv[1]);
    try {
      app_.parse(argc, argv);
    } catch (const CLI::CallForHelp& help) {
      return app_.got_subcommand("size") && !rule_asked_about().empty() ? rule_help_command(options_) : app_.exit(help);
    } catch (const CLI::ParseError& error) {
      return app_.exit(error) == 0 ? done : bad_input;
    }
    if (app_.get_subcommands().empty()) {
      complain(app_.help());
      return bad_input;
    }
    const std::string& name = app_.get_subcommands().front()->get_name();
    if (options_.cluster != nullptr && !options_.cluster->is_leader() && name != "sweep") return done;
    return execute(name);
  }

  void run(std::vector<std::string> arguments, const Document* given) {
    std::reverse(arguments.begin(), arguments.end());  // as CLI11 takes them
    try {
      app_.parse(arguments);
    } catch (const CLI::ParseError& error) {
      throw InputError(error.what());
    }
    options_.given = given;
    execute(app_.get_subcommands().at(0)->get_name());
  }

 private:
  ExitStatus execute(const std::string& name) {
    shown::use_us_units(options_.units == "us");
    return commands_.at(name)(options_);
  }

  void check_command(const std::string& typed) const {
    std::vector<std::string> names;
    for (const auto& [name, unused] : commands_) names.push_back(name);
    if (!commands_.contains(typed))
      throw InputError("there is no command " + in_quotes(typed), suggestion(typed, names));
  }

  const std::string& rule_asked_about() {
    const std::vector<std::string>& typed = app_.get_subcommand("size")->get_option("rule")->results();
    return options_.input = typed.empty() ? "" : typed.front();
  }

  CLI::App& add(const std::string& name, const std::string& job, const std::string& examples, Command command) {
    commands_[name] = std::move(command);
    return *app_.add_subcommand(name, job)->footer("Examples:\n" + examples);
  }

  void add_units(CLI::App& command) {
    command.add_option("--units", options_.units, "Of the terminal and the pages; files and JSON keep theirs")
        ->transform(CLI::IsMember({"si", "us"}, CLI::ignore_case))
        ->type_name("");
  }

  void add_printing(CLI::App& command) {
    command.add_flag("--json", options_.json, "Print the result as JSON");
    add_units(command);
  }

  void add_set(CLI::App& command) {
    command.add_option("--set", options_.assignments, "Replace a value, as in tank.volume=98l; repeatable")
        ->type_name("PATH=VALUE")
        ->allow_extra_args(false);
  }

  /// The options of every command that simulates.
  void add_common(CLI::App& command, const std::string& input, const std::string& solver_help) {
    command.add_option(input, options_.input, "A YAML file")->required()->type_name("FILE");
    add_set(command);
    add_solver(command, solver_help);
    add_results(command);
  }

  void add_solver(CLI::App& command, const std::string& solver_help) {
    const auto choose = [this](const std::string& name) { options_.solver = solver_named(name); };
    command.add_option_function<std::string>("--solver", choose, solver_help)
        ->transform(CLI::IsMember({"cvode", "fast"}, CLI::ignore_case))
        ->type_name("");
  }

  void add_threads(CLI::App& command, const std::string& help) {
    command.add_option("--threads", options_.threads, help)->type_name("N")->check(CLI::Range(1, 4096));
  }

  void add_results(CLI::App& command) {
    add_printing(command);
    add_output(command, "--report", options_.report, "Write a page with charts", "FILE.html");
    command.add_flag("--strict", options_.strict, "Exit with 1 unless the requirement is met");
  }

  void add_sweep_outputs(CLI::App& command) {
    add_output(command, "-o,--output", options_.output, "The file for the results", "FILE.h5")->required();
    add_output(command, "--csv", options_.csv, "Write a flat table as well", "FILE");
  }

  void add_sweeps() {
    CLI::App& sweep = add("sweep", "Run the cases of a study into one file",
                          "  thermocline sweep study.yaml -o study.h5 --report study.html\n  thermocline sweep "
                          "study.yaml -o part3.h5 --shard 3/16 --resume\n"
                          "  mpirun -n 64 thermocline-mpi sweep study.yaml -o study.h5",
                          sweep_command);
    add_common(sweep, "study", "The study's own, or fast, unless given");
    add_sweep_outputs(sweep);
    add_threads(sweep, "Every core unless given; one for each rank under MPI");
    sweep.add_option("--audit", options_.audit, "Run this many cases again on cvode; 3 unless given")
        ->type_name("N")
        ->check(CLI::Range(0, 1'000'000));
    sweep.add_flag("--resume", options_.resume, "Go on from the cases that an earlier sweep has finished");
    sweep.add_option("--shard", options_.shard, "Run only part I of N, for merge to join")->type_name("I/N");

    CLI::App& merge =
        add("merge", "Join the shards of a sweep", "  thermocline merge part*.h5 -o study.h5", merge_command);
    merge.add_option("shards", options_.arguments, "Every shard, in any order")->required()->type_name("FILE.h5");
    add_sweep_outputs(merge);
    add_results(merge);
  }

  void add_files() {
    CLI::App& report = add("report", "Chart a run or a sweep on one page", "  thermocline report home.h5 -o home.html",
                           report_command);
    report.add_option("result", options_.input, "What run or sweep has written")->required()->type_name("FILE.h5");
    add_output(report, "-o,--output", options_.output, "The page", "FILE.html")->required();
    add_units(report);

    CLI::App& starter =
        add("new", "Write a commented file to start from; alone, list the kinds",
            "  thermocline new heat-pump > home.yaml\n  thermocline new study -o study.yaml", new_command);
    starter.add_option("kind", options_.input, "The kind of file");
    add_output(starter, "-o,--output", options_.output, "A new file, in place of standard output", "FILE");
  }

  void add_run() {
    CLI::App& command =
        add("run", "Simulate a scenario and give the verdict",
            "  thermocline run home.yaml\n  thermocline run home.yaml --set tank.volume=150l -o home.h5", run_command);
    add_common(command, "scenario", "cvode, the reference, unless given");
    add_output(command, "-o,--output", options_.output, "Write the traces to HDF5", "FILE.h5");
    add_output(command, "--csv", options_.csv, "Write the traces to CSV", "FILE");
  }

  void add_size() {
    CLI::App& command = add("size", "Apply a closed-form rule and show its working; alone, list the rules",
                            "  thermocline size peak-hour occupants=200 hot=55C fraction=0.7 efficiency=0.985\n"
                            "  thermocline size estonia flats=60 hot=55C\n  thermocline size din-4708 --help",
                            size_command);
    command.add_option("rule", options_.input, "The rule's name");
    command.add_option("inputs", options_.arguments, "The rule's inputs")->type_name("KEY=VALUE");
    add_set(command);
    add_printing(command);
  }

  void add_quick(CLI::App& command) {
    command.add_flag("--quick", options_.quick, "Find only what this one run requires, and recommend nothing");
  }

  void add_searches() {
    const std::string solver_help = "Use this solver alone; otherwise fast searches and cvode confirms";
    CLI::App& margin =
        add("margin", "Find the volume, power or flow to build, and the least that holds",
            "  thermocline margin home.yaml\n  thermocline margin home.yaml --vary heaters.0.source.power --refine 2",
            margin_command);
    add_common(margin, "scenario", solver_help);
    add_quick(margin);
    add_threads(margin, "Every core unless given; the result is the same on any number");
    add_output(margin, "-o,--output", options_.output, "Store the result with its scenario", "FILE.h5");
    margin
        .add_option("--vary", options_.vary,
                    "The value to search on, or plant for all sizes together; tank.volume unless given")
        ->type_name("PATH");
    margin.add_option("--refine", options_.refinements, "Repeat on N finer grids, and estimate the grid error")
        ->type_name("N")
        ->check(CLI::Range(0, 9));

    CLI::App& compare = add("compare", "Size by every rule that applies, simulate each, and give its margin",
                            "  thermocline compare flats.yaml --set building.occupants=200", compare_command);
    add_common(compare, "scenario", solver_help);
    add_quick(compare);
    add_threads(compare, "Every core unless given; the result is the same on any number");
  }

  void add_curve() {
    CLI::App& curve = add(
        "curve", "Find the store that each power needs, and place every rule against that",
        "  thermocline curve flats.yaml --report curve.html\n  thermocline curve flats.yaml --powers 20kW,40kW,80kW",
        curve_command);
    curve.add_option("scenario", options_.input, "A YAML file")->required()->type_name("FILE");
    add_set(curve);
    curve.add_option("--powers", options_.arguments, "With commas between; from the mean load up unless given")
        ->type_name("LIST")
        ->delimiter(',')
        ->allow_extra_args(false);
    add_threads(curve, "Every core unless given; the result is the same on any number");
    add_printing(curve);
    add_output(curve, "-o,--output", options_.output, "Store the result with its scenario", "FILE.h5");
    add_output(curve, "--csv", options_.csv, "Write the points as a table", "FILE");
    add_output(curve, "--report", options_.report, "Write a page with charts", "FILE.html");
  }

  void add_design() {
    CLI::App& design = add("design", "Choose the cheapest store and source that hold",
                           "  thermocline new design > block.yaml\n  thermocline design block.yaml --report block.html",
                           design_command);
    design.add_option("design", options_.input, "A YAML file")->required()->type_name("FILE");
    add_set(design);
    add_threads(design, "Every core unless given");
    add_results(design);

    CLI::App& rate = add("rate", "Simulate the standard tests, to hold a model against its datasheet",
                         "  thermocline rate home.yaml", rate_command);
    rate.add_option("scenario", options_.input, "A YAML file")->required()->type_name("FILE");
    add_set(rate);
    add_solver(rate, "cvode, the reference, unless given");
    add_printing(rate);
  }

  void add_calibrate() {
    CLI::App& command = add("calibrate", "Fit a scenario's values to measured runs",
                            "  thermocline new calibration > fit.yaml\n  thermocline calibrate fit.yaml -o fitted.yaml",
                            calibrate_command);
    command.add_option("calibration", options_.input, "A YAML file")->required()->type_name("FILE");
    add_solver(command, "Use this solver alone; otherwise fast searches and cvode scores");
    add_threads(command, "Every core unless given");
    add_output(command, "-o,--output", options_.output, "Write the first run's scenario, fitted", "FILE.yaml");
    add_printing(command);
  }

  void add_profile() {
    CLI::App& command = add("profile", "Show how a demand file is read",
                            "  thermocline profile meter.csv --column \"Hot water\" --unit l --gaps zero\n"
                            "  thermocline profile flows.txt --unit l/min --step 1min",
                            profile_command);
    command.add_option("file", options_.input, "A text table or an .xlsx workbook")->required()->type_name("FILE");
    const std::vector<std::pair<std::string, std::string>> keys{
        {"column", "The column of values, by name or by number from 1"},
        {"unit", "Of the values: a flow, volume, mass, power, energy, % or share"},
        {"time", "The column of times; DATE+HOUR for two; none to ignore them"},
        {"time_unit", "Of a column of elapsed time"},
        {"step", "The length of a row, 1month, or irregular"},
        {"stamps", "Whether a time marks its row's start or end"},
        {"dates", "day-first, month-first or year-first"},
        {"lines", "Only these lines of the file, as in 20-8780 or 20-"},
        {"gaps", "error, zero or interpolate"},
        {"negative", "The same for negative values; follows --gaps unless given"},
        {"cumulative", "true if the values are a meter's running total"},
        {"daily_total", "What a column of shares are shares of"},
        {"decimal", "point or comma"},
        {"delimiter", "comma, semicolon, tab, space or bar"},
        {"encoding", "A code page, such as windows-1250"},
        {"sheet", "Of a workbook, by name or by number from 1"},
        {"from", "Start at this date, or after this time"},
        {"to", "End at this date, or after this time"}};
    for (const auto& [key, help] : keys) {
      CLI::Option* option = command.add_option("--" + replaced(key, "_", "-"), options_.series[key], help);
      if (key == "time") option->multi_option_policy(CLI::MultiOptionPolicy::Join)->delimiter('+');
      if (key == "cumulative") option->expected(0, 1)->default_str("true");
    }
    command.add_option("--where", options_.where, "Only the rows with this value in this column; repeatable")
        ->type_name("COLUMN=VALUE")
        ->allow_extra_args(false);
    command.add_option("--missing", options_.missing, "A word or number that stands for no reading; repeatable")
        ->allow_extra_args(false);
    add_output(command, "--report", options_.report, "Write a page of the record beside draws like it", "FILE.html");
    add_printing(command);
  }

  CLI::App app_;
  Options options_;
  std::map<std::string, Command> commands_;
};

}  // namespace

void run_for(Listener& listener, std::vector<std::string> arguments, const Document* given) {
  const Listening listening(listener);
  CommandLine(nullptr).run(std::move(arguments), given);
}

int run_command_line(int argc, char** argv, Cluster* cluster) {
  try {
    catch_interrupts();
    const int status = CommandLine(cluster).run(argc, argv);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw FileError("cannot write to standard output");
    return status;
  } catch (const InputError& error) {
    complain(error.what());
    return bad_input;
  } catch (const Interrupted& stop) {
    complain(stop.what());
    return interrupted;
  } catch (const std::bad_alloc&) {
    complain("error: out of memory");
  } catch (const std::exception& error) {
    complain("error: " + std::string(error.what()));
  }
  return failure;
}

}  // namespace thermocline::cli
