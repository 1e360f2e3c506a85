#pragma once

#include <cstddef>
#include <functional>

namespace thermocline {

/// The cores that this process may use.
[[nodiscard]] std::size_t available_threads();

/// Calls `task` for each index below `count`, on up to `threads` threads. Once one call has thrown no more are begun,
/// and its exception is thrown here.
void for_each_in_parallel(std::size_t count, std::size_t threads, const std::function<void(std::size_t)>& task);

}  // namespace thermocline
