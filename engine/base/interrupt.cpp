#include "engine/base/interrupt.hpp"

#include "engine/base/errors.hpp"

namespace thermocline {
namespace {

std::atomic<bool> stop_asked = false;
thread_local const std::atomic<bool>* own_flag = nullptr;

}  // namespace

void ask_to_stop() noexcept { stop_asked = true; }

void heed_on_this_thread(const std::atomic<bool>* flag) noexcept { own_flag = flag; }

void stop_if_asked() {
  if (stop_asked || (own_flag != nullptr && *own_flag)) throw Interrupted("interrupted");
}

}  // namespace thermocline
