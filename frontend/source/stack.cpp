#include "frontend/source/stack.hpp"

#include <pthread.h>

#include <cstdint>
#include <exception>

namespace railcheck::source {
namespace {

std::uintptr_t lowest_safe_address() {
  constexpr std::size_t reserve = std::size_t{256} << 10U;
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return 0;
  void* bottom = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &bottom, &size);
  pthread_attr_destroy(&attributes);
  return reinterpret_cast<std::uintptr_t>(bottom) + reserve;
}

/// 0 if the size of this thread's stack is not known.
std::uintptr_t stack_limit() {
  static thread_local const std::uintptr_t limit = lowest_safe_address();
  return limit;
}

std::uintptr_t stack_position() { return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)); }

}  // namespace

void run_on_large_stack(const std::function<void()>& work) {
  // A second large stack would only use up address space, which `ulimit -v` may have capped.
  if (stack_limit() != 0 && stack_position() > stack_limit() + large_stack_bytes / 8 * 7) return work();
  struct Job {
    const std::function<void()>& work;
    std::exception_ptr failure;
  } job{work, nullptr};
  const auto run = [](void* argument) -> void* {
    auto& started = *static_cast<Job*>(argument);
    try {
      started.work();
    } catch (...) {
      started.failure = std::current_exception();
    }
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, large_stack_bytes);
  pthread_t thread{};
  if (pthread_create(&thread, &attributes, run, &job) == 0) {
    pthread_join(thread, nullptr);
  } else {
    run(&job);  // A cap on address space leaves us the caller's stack.
  }
  pthread_attr_destroy(&attributes);
  if (job.failure) std::rethrow_exception(job.failure);
}

bool stack_is_nearly_full() { return stack_position() <= stack_limit(); }

}  // namespace railcheck::source
