#include "frontend/ir/value.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <mutex>
#include <new>

#include "frontend/ir/number.hpp"
#include "frontend/ir/undefined.hpp"

namespace railcheck::ir {
namespace {

Value marks_of(BoxKind kind, std::span<const Value> items) {
  if (kind == BoxKind::undefined || kind == BoxKind::unknown) return inexact_mark | partial_mark | undefined_mark;
  Value marks = kind == BoxKind::closure ? inexact_mark : 0;
  for (const Value item : items) {
    if (is_boxed(item)) marks |= item & (inexact_mark | partial_mark);
  }
  return marks;
}

bool is_same_box(const Box& box, const Box& header, std::span<const Value> items) {
  return box.hash == header.hash && box.kind == header.kind && box.tag == header.tag && box.size == header.size &&
         std::equal(items.begin(), items.end(), box.items().begin());
}

/// One part of the pool of boxes, with a lock of its own.
class alignas(64) BoxShard {
 public:
  Value intern(const Box& header, std::span<const Value> items) {
    const std::lock_guard lock(mutex_);
    if (2 * count_ >= words_.size()) grow();
    std::size_t place = header.hash & (words_.size() - 1);
    for (; words_[place] != 0; place = (place + 1) & (words_.size() - 1)) {
      if (is_same_box(box_of(words_[place]), header, items)) return words_[place];
    }
    Value* memory = allocate(header_words + items.size());
    new (memory) Box(header);
    std::copy(items.begin(), items.end(), memory + header_words);
    ++count_;
    return words_[place] = (small_limit + reinterpret_cast<Value>(memory)) | marks_of(header.kind, items);
  }

 private:
  static constexpr std::size_t header_words = sizeof(Box) / sizeof(Value);
  static constexpr std::size_t largest_block_words = 8192;

  void grow() {
    std::vector<Value> larger(std::max<std::size_t>(16, 2 * words_.size()));
    for (const Value word : words_) {
      if (word == 0) continue;
      std::size_t place = box_of(word).hash & (larger.size() - 1);
      while (larger[place] != 0) place = (place + 1) & (larger.size() - 1);
      larger[place] = word;
    }
    words_.swap(larger);
  }

  Value* allocate(std::size_t words) {
    if (blocks_.empty() || used_ + words > blocks_.back().size()) {
      blocks_.emplace_back(std::max(words, std::clamp<std::size_t>(4 * count_, 64, largest_block_words)));
      used_ = 0;
    }
    used_ += words;
    return blocks_.back().data() + used_ - words;
  }

  std::mutex mutex_;
  std::vector<Value> words_;
  std::size_t count_ = 0;
  std::vector<std::vector<Value>> blocks_;
  std::size_t used_ = 0;
};

template <typename Number>
int sign_of_difference(Number left, Number right) {
  return left < right ? -1 : (left > right ? 1 : 0);
}

bool is_boxed_number(Value value) {
  return has_kind(value, BoxKind::big_integer) || has_kind(value, BoxKind::fraction);
}

int compare_lists(Value left, Value right) {
  for (; left != right; left = box_of(left).items()[1], right = box_of(right).items()[1]) {
    if (left == empty_list || right == empty_list) return left == empty_list ? -1 : 1;
    if (const int order = compare(box_of(left).items()[0], box_of(right).items()[0])) return order;
  }
  return 0;
}

int compare_boxes(Value left, Value right) {
  const Box& first = box_of(left);
  const Box& second = box_of(right);
  if (first.kind != second.kind) return sign_of_difference(first.kind, second.kind);
  if (first.kind == BoxKind::list) return compare_lists(left, right);
  if (first.tag == second.tag) return compare(first.items(), second.items());
  return first.kind == BoxKind::undefined ? compare_undefined(left, right) : sign_of_difference(first.tag, second.tag);
}

}  // namespace

std::uint64_t hash_values(std::span<const Value> values, std::uint64_t seed) {
  std::uint64_t hash = seed + 0x9E3779B97F4A7C15ULL;
  for (const Value value : values) {
    hash = (hash ^ static_cast<std::uint64_t>(value)) * 0xD6E8FEB86659FD93ULL;
    hash ^= hash >> 32U;
  }
  hash *= 0xD6E8FEB86659FD93ULL;
  return hash ^ (hash >> 32U);
}

Value make_box(BoxKind kind, std::uint32_t tag, std::span<const Value> items) {
  // Never destroyed: taking the pool apart would only slow the exit.
  static auto& shards = *new std::array<BoxShard, 64>();
  const std::uint64_t hash =
      hash_values(items, (std::uint64_t{tag} << 40U) + (static_cast<std::uint64_t>(kind) << 32U));
  const Box header{kind, tag, static_cast<std::uint32_t>(items.size()), static_cast<std::uint32_t>(hash)};
  // Most boxes were made a moment ago, and finding them here takes no lock from another thread.
  static constinit thread_local std::array<Value, 4096> recent{};
  Value& known = recent[hash % recent.size()];
  if (known == 0 || !is_same_box(box_of(known), header, items)) known = shards[hash >> 58U].intern(header, items);
  return known;
}

Value make_record(std::uint32_t constructor, std::span<const Value> fields) {
  return fields.empty() ? Value{constructor} : make_box(BoxKind::record, constructor, fields);
}

std::uint32_t constructor_of(Value record) {
  return is_boxed(record) ? box_of(record).tag : static_cast<std::uint32_t>(record);
}

Value prepend(Value head, Value list) {
  return make_box(BoxKind::list, list == empty_list ? 1 : box_of(list).tag + 1, std::array{head, list});
}

Value make_list(std::span<const Value> elements, Value rest) {
  for (auto element = elements.rbegin(); element != elements.rend(); ++element) rest = prepend(*element, rest);
  return rest;
}

std::vector<Value> list_elements(Value list) {
  std::vector<Value> elements;
  if (list != empty_list) elements.reserve(box_of(list).tag);
  for (; list != empty_list; list = box_of(list).items()[1]) elements.push_back(box_of(list).items()[0]);
  return elements;
}

Value make_set(std::vector<Value> members) {
  std::sort(members.begin(), members.end(), ValueOrder{});
  members.erase(std::unique(members.begin(), members.end()), members.end());
  return make_box(BoxKind::set, 0, members);
}

int compare(Value left, Value right) {
  if (left == right) return 0;
  if (!is_boxed(left) && !is_boxed(right)) return left < right ? -1 : 1;
  if (is_undefined(left) != is_undefined(right)) return is_undefined(left) ? 1 : -1;
  if (is_boxed_number(left) || is_boxed_number(right)) return number::compare(left, right);
  if (is_boxed(left) && is_boxed(right)) return compare_boxes(left, right);
  if (has_kind(left, BoxKind::record) || has_kind(right, BoxKind::record)) {
    return sign_of_difference(constructor_of(left), constructor_of(right));
  }
  return is_boxed(left) ? 1 : -1;
}

int compare(std::span<const Value> left, std::span<const Value> right) {
  for (std::size_t i = 0; i < left.size() && i < right.size(); ++i) {
    if (const int order = compare(left[i], right[i])) return order;
  }
  return sign_of_difference(left.size(), right.size());
}

}  // namespace railcheck::ir
