#include "tools/cli/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <cstdlib>

#include "engine/base/errors.hpp"
#include "engine/base/interrupt.hpp"
#include "engine/base/strings.hpp"
#include "tools/shown_units.hpp"

namespace thermocline::cli {
namespace {

bool is_terminal(int descriptor) {
  // mpirun gives its ranks a terminal of their own, wherever its output goes.
  if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMI_SIZE") != nullptr) return false;
  const char* terminal = std::getenv("TERM");
  return ::isatty(descriptor) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::size_t visible_width(std::string_view text) {
  std::size_t hidden = 0;
  for (std::size_t at = 0; (at = text.find('\x1b', at)) != std::string_view::npos; ++at)
    hidden += text.find('m', at) - at + 1;
  return display_width(text) - hidden;
}

void put(std::FILE* stream, std::string_view text) { (void)std::fwrite(text.data(), 1, text.size(), stream); }

}  // namespace

std::string styled(std::string_view text, Style style) {
  static const bool has_colour = is_terminal(STDOUT_FILENO) && std::getenv("NO_COLOR") == nullptr;
  constexpr std::array<std::string_view, 4> codes{"1", "1;34", "1;31", "2"};
  return has_colour && Listening::current() == nullptr
             ? fmt::format("\x1b[{}m{}\x1b[0m", codes.at(static_cast<std::size_t>(style)), text)
             : std::string(text);
}

std::string verdict_word(bool holds) { return holds ? styled("HOLDS", Style::good) : styled("FAILS", Style::bad); }

void say_demand(const AssumedDemand& demand) {
  if (!demand.words.empty()) say("  its demand is " + shown::text(demand.words));
}

std::string construction_text(const std::string& construction) {
  return construction.empty() ? "no tank" : construction + " construction";
}

void say(std::string_view line) {
  if (Listener* listener = Listening::current()) {
    listener->text.append(line).append("\n");
  } else {
    put(stdout, std::string(line) + "\n");
  }
}

void present(bool as_json, const std::string& json, const std::function<void()>& print) {
  if (Listener* listener = Listening::current()) listener->json = json;
  as_json ? say(json) : print();
}

void complain(std::string_view message) {
  (void)std::fflush(stdout);
  put(stderr, std::string(message) + "\n");
}

void warn(const std::vector<Finding>& warnings, const std::string& lead) {
  Listener* listener = Listening::current();
  for (const Finding& warning : warnings) {
    const std::string text = printable(lead + shown::text(warning));
    listener != nullptr ? listener->warnings.push_back(text) : complain("warning: " + text);
  }
}

void TextTable::header(std::vector<std::string> cells) {
  for (std::string& cell : cells) cell = styled(cell, Style::faint);
  add(std::move(cells));
}

void TextTable::print() const {
  std::vector<std::size_t> widths(alignment_.size());
  for (const auto& row : rows_) {
    for (std::size_t i = 0; i < row.size(); ++i) widths.at(i) = std::max(widths.at(i), visible_width(row[i]));
  }
  for (const auto& row : rows_) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - visible_width(row[i]), ' ');
      line += "  " + (alignment_[i] == 'r' ? padding + row[i] : row[i] + padding);
    }
    say(line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = [](int) { ask_to_stop(); };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  ::sigaction(SIGINT, &action, nullptr);
  ::sigaction(SIGTERM, &action, nullptr);
  (void)std::signal(SIGXFSZ, SIG_IGN);  // a file that hits its size limit is a write error like any other
}

Progress::~Progress() {
  if (shown_ != start_) put(stderr, "\r\x1b[K");
}

void Progress::show(std::string_view label) {
  stop_if_asked();
  if (listener_ != nullptr) {
    if (listener_->stop) throw Interrupted("interrupted");
    return listener_->note_progress(std::string(label));
  }
  static const bool is_watched = is_terminal(STDERR_FILENO);
  if (!is_watched) return;
  const std::lock_guard lock(mutex_);
  if (Clock::now() - shown_ < std::chrono::milliseconds(250)) return;
  shown_ = Clock::now();
  put(stderr, fmt::format("\r\x1b[K{}", label));
}

void Progress::show(double share, std::string_view label) {
  std::string left;
  {
    const std::lock_guard lock(mutex_);
    if (first_share_ < 0) first_share_ = share;
    const double elapsed = std::chrono::duration<double>(Clock::now() - start_).count();
    if (share > first_share_)
      left = ", " + duration_text(std::ceil(elapsed * (1 - share) / (share - first_share_))) + " left";
  }
  show(fmt::format("{} {:3.0f} %{}", label, 100 * share, left));
}

}  // namespace thermocline::cli
