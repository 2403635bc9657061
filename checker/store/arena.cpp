#include "checker/store/arena.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include "frontend/source/stack.hpp"

namespace railcheck::store {
namespace {

/// Under a cap on address space, large stacks would leave no room for states.
std::size_t worker_stack_bytes() {
  rlimit limit{};
  const bool is_capped = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return is_capped ? std::size_t{8} << 20U : source::large_stack_bytes;
}

}  // namespace

struct Arena::Parts {
  explicit Parts(unsigned threads)
      : parallelism(tbb::global_control::max_allowed_parallelism, threads),
        stack(tbb::global_control::thread_stack_size, worker_stack_bytes()),
        arena(static_cast<int>(threads)) {}

  tbb::global_control parallelism;
  tbb::global_control stack;
  tbb::task_arena arena;
};

unsigned Arena::processor_count() {
  // Asking TBB makes it load other libraries, which costs more than a small model does.
  cpu_set_t allowed;
  const bool is_known = sched_getaffinity(0, sizeof(allowed), &allowed) == 0;
  return static_cast<unsigned>(is_known ? CPU_COUNT(&allowed) : tbb::info::default_concurrency());
}

Arena::Arena(unsigned threads) : threads_(threads), parts_(std::make_unique<Parts>(threads)) {}

Arena::~Arena() = default;

void Arena::run(Task task, void* job) {
  parts_->arena.execute([&] {
    tbb::task_group group;
    for (unsigned number = 1; number < threads_; ++number) group.run([=] { task(job, number); });
    task(job, 0);
    group.wait();
  });
}

}  // namespace railcheck::store
