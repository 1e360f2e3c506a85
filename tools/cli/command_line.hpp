#pragma once

namespace thermocline::cli {

class Cluster;

/// Parses the arguments, runs the command, and turns any error into a message and an exit status.
[[nodiscard]] int run_command_line(int argc, char** argv, Cluster* cluster = nullptr);

/// Ends the program. After a failed write, HDF5 would try the write again on the way out, and crash.
[[noreturn]] void leave(int status);

}  // namespace thermocline::cli
