#include "checker/store/workers.hpp"

#include <sys/resource.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <vector>

#include "frontend/source/stack.hpp"

namespace railcheck::store {
namespace {

constexpr unsigned max_workers = 1024;

/// Under a cap on address space, large stacks would leave no room for states.
std::size_t worker_stack_bytes() {
  rlimit limit{};
  const bool is_capped = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return is_capped ? std::size_t{8} << 20U : source::large_stack_bytes;
}

}  // namespace

struct Workers::Arena {
  explicit Arena(unsigned count)
      : parallelism(tbb::global_control::max_allowed_parallelism, count),
        stack(tbb::global_control::thread_stack_size, worker_stack_bytes()),
        arena(static_cast<int>(count)) {}

  tbb::global_control parallelism;
  tbb::global_control stack;
  tbb::task_arena arena;
};

Workers::Workers(unsigned count)
    : count_(std::min(count == 0 ? static_cast<unsigned>(tbb::info::default_concurrency()) : count, max_workers)) {}

Workers::~Workers() = default;

void Workers::run(const std::function<void(unsigned)>& work) {
  if (count_ == 1) return work(0);
  if (!arena_) arena_ = std::make_unique<Arena>(count_);
  std::vector<std::exception_ptr> failures(count_);
  const auto guarded = [&](unsigned worker) {
    try {
      work(worker);
    } catch (...) {
      failures[worker] = std::current_exception();
    }
  };
  arena_->arena.execute([&] {
    tbb::task_group group;
    for (unsigned worker = 1; worker < count_; ++worker) group.run([&guarded, worker] { guarded(worker); });
    guarded(0);
    group.wait();
  });
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace railcheck::store
