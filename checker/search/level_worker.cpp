#include "checker/search/level_worker.hpp"

#include <algorithm>
#include <numeric>

namespace railcheck::search {
namespace {

constexpr std::size_t max_batch_states = 256;
/// Leaves room for the last state's records, so that a batch is mostly one insertion.
constexpr std::size_t wanted_batch_records = store::max_batch - 48;
constexpr std::size_t state_prefetch_distance = 8;

/// Adds bits to a mask that threads share, and gives those that were not there.
Word add_bits(Word& mask, Word bits) {
  const std::atomic_ref shared(mask);
  bits &= ~shared.load(std::memory_order_relaxed);
  return bits == 0 ? 0 : bits & ~shared.fetch_or(bits, std::memory_order_relaxed);
}

}  // namespace

LevelWorker::LevelWorker(SharedSearch& shared, unsigned number, Sightings known)
    : sightings(std::move(known)),
      shared_(shared),
      number_(number),
      expander_(shared.program),
      mask_(shared.monitors.words()),
      trees_(max_batch_states * shared.states->tree_size()),
      record_ends_(max_batch_states) {
  if (shared.dependencies != nullptr) reducer_.emplace(*shared.dependencies);
}

void LevelWorker::work() {
  try {
    while (insert_batch() && !shared_.abandoned.load(std::memory_order_relaxed)) {
      source::stop_point();
      if (shared_.states->has_more_than(shared_.setting.options.max_states.value_or(UINT64_MAX))) {
        throw source::Stopped(source::StopReason::max_states);
      }
      if (next_ == chunk_end_ && !claim_chunk()) break;
      expand_batch();
    }
  } catch (...) {
    shared_.abandoned = true;
    hand_in();
    throw;
  }
  hand_in();
}

void LevelWorker::count_transitions() {
  shared_.transitions.add(number_, std::exchange(transition_words_, 0) / shared_.program.stride());
}

void LevelWorker::hand_in() {
  count_transitions();
  std::copy(found_.begin(), found_.end(), &shared_.levels.entries[shared_.queue_end.fetch_add(found_.size())]);
  found_.clear();
}

bool LevelWorker::claim_chunk() {
  count_transitions();
  if (number_ == 0 && shared_.setting.is_progress_due()) {
    shared_.setting.show_progress(shared_.states->size(), shared_.transitions.total(), shared_.depth);
  }
  const std::optional<std::size_t> chunk = shared_.chunks.take(number_);
  if (!chunk) return false;
  next_ = shared_.round_begin + *chunk * shared_.chunk_size;
  chunk_end_ = std::min(next_ + shared_.chunk_size, shared_.round_end);
  piece_ = shared_.setting.goals.graph ? &shared_.pieces[*chunk] : nullptr;
  return true;
}

bool LevelWorker::is_first_visit(std::size_t position) const {
  return shared_.monitors.empty() ||
         has_bit(&shared_.levels.masks[position * shared_.monitors.words()], MonitorSet::visit_bit);
}

void LevelWorker::expand_batch() {
  batch_begin_ = next_;
  expander_.keep_records(0);
  try {
    expand_states();
  } catch (const source::InputError& error) {
    fail_at(&trees_[(next_++ - batch_begin_) * shared_.states->tree_size()], error);
  }
  // After a failure the search ends with this level, and only looks for the least state that fails.
  if (sightings[Sightings::failure]) expander_.keep_records(0);
  record_count_ = expander_.records().size() / shared_.program.stride();
  inserted_ = 0;
  if (shared_.states->tree_size() > 1 || !shared_.monitors.empty()) find_sources();
}

void LevelWorker::expand_states() {
  const store::StateStore& states = *shared_.states;
  const Word* const entries = shared_.levels.entries.data();
  const Word error_bit = shared_.program.layout->error_bit();
  const std::size_t tree_size = states.tree_size();
  const std::size_t wanted_words = wanted_batch_records * shared_.program.stride();
  const std::size_t end = std::min(chunk_end_, next_ + max_batch_states);
  const std::optional<Sighting>& failure = sightings[Sightings::failure];
  const bool is_plain = error_bit == 0 && !reducer_ && shared_.monitors.empty() && shared_.program.invariants.empty();
  Word* state = trees_.data();
  for (std::size_t used = 0; next_ < end && used < wanted_words; ++next_, state += tree_size) {
    if (next_ + state_prefetch_distance < chunk_end_) states.prefetch(entries[next_ + state_prefetch_distance]);
    states.load(entries[next_], state);
    if (failure && !comes_before({shared_.program.layout->unpack(state)}, failure->at)) continue;
    if ((state[0] & error_bit) == 0) expander_.expand(state);
    const bool is_first = is_plain || is_first_visit(next_);
    const bool has_finished = (!is_plain || expander_.records().size() == used) && look_closer(state, used, is_first);
    const std::size_t words = expander_.records().size() - used;
    if (is_first) transition_words_ += words;
    if (is_first && piece_ != nullptr) {
      const auto place = static_cast<std::uint32_t>(piece_->degrees.size());
      if (has_finished) piece_->finished.push_back(place);
      if ((state[0] & error_bit) != 0) piece_->error = place;
      piece_->degrees.push_back(static_cast<std::uint32_t>(words) /
                                static_cast<std::uint32_t>(shared_.program.stride()));
    }
    record_ends_[next_ - batch_begin_] = used += words;
  }
}

bool LevelWorker::look_closer(const Word* state, std::size_t first_word, bool is_first_visit) {
  if (!is_first_visit || (state[0] & shared_.program.layout->error_bit()) != 0) return false;
  const std::span<Word> records = expander_.records().subspan(first_word);
  const bool has_finished = sightings.inspect(shared_.program, state, records, expander_.violated(), shared_.depth);
  if (reducer_) expander_.keep_records(first_word + reducer_->reduce(state, records));
  return has_finished;
}

void LevelWorker::fail_at(const Word* state, const source::InputError& error) {
  sightings.offer(Sightings::failure, {{shared_.program.layout->unpack(state)}, shared_.depth, error.diagnostic()});
}

void LevelWorker::find_sources() {
  // Marks where each state's records end, and sums the marks: no loop here has a length that varies by state.
  sources_.assign(record_count_ + 1, 0);
  const auto stride = static_cast<std::uint32_t>(shared_.program.stride());
  for (std::size_t i = 0; i < next_ - batch_begin_ && record_count_ > 0; ++i) {
    ++sources_[static_cast<std::uint32_t>(record_ends_[i]) / stride];
  }
  std::partial_sum(sources_.begin(), sources_.end(), sources_.begin());
}

bool LevelWorker::insert_batch() {
  std::array<Word, store::max_batch> fresh;
  std::array<store::Id, store::max_batch> ids;
  const std::size_t stride = shared_.program.stride();
  while (inserted_ < record_count_) {
    if (shared_.must_pause()) return false;
    const store::Batch batch{expander_.records().data() + inserted_ * stride, stride,
                             std::min(store::max_batch, record_count_ - inserted_), trees_.data(),
                             sources_.empty() ? nullptr : sources_.data() + inserted_};
    inserted_ += batch.count;
    if (shared_.deferring != nullptr) {
      shared_.states->defer(number_, batch);
      continue;
    }
    std::size_t count = shared_.states->insert(number_, batch, fresh.data(), ids.data());
    if (piece_ != nullptr) record_edges(batch, ids.data());
    if (!shared_.monitors.empty()) count = spread_masks(batch, ids.data(), fresh.data());
    found_.insert(found_.end(), fresh.data(), fresh.data() + count);
    shared_.queue_promised.add(number_, count);
  }
  return true;
}

void LevelWorker::record_edges(const store::Batch& batch, const store::Id* ids) {
  const std::size_t before = piece_->edges.size();
  piece_->edges.resize(before + batch.count);
  GraphPiece::Edge* edge = &piece_->edges[before];
  for (std::size_t i = 0; i < batch.count; ++i) {
    *edge = {ids[i], eval::Program::label_of(batch.states[(i + 1) * batch.stride - 1])};
    edge += shared_.monitors.empty() || is_first_visit(batch_begin_ + batch.sources[i]) ? 1 : 0;
  }
  piece_->edges.resize(static_cast<std::size_t>(edge - piece_->edges.data()));
}

std::size_t LevelWorker::spread_masks(const store::Batch& batch, const store::Id* ids, Word* woken) {
  const std::size_t words = mask_.size();
  std::size_t count = 0;
  for (std::size_t i = 0; i < batch.count; ++i) store::prefetch_to_read(&shared_.arrivals[2 * words * ids[i]]);
  for (std::size_t i = 0; i < batch.count; ++i) {
    const ir::LabelId label = eval::Program::label_of(batch.states[(i + 1) * batch.stride - 1]);
    try {
      shared_.monitors.step(&shared_.levels.masks[(batch_begin_ + batch.sources[i]) * words], label, mask_.data(),
                            rows_);
    } catch (const source::InputError& error) {
      fail_at(&trees_[batch.sources[i] * shared_.states->tree_size()], error);
      continue;
    }
    Word* const ever = &shared_.arrivals[2 * words * ids[i]];
    Word* const lately = ever + words;
    // The spare bit says that the state is in the next level already.
    constexpr Word queued = Word{1} << MonitorSet::spare_bit;
    Word first_word = 0;
    for (std::size_t word = 0; word < words; ++word) {
      const Word fresh = add_bits(ever[word], mask_[word]);
      if (fresh == 0) continue;
      first_word |= word == 0 ? fresh | queued : queued;
      if (word > 0) add_bits(lately[word], fresh);
    }
    if (first_word != 0 && (add_bits(lately[0], first_word) & queued) != 0) woken[count++] = ids[i];
  }
  return count;
}

}  // namespace railcheck::search
