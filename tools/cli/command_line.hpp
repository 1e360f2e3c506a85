#pragma once

#include <string>
#include <vector>

namespace thermocline {
class Document;
}

namespace thermocline::cli {

class Cluster;
class Listener;

/// Parses the arguments, runs the command, and turns any error into a message and an exit status.
[[nodiscard]] int run_command_line(int argc, char** argv, Cluster* cluster = nullptr);

/// Runs a command for another program, and lets its errors through. `given` may stand in for its input file.
void run_for(Listener& listener, std::vector<std::string> arguments, const Document* given);

}  // namespace thermocline::cli
