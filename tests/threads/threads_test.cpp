// All that runs on several threads, on systems built without a front end, so that it is quick to build for
// ThreadSanitizer.

#include <doctest/doctest.h>

#include <array>
#include <cstdlib>
#include <mutex>
#include <random>

#include "checker/eval/memo.hpp"
#include "checker/store/state_store.hpp"
#include "tests/support/naive_search.hpp"

namespace railcheck::test {
namespace {

using store::Word;

/// Inserts from all workers at once, pausing to grow as the search does. Gives each new state's entry.
std::vector<Word> insert_everywhere(store::StateStore& states, store::Workers& workers, const std::vector<Word>& words,
                                    std::size_t width) {
  std::vector<Word> entries;
  std::mutex mutex;
  std::vector<std::size_t> done(workers.count());
  const std::size_t count = words.size() / width;
  while (std::count(done.begin(), done.end(), count) < workers.count()) {
    states.grow(workers);
    workers.run([&](unsigned worker) {
      std::vector<Word> fresh(store::max_batch);
      std::vector<store::Id> ids(store::max_batch);
      while (done[worker] < count && !states.crowded()) {
        const store::Batch batch{&words[done[worker] * width], width, std::min(store::max_batch, count - done[worker])};
        const std::size_t added = states.insert(worker, batch, fresh.data(), ids.data());
        done[worker] += batch.count;
        const std::lock_guard lock(mutex);
        entries.insert(entries.end(), fresh.data(), fresh.data() + added);
      }
    });
  }
  return entries;
}

TEST_CASE("each state is new to exactly one thread, and comes back as it went in") {
  for (const store::StateStore::Options options : {store::StateStore::Options{1, true, false, 4},
                                                   {1, true, true, 4},
                                                   {2, true, false, 4},
                                                   {5, true, true, 4},
                                                   {3, false, false, 4}}) {
    std::mt19937_64 random(options.words);
    std::vector<Word> words(options.words, 0);
    std::set<std::vector<Word>> expected{words};
    while (expected.size() < 30'000) {
      std::vector<Word> state(options.words);
      for (Word& word : state) word = (random() % (options.words == 1 ? 50'000 : 400)) << (random() % 2 * 47);
      expected.insert(state);
      words.insert(words.end(), state.begin(), state.end());
    }
    store::Workers workers(options.workers);
    store::StateStore states(options);
    const std::vector<Word> entries = insert_everywhere(states, workers, words, options.words);
    CHECK(entries.size() == expected.size());
    CHECK(states.size() == expected.size());
    std::set<std::vector<Word>> found;
    for (const Word entry : entries) {
      std::vector<Word> tree(states.tree_size());
      states.load(entry, tree.data());
      found.emplace(tree.data(), tree.data() + options.words);
    }
    CHECK(found == expected);
  }
}

TEST_CASE("a table of several huge pages keeps its keys as all threads grow it") {
  std::vector<Word> words(700'000);
  for (std::size_t i = 0; i < words.size(); ++i) words[i] = i % 650'000;
  store::Workers workers(2);
  store::StateStore states({1, true, false, 2});
  CHECK(insert_everywhere(states, workers, words, 1).size() == 650'000);
  CHECK(insert_everywhere(states, workers, {0, 1, 649'999, 650'000}, 1) == std::vector<Word>{650'000});
}

TEST_CASE("growth keeps runs of slots that cross from one piece to the next, or wrap round the end") {
  store::Workers workers(2);
  store::SlotArray slots(2, ~Word{0});
  while (slots.capacity() * sizeof(Word) < 4 * store::huge_page_bytes) slots.grow(workers);
  const auto place_for = [&](Word hash) {
    std::size_t place = slots.view().home(hash);
    while (slots.view().read(place) != 0 && slots.view().read(place) != hash) place = slots.view().after(place);
    return place;
  };
  const Word one_slot = UINT64_MAX / slots.capacity();
  std::vector<Word> hashes;
  for (Word quarter = 0; quarter < 4; ++quarter) {
    for (Word i = 0; i < 600; ++i) hashes.push_back((quarter << 62U) - 100 * one_slot + i * 7 % 600 * (one_slot / 4));
  }
  for (const Word hash : hashes) REQUIRE(slots.view().claim(place_for(hash), hash) == 0);
  slots.grow(workers);
  for (const Word hash : hashes) REQUIRE(slots.view().read(place_for(hash)) == hash);
  const std::span all(slots.view().slots, slots.capacity());
  CHECK(all.size() - std::ranges::count(all, 0) == hashes.size());
}

TEST_CASE("a memo that all threads fill and grow gives each key its own result, and spares most of the work") {
  constexpr int calls = 50'000;
  store::Workers workers(4);
  eval::Memo memo;
  std::atomic<int> wrong{0};
  std::atomic<int> worked{0};
  workers.run([&](unsigned worker) {
    std::mt19937 random(worker);
    for (int call = 0; call < calls; ++call) {
      const std::array<ir::Value, 2> key{ir::Value(random() % 50), ir::Value(random() % 50)};
      const auto work = [&] {
        ++worked;
        return 100 * key[0] + key[1];
      };
      if (memo.recall(key, work) != 100 * key[0] + key[1]) ++wrong;
    }
  });
  CHECK(wrong == 0);
  CHECK(worked < 2 * calls);
}

/// Five counters from 0 to 8 that each note in a list whether they are odd. Counter 0 at 5 can fail while counter 1 is
/// at 7. The states take two words, and some of their fields are dictionaries.
ir::System counters() {
  ir::System system;
  const ir::Sort nat = ir::nat_sort();
  const ir::Sort list = system.signature->container(ir::SortKind::list, nat);
  const auto number = [&](ir::Value value) { return ir::constant(value, nat); };
  system.actions = {{"tick", {nat, list}}};
  system.faults = {{"fault"}};
  for (ir::SlotId slot = 0; slot < 10; slot += 2) {
    system.slots.push_back({"count", nat, 0, 0, 9});
    system.slots.push_back({"odd", list, ir::empty_list});
    const ir::Expr count = ir::read_slot(slot, nat);
    const ir::Expr odd = ir::read_slot(slot + 1, list);
    const ir::Expr toggled =
        ir::conditional(ir::make(ir::Op::is_empty_list, ir::bool_sort(), {odd}),
                        ir::make(ir::Op::prepend, list, {count, odd}), ir::make(ir::Op::tail, list, {odd}));
    system.rules.push_back(
        {.guard = ir::make(ir::Op::less, ir::bool_sort(), {count, number(8)}),
         .actions = {{0, {number(slot), odd}}},
         .assignments = {{slot, ir::make(ir::Op::add, nat, {count, number(1)})}, {slot + 1, toggled}}});
  }
  system.rules.push_back({.guard = ir::conjunction({ir::equality(ir::read_slot(0, nat), number(5)),
                                                    ir::equality(ir::read_slot(2, nat), number(7))}),
                          .fault = 0});
  return system;
}

/// Is violated by a step of the first counter after 20 steps of others.
search::Monitor late_first_counter() {
  const auto next = [](std::uint32_t state, const ir::Label& label) {
    const bool is_first = !label.empty() && label[0].arguments[0] == 0;
    return std::vector{is_first == (state == 20) && state < 21 ? state + 1 : state};
  };
  return {22, {0}, {21}, next};
}

std::vector<ir::Value> fingerprint(const search::Outcome& outcome) {
  std::vector<ir::Value> print{static_cast<ir::Value>(outcome.statistics.states),
                               static_cast<ir::Value>(outcome.statistics.transitions)};
  std::vector traces{outcome.deadlock, outcome.faults[0], outcome.invariants[0]};
  if (!outcome.monitors.empty()) traces.push_back(outcome.monitors[0].violation);
  for (const auto& trace : traces) {
    for (const eval::Step& step : trace.value().steps) print.push_back(step.rule);
  }
  if (outcome.graph) {
    print.insert(print.end(), outcome.graph->lts.edge_target.begin(), outcome.graph->lts.edge_target.end());
    print.insert(print.end(), outcome.graph->lts.edge_label.begin(), outcome.graph->lts.edge_label.end());
  }
  return print;
}

TEST_CASE("sixteen threads give the counts, traces and graph of one, across table growth") {
  const char* wanted = std::getenv("RAILCHECK_RUNS");
  const int runs = wanted != nullptr ? std::stoi(wanted) : 2;
  const ir::System system = counters();
  search::Goals goals{.deadlock = true, .faults = {0}, .exhaustive = true};
  goals.invariants = {
      ir::make(ir::Op::less, ir::bool_sort(), {ir::read_slot(4, ir::nat_sort()), ir::constant(8, ir::nat_sort())})};
  for (const bool everything : {false, true}) {
    goals.graph = everything;
    if (everything) goals.monitors = {late_first_counter()};
    const search::Outcome alone = search::search(system, goals, {.threads = 1});
    CHECK(alone.statistics.states == 59'049 + 1);
    CHECK(length_of(alone.deadlock) == 40);
    CHECK(length_of(alone.faults[0]) == 13);
    CHECK(length_of(alone.invariants[0]) == 8);
    if (everything) CHECK(length_of(alone.monitors[0].violation) == 21);
    for (int run = 0; run < runs; ++run) {
      // ThreadSanitizer cannot see into machine code, so every other run is on bytecode.
      REQUIRE(fingerprint(search::search(system, goals, {.threads = 16, .native_code = run % 2 == 0})) ==
              fingerprint(alone));
      REQUIRE(fingerprint(search::search(system, goals,
                                         {.threads = 16, .native_code = run % 2 == 1, .deferral_threshold = 0})) ==
              fingerprint(alone));
    }
  }
}

}  // namespace
}  // namespace railcheck::test
