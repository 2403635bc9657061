#include "checker/store/workers.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <vector>

namespace railcheck::store {
namespace {

constexpr unsigned max_workers = 1024;

// ThreadSanitizer cannot see that TBB orders a job's start and end, so these two say it again.
std::atomic<unsigned> jobs_started{0};
std::atomic<unsigned> tasks_ended{0};

struct SharedJob {
  const std::function<void(unsigned)>& work;
  std::vector<std::exception_ptr> failures;
};

void run_task(void* shared, unsigned worker) noexcept {
  static_cast<void>(jobs_started.load(std::memory_order_acquire));
  auto& job = *static_cast<SharedJob*>(shared);
  try {
    job.work(worker);
  } catch (...) {
    job.failures[worker] = std::current_exception();
  }
  tasks_ended.fetch_add(1, std::memory_order_release);
}

}  // namespace

Workers::Workers(unsigned count) : count_(std::min(count == 0 ? Arena::processor_count() : count, max_workers)) {}

void Workers::run(const std::function<void(unsigned)>& work) {
  if (count_ == 1) return work(0);
  if (!arena_) arena_.emplace(count_);
  SharedJob job{work, std::vector<std::exception_ptr>(count_)};
  jobs_started.fetch_add(1, std::memory_order_release);
  arena_->run(run_task, &job);
  static_cast<void>(tasks_ended.load(std::memory_order_acquire));
  for (const std::exception_ptr& failure : job.failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace railcheck::store
