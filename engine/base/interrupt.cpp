#include "engine/base/interrupt.hpp"

#include "engine/base/errors.hpp"

namespace thermocline {
namespace {

std::atomic<bool> stop_asked = false;
thread_local const std::atomic<bool>* own_flag = nullptr;

}  // namespace

void ask_to_stop(bool stop) noexcept { stop_asked = stop; }

bool is_asked_to_stop() noexcept { return stop_asked || (own_flag != nullptr && *own_flag); }

void heed_on_this_thread(const std::atomic<bool>* flag) noexcept { own_flag = flag; }

void stop_if_asked() {
  if (is_asked_to_stop()) throw Interrupted("interrupted");
}

}  // namespace thermocline
