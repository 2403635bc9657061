#include <doctest/doctest.h>

#include <random>
#include <unordered_set>

#include "checker/store/key_set.hpp"

namespace railcheck::test {
namespace {

using store::Word;

/// Each worker defers its keys at once. Gives those that were new.
std::vector<Word> defer_and_settle(store::KeySet& set, store::Workers& workers,
                                   const std::vector<std::vector<Word>>& keys) {
  if (set.slots().crowded()) set.slots().grow(workers);
  set.open_backlog();
  workers.run([&](unsigned worker) {
    for (std::size_t done = 0; done < keys[worker].size(); done += store::max_batch) {
      set.defer(worker, &keys[worker][done], 1, std::min(store::max_batch, keys[worker].size() - done));
    }
  });
  std::vector<Word> fresh(set.backlog_size());
  fresh.resize(set.settle(workers, fresh.data()));
  return fresh;
}

TEST_CASE("settling gives the new keys in the order of one thread, as the table grows") {
  for (const unsigned count : {1U, 2U, 5U}) {
    store::Workers workers(count);
    store::KeySet set(count);
    std::mt19937_64 random(count);
    std::unordered_set<Word> known;
    while (known.size() < 60'000) {
      std::vector<std::vector<Word>> keys(count);
      std::vector<Word> expected;
      for (std::vector<Word>& own : keys) {
        own.resize(random() % (set.backlog_target() / count));
        for (Word& key : own) {
          key = random() % (10 + 2 * known.size()) << (random() % 2 * 45);
          if (known.insert(key).second) expected.push_back(key);
        }
      }
      REQUIRE(defer_and_settle(set, workers, keys) == expected);
      REQUIRE(set.slots().count().total() == known.size());
    }
    CHECK(known.contains(0));
  }
}

TEST_CASE("keys that were inserted at once and keys that waited are one set") {
  store::Workers workers(2);
  store::KeySet set(2);
  const std::vector<Word> early{0, 1, 2};
  std::vector<Word> fresh(store::max_batch);
  REQUIRE(set.insert(0, early.data(), 1, early.size(), fresh.data()) == 3);
  CHECK(defer_and_settle(set, workers, {{}, {4, 2, 0, 3}}) == std::vector<Word>{4, 3});
  set.close_backlog();
  const std::vector<Word> late{3, 5, 4};
  REQUIRE(set.insert(0, late.data(), 1, late.size(), fresh.data()) == 1);
  CHECK(fresh[0] == 5);
}

TEST_CASE("a full backlog fits in a table that is about to grow") {
  store::Workers workers(3);
  store::KeySet set(3);
  while (set.slots().capacity() < 1'000'000) {
    set.slots().note_added(0, 1);
    if (!set.slots().crowded()) continue;
    CHECK(set.slots().count().total() + set.backlog_capacity() < set.slots().capacity());
    set.slots().grow(workers);
  }
  set.open_backlog();
  Word key = 0;
  for (; !set.must_settle() && key < set.backlog_capacity(); ++key) set.defer(1, &key, 1, 1);
  CHECK(key < set.backlog_capacity() / 3);
  std::vector<Word> fresh(key);
  CHECK(set.settle(workers, fresh.data()) == key);
  CHECK_FALSE(set.must_settle());
}

}  // namespace
}  // namespace railcheck::test
