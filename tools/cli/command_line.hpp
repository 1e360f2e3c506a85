#pragma once

namespace thermocline::cli {

/// Parses the arguments, runs the command, and turns any error into a message and an exit status.
[[nodiscard]] int run_command_line(int argc, char** argv);

}  // namespace thermocline::cli
