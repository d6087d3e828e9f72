#include "model/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include <sched.h>

namespace holdfast {
namespace {

std::atomic<std::size_t> extra_threads{0};

std::atomic<bool> one_thread{false};

bool claim_idle_core() {
  if (one_thread) return false;
  std::size_t running = extra_threads.load();
  while (running + 1 < thread_count()) {
    if (extra_threads.compare_exchange_weak(running, running + 1)) return true;
  }
  return false;
}

}  // namespace

std::size_t thread_count() {
  static const std::size_t count = []() -> std::size_t {
    constexpr long most_threads = 1024;
    const char* setting = std::getenv("HOLDFAST_THREADS");
    const long requested = setting != nullptr ? std::strtol(setting, nullptr, 10) : 0;
    if (requested > 0) return std::min(requested, most_threads);
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof(cores), &cores) == 0 ? CPU_COUNT(&cores) : 1;
  }();
  return count;
}

void use_one_thread() { one_thread = true; }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next{0};
  std::mutex failure_mutex;
  std::size_t failed_index = count;
  std::exception_ptr failure;
  const auto work = [&] {
    for (std::size_t index = next++; index < count; index = next++) {
      try {
        task(index);
      } catch (...) {
        next = count;
        const std::scoped_lock lock(failure_mutex);
        if (index < failed_index) {
          failed_index = index;
          failure = std::current_exception();
        }
      }
    }
  };
  {
    std::vector<std::jthread> threads;
    while (threads.size() + 1 < count && claim_idle_core()) {
      threads.emplace_back([&] {
        work();
        --extra_threads;
      });
    }
    work();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace holdfast
