#include "checker/eval/memo.hpp"

#include <vector>

#include "checker/store/pages.hpp"

namespace railcheck::eval {
namespace {

constexpr std::size_t least_memo_capacity = 16;
constexpr std::size_t max_memo_capacity = std::size_t{1} << 20U;
constexpr std::size_t memo_budget_words = std::size_t{20} << 20U;
std::atomic<std::size_t> memo_words_in_use{0};

}  // namespace

Memo::Table::Table(std::size_t entries, std::size_t key_size)
    : capacity(entries), entry_size(2 + key_size), words(capacity * entry_size) {
  memo_words_in_use += capacity * entry_size;
  store::prefer_huge_pages(words.data(), capacity * entry_size * sizeof(ir::Value));
}

Memo::Table::~Table() { memo_words_in_use -= capacity * entry_size; }

void Memo::Table::write(std::span<const ir::Value> key, ir::Value result) const {
  const std::size_t place = place_of(key);
  const ir::Value version = words.load(place);
  if (version % 2 != 0 || !words.replace(place, version, version + 1)) return;
  words.store(place + 1, result);
  for (std::size_t i = 0; i < key.size(); ++i) words.store(place + 2 + i, key[i]);
  words.store(place, version + 2);
}

void Memo::remember(std::span<const ir::Value> key, ir::Value result) {
  const Table* const table = current_.load(std::memory_order_acquire);
  if (table == nullptr || misses_.fetch_add(1, std::memory_order_relaxed) == table->capacity) grow(key.size());
  current_.load(std::memory_order_acquire)->write(key, result);
}

void Memo::grow(std::size_t key_size) {
  const std::lock_guard lock(growth_);
  const std::size_t capacity = largest_ ? 4 * largest_->capacity : least_memo_capacity;
  const bool is_too_large =
      capacity > max_memo_capacity || memo_words_in_use + capacity * (2 + key_size) > memo_budget_words;
  if (largest_ && is_too_large) return;
  auto table = std::make_unique<Table>(capacity, key_size);
  std::vector<ir::Value> key(key_size);
  for (std::size_t place = 0; largest_ && place < largest_->capacity * table->entry_size; place += table->entry_size) {
    for (std::size_t i = 0; i < key_size; ++i) key[i] = largest_->words.load(place + 2 + i);
    if (const ir::Value result = largest_->read(place, key); result != absent) table->write(key, result);
  }
  table->smaller = std::move(largest_);
  largest_ = std::move(table);
  misses_ = 0;
  current_.store(largest_.get(), std::memory_order_release);
}

}  // namespace railcheck::eval
