#include "engine/base/interrupt.hpp"

#include <atomic>

#include "engine/base/errors.hpp"

namespace thermocline {
namespace {

std::atomic<bool> stop_asked = false;

}  // namespace

void ask_to_stop(bool stop) noexcept { stop_asked = stop; }

bool is_asked_to_stop() noexcept { return stop_asked; }

void stop_if_asked() {
  if (is_asked_to_stop()) throw Interrupted("interrupted");
}

}  // namespace thermocline
