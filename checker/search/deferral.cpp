#include "checker/search/deferral.hpp"

#include <algorithm>
#include <new>

namespace railcheck::search {

Deferral::Deferral(SharedSearch& shared)
    : shared_(shared), keys_(shared.program.kernels ? shared.states->key_set() : nullptr) {}

bool Deferral::is_worthwhile() const {
  const std::uint64_t threshold = shared_.setting.options.deferral_threshold;
  if (keys_ == nullptr || shared_.level_end < threshold) return false;
  return threshold == 0 || keys_->is_worth_deferring(shared_.level_end - shared_.level_begin);
}

/// Near a limit the search does without, so that it stops where it would have.
bool Deferral::is_within_limits() const {
  const Options& options = shared_.setting.options;
  const std::size_t capacity = keys_->backlog_capacity();
  if (options.max_states && shared_.states->size() + capacity > *options.max_states) return false;
  const std::size_t bytes = capacity * (store::Backlog::bytes_for_hash + sizeof(Word));
  return !options.max_memory || store::resident_bytes() + bytes <= *options.max_memory;
}

std::size_t Deferral::plan_round(std::size_t begin) {
  if (!is_worthwhile()) return shared_.level_end;
  const std::size_t left = shared_.level_end - begin;
  const double keys_for_state = round_keys_ > 0
                                    ? static_cast<double>(round_keys_) / static_cast<double>(round_states_)
                                    : static_cast<double>(shared_.transitions.total()) / static_cast<double>(begin + 1);
  const std::size_t rounds =
      1 + static_cast<std::size_t>(keys_for_state * static_cast<double>(left)) / keys_->backlog_target();
  round_states_ = (left + rounds - 1) / rounds;
  round_keys_ = 0;
  return begin + round_states_;
}

void Deferral::begin() {
  shared_.deferring = nullptr;
  if (!is_worthwhile()) return;
  if (!is_within_limits() || !make_room()) return shrink();
  shared_.deferring = keys_;
}

bool Deferral::make_room() {
  try {
    keys_->open_backlog();
    shared_.levels.make_room_for(shared_.queue_end + keys_->backlog_capacity());
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

/// A new page can take milliseconds to come. During expansion the other workers make up for that; later they would
/// wait.
void Deferral::touch_queue(unsigned worker) const {
  if (shared_.deferring == nullptr) return;
  const std::size_t end = shared_.queue_end + std::min(round_states_, keys_->backlog_capacity());
  for (std::size_t position = (shared_.queue_end / Levels::entries_in_page + 1 + worker) * Levels::entries_in_page;
       position < end; position += shared_.setting.workers.count() * Levels::entries_in_page) {
    shared_.levels.entries[position] = 0;
  }
}

void Deferral::end() {
  if (shared_.deferring == nullptr) return;
  round_keys_ += keys_->backlog_size();
  const std::size_t added = keys_->settle(shared_.setting.workers, &shared_.levels.entries[shared_.queue_end]);
  shared_.queue_end += added;
  shared_.queue_promised.add(0, added);
}

void Deferral::shrink() {
  if (keys_ != nullptr) keys_->close_backlog();
}

}  // namespace railcheck::search
