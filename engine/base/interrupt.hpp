#pragma once

#include <atomic>

/// A stop for work that has no progress callback, such as reading a long file.
namespace thermocline {

/// Safe to call from a signal handler.
void ask_to_stop() noexcept;
/// On the calling thread, this flag asks for a stop too. Null ends that.
void heed_on_this_thread(const std::atomic<bool>* flag) noexcept;
/// Throws `Interrupted` while a stop is asked for.
void stop_if_asked();

}  // namespace thermocline
