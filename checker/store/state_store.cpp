#include "checker/store/state_store.hpp"

#include <algorithm>
#include <array>

namespace railcheck::store {

StateStore::StateStore(const Options& options)
    : compressor_(options.words, options.compress, options.workers), is_one_word_(options.words == 1) {
  slot_arrays_.push_back(options.numbered ? &numbers_.emplace(1, options.workers).slots()
                                          : &keys_.emplace(options.workers).slots());
  for (InternTable& table : compressor_.tables()) slot_arrays_.push_back(&table.slots());
}

std::size_t StateStore::insert(unsigned worker, const Batch& batch, Word* fresh, Id* ids) {
  std::array<Word, max_batch> folded;
  if (!is_one_word_) compressor_.fold(worker, batch, folded.data());
  const Word* const keys = is_one_word_ ? batch.states : folded.data();
  const std::size_t stride = is_one_word_ ? batch.stride : 1;
  return numbers_ ? numbers_->intern(worker, keys, stride, batch.count, ids, fresh)
                  : keys_->insert(worker, keys, stride, batch.count, fresh);
}

void StateStore::defer(unsigned worker, const Batch& batch) {
  if (is_one_word_) return keys_->defer(worker, batch.states, batch.stride, batch.count);
  std::array<Word, max_batch> folded;
  compressor_.fold(worker, batch, folded.data());
  keys_->defer(worker, folded.data(), 1, batch.count);
}

bool StateStore::crowded() const {
  return std::any_of(slot_arrays_.begin(), slot_arrays_.end(), [](const SlotArray* slots) { return slots->crowded(); });
}

std::size_t StateStore::growth_bytes() const {
  std::size_t bytes = 0;
  for (const SlotArray* slots : slot_arrays_) bytes += slots->crowded() ? slots->growth_bytes() : 0;
  return bytes;
}

void StateStore::grow(Workers& workers) {
  for (SlotArray* slots : slot_arrays_) {
    if (slots->crowded()) slots->grow(workers);
  }
  if (numbers_) numbers_->make_room_for_keys();
  for (InternTable& table : compressor_.tables()) table.make_room_for_keys();
}

void StateStore::close() {
  for (SlotArray* slots : slot_arrays_) slots->discard();
  if (keys_) keys_->close_backlog();
}

}  // namespace railcheck::store
