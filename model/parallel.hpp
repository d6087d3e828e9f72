#pragma once

#include <cstddef>
#include <functional>

namespace holdfast {

/// The cores this process may run on, or the environment's HOLDFAST_THREADS.
[[nodiscard]] std::size_t thread_count();

/// From here on, every loop runs on its caller's thread alone.
void use_one_thread();

/// Calls task(0) to task(count - 1) on all cores, starting them in ascending order. Nested loops share the
/// cores: an inner loop takes only those that are idle when it starts. If tasks throw, those not yet started
/// are dropped and the exception of the lowest index is rethrown.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

}  // namespace holdfast
