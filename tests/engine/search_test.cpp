#include <doctest/doctest.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include <array>
#include <thread>

#include "checker/store/slot_array.hpp"
#include "frontend/mcrl2/load.hpp"
#include "tests/support/naive_search.hpp"

namespace railcheck::test {
namespace {

ir::System system_from(const std::string& text) {
  source::Diagnostics diagnostics;
  auto model = mcrl2::load(source::make_file("test.mcrl2", text), {}, diagnostics);
  REQUIRE(model);
  return std::move(model->system);
}

/// Trains that each go round `length` sections, and have nothing to do with each other.
ir::System independent_trains(int trains, int length) {
  std::string all = "Train(0, 0)";
  for (int train = 1; train < trains; ++train) all += " || Train(" + std::to_string(train) + ", 0)";
  return system_from("act move: Nat # Nat; proc Train(t, at: Nat) = move(t, at) . Train(t, (at + 1) mod " +
                     std::to_string(length) + "); init allow({move}, " + all + ");");
}

TEST_CASE("a number that outgrows its field, and then the machine word, is still counted exactly") {
  const ir::System system = system_from(
      "act a: Int; proc P(n: Int) = (n > -3000) -> a(n) . P(n - 1) <> a(n) . Q(1);"
      "Q(m: Nat) = (m < exp(2, 100)) -> a(m) . Q(2 * m); init P(0);");
  const search::Outcome outcome = search::search(system, {.deadlock = true}, {});
  CHECK(outcome.statistics.states == 3001 + 101);
  CHECK(length_of(outcome.deadlock) == 3101);
}

TEST_CASE("a list that changes its length late, and one with many values, are stored whole") {
  const ir::System system = system_from(
      "act a: List(Nat); proc P(l: List(Nat)) = (#l == 2 && l.0 < 500) -> a(l) . P([l.0 + 1, 7])"
      " + (l.0 == 500 && #l < 4) -> a(l) . P(l <| 0) + (#l == 4 && l.1 < 20000) -> a(l) . P([500, l.1 + 1, 0, 0]);"
      "init P([0, 7]);");
  CHECK(search::search(system, {.exhaustive = true}, {}).statistics.states == 501 + 2 + (20000 - 7));
}

TEST_CASE("a limit on states leaves the search incomplete, and names what keeps growing") {
  const ir::System system = system_from(
      "act a: Nat # Nat; proc P(bounded, metres: Nat) = a(bounded, metres) . P((bounded + 1) mod 100, metres + 1);"
      "init P(0, 0);");
  for (const auto strategy : {search::Strategy::breadth_first, search::Strategy::depth_first}) {
    const search::Statistics statistics =
        search::search(system, {.deadlock = true}, {.max_states = 5000, .strategy = strategy}).statistics;
    CHECK_FALSE(statistics.complete);
    CHECK(statistics.stop == source::StopReason::max_states);
    REQUIRE(statistics.growing.size() == 1);
    CHECK(system.slots[statistics.growing[0]].name.find("metres") != std::string::npos);
  }
}

TEST_CASE("a limit that the model just meets is no limit") {
  const ir::System system = independent_trains(3, 10);
  CHECK(search::search(system, {.exhaustive = true}, {.max_states = 1000}).statistics.complete);
  CHECK_FALSE(search::search(system, {.exhaustive = true}, {.max_states = 999}).statistics.complete);
}

TEST_CASE("successors that wait do not carry a search past its limit on states") {
  const ir::System system = independent_trains(6, 10);
  const auto states_at = [&](std::uint64_t limit, std::uint64_t threshold) {
    const search::Options options{.threads = 1, .max_states = limit, .deferral_threshold = threshold};
    return search::search(system, {.exhaustive = true}, options).statistics;
  };
  CHECK(states_at(1'000'000, 0).complete);
  CHECK_FALSE(states_at(999'999, 0).complete);
  const search::Statistics stopped = states_at(700'000, 0);
  CHECK(stopped.stop == source::StopReason::max_states);
  CHECK(stopped.states <= 700'000 + store::max_batch);
}

TEST_CASE("a level that branches far more than the last overflows no backlog") {
  const ir::System system = system_from(
      "act a; show: Nat # Nat; proc P = sum x: Nat . (x < 400) -> a . a . a . Q(x);"
      "Q(x: Nat) = sum y: Nat . (y < 400) -> a . show(x, y) . delta; init P;");
  for (const unsigned threads : {1U, 3U}) {
    const search::Options options{.threads = threads, .interpreter_budget = 0, .deferral_threshold = 0};
    const search::Outcome outcome = search::search(system, {.deadlock = true, .exhaustive = true}, options);
    CHECK(outcome.statistics.states == 1 + 3 * 400 + 400 * 400 + 1);
    CHECK(length_of(outcome.deadlock) == 5);
  }
}

TEST_CASE("a graph stands in for the early levels when a trace is needed after they were given back") {
  const ir::System system =
      system_from("act a; proc P(n: Nat) = (n < 88) -> a . P(n + 1); init allow({a}, P(0) || P(0) || P(0));");
  const search::Outcome outcome = search::search(system, {.deadlock = true, .graph = true}, {});
  REQUIRE(outcome.statistics.states == 89 * 89 * 89);
  CHECK(length_of(outcome.deadlock) == 3 * 88);
  CHECK(eval::replays(system, outcome.deadlock.value()));
}

TEST_CASE("no table is allocated past the limit on memory") {
  const search::Statistics statistics =
      search::search(independent_trains(9, 10), {.exhaustive = true}, {.max_memory = 1}).statistics;
  CHECK(statistics.stop == source::StopReason::max_memory);
  CHECK(statistics.states < 200'000);
}

TEST_CASE("a stop before the search starts gives an incomplete graph") {
  const ir::System system = independent_trains(2, 3);
  source::request_stop(source::StopReason::interrupt);
  const search::Outcome outcome = search::search(system, {.deadlock = true, .graph = true}, {});
  source::clear_stop();
  CHECK(outcome.statistics.stop == source::StopReason::interrupt);
  CHECK_FALSE(outcome.statistics.complete);
  CHECK_FALSE(outcome.graph->complete());
}

TEST_CASE("reduction takes over on a model that suits it, and only when it is allowed") {
  const search::Statistics reduced = search::search(independent_trains(12, 10), {.deadlock = true}, {}).statistics;
  CHECK(reduced.complete);
  CHECK(reduced.reduced);
  CHECK(reduced.states == 10);
  const search::Statistics full =
      search::search(independent_trains(6, 8), {.deadlock = true}, {.reduction = false}).statistics;
  CHECK_FALSE(full.reduced);
  CHECK(full.states == 262'144);
}

TEST_CASE("depth first finds a deep deadlock in a model that breadth first cannot finish") {
  std::string all = "Train(0, 0)";
  for (int train = 1; train < 12; ++train) all += " || Train(" + std::to_string(train) + ", 0)";
  const ir::System system = system_from(
      "act move: Nat; proc Train(t, at: Nat) = (at < 30) -> move(t) . Train(t, at + 1); init allow({move}, " + all +
      ");");
  search::Options options{.max_states = 20'000, .reduction = false};
  CHECK_FALSE(search::search(system, {.deadlock = true}, options).deadlock);
  options.strategy = search::Strategy::random;
  CHECK(length_of(search::search(system, {.deadlock = true}, options).deadlock) == 360);
}

#if defined(__x86_64__)
/// Makes every request of this thread for executable memory fail, as a hardened host does.
bool forbid_executable_memory() {
  std::array<sock_filter, 7> filter{{
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mmap, 1, 0),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 0, 3),
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, args) + 2 * sizeof(std::uint64_t)),
      BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, PROT_EXEC, 0, 1),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EACCES),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
  }};
  const sock_fprog program{filter.size(), filter.data()};
  return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

TEST_CASE("a host that forbids executable memory gets the same answer from bytecode") {
  const ir::System system = independent_trains(3, 10);
  const auto explore = [&] { return search::search(system, {.exhaustive = true}, {.threads = 1}).statistics; };
  CHECK(explore().native_code);
  std::optional<search::Statistics> hardened;
  std::thread([&] {
    if (forbid_executable_memory()) hardened = explore();
  }).join();
  REQUIRE(hardened);
  CHECK_FALSE(hardened->native_code);
  CHECK(hardened->states == 1000);
  CHECK(hardened->transitions == 3000);
}
#endif

TEST_CASE("a graph that settles its question is seen while other goals keep the search going") {
  const ir::System system = system_from("act a: Nat; proc P(n: Nat) = a(n) . P(n + 1); init P(0);");
  ir::StateId seen = 0;
  search::Goals goals{.deadlock = true, .graph = true};
  goals.graph_suffices = [&](const search::Graph& graph) {
    seen = graph.expanded;
    return true;
  };
  CHECK(search::search(system, goals, {.max_states = 2000}).statistics.stop == source::StopReason::max_states);
  CHECK(seen > 0);
  goals.deadlock = false;
  CHECK(search::search(system, goals, {.max_states = 2000}).statistics.stop == source::StopReason::none);
}

TEST_CASE("an undefined term far into a count gets its trace") {
  const ir::System system = system_from(
      "act a: Nat; map f: Nat -> Nat; var n: Nat; eqn n < 700 -> f(n) = n; proc P(n: Nat) = a(f(n)) . P(n + 1); init "
      "P(0);");
  const search::Outcome outcome = search::search(system, {.exhaustive = true}, {});
  REQUIRE(outcome.failure);
  CHECK(outcome.failure->trace.steps.size() == 700);
  CHECK(outcome.failure->diagnostic.message.find("f(700)") != std::string::npos);
}

}  // namespace
}  // namespace railcheck::test
