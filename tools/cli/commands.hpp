#pragma once

#include <string>

#include "tools/cli/options.hpp"

namespace thermocline::cli {

ExitStatus run_command(const Options& options);
ExitStatus size_command(const Options& options);
ExitStatus rule_help_command(const Options& options);
ExitStatus margin_command(const Options& options);
ExitStatus compare_command(const Options& options);
ExitStatus curve_command(const Options& options);
ExitStatus calibrate_command(const Options& options);
ExitStatus rate_command(const Options& options);
ExitStatus design_command(const Options& options);
ExitStatus profile_command(const Options& options);
ExitStatus sweep_command(const Options& options);
ExitStatus merge_command(const Options& options);
ExitStatus report_command(const Options& options);
ExitStatus new_command(const Options& options);

/// Writes a text file, whole or not at all.
void write_text_file(const std::string& path, const std::string& text);
/// Writes the report of a run's or a sweep's HDF5 file.
void write_file_report(const std::string& result, const std::string& page);

}  // namespace thermocline::cli
