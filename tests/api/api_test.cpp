#include <doctest/doctest.h>

#include "railcheck/railcheck.hpp"
#include "tests/support/scratch.hpp"

namespace railcheck::test {
namespace {

constexpr const char* siding = "const Room = 2\nSIDING = IN[0], IN[n:0..Room] = (when (n < Room) enter -> IN[n+1]).\n";

TEST_CASE("the library gives a violation with its trace, under the caller's constants") {
  const Scratch scratch;
  const Answer answer = check({.model = scratch.write("siding.lts", siding), .constants = {{"Room", "3"}}});
  CHECK_FALSE(answer.holds());
  REQUIRE(answer.properties.size() == 1);
  CHECK(answer.properties[0].kind == "deadlock");
  CHECK(answer.properties[0].verdict == Verdict::violated);
  CHECK(answer.properties[0].trace == std::vector<std::string>(3, "enter"));
  CHECK(answer.states == 4);
}

TEST_CASE("the library checks formulas and invariants, and tells a loop from its stem") {
  const Scratch scratch;
  Request request{
      .model = scratch.write("m.mcrl2", "act a, b; proc P(n: Nat) = (n == 0) -> a . P(1) <> b . P(1); init P(0);"),
      .invariants = {"n < 2"}};
  CHECK(check(request).holds());
  request.formulas = {scratch.write("ends.mcf", "mu X . [true]X")};
  request.only = {"formula"};
  const Answer answer = check(request);
  REQUIRE(answer.properties.size() == 1);
  CHECK(answer.properties[0].trace == std::vector<std::string>{"a"});
  CHECK(answer.properties[0].loop == std::vector<std::string>{"b"});
}

TEST_CASE("neither bad input nor a search cut short holds in the library") {
  const Scratch scratch;
  const Answer rejected = check({.model = scratch.write("bad.lts", "P = (a -> P).\nQ = (b -> ).\n")});
  CHECK_FALSE(rejected.holds());
  REQUIRE_FALSE(rejected.messages.empty());
  CHECK(rejected.messages[0].is_error);
  CHECK(rejected.messages[0].line == 2);
  const Answer cut =
      check({.model = scratch.write("m.mcrl2", "act a: Nat; proc P(n: Nat) = a(n) . P(n + 1); init P(0);"),
             .max_states = 50});
  CHECK_FALSE(cut.holds());
  CHECK(cut.properties.at(0).verdict == Verdict::inconclusive);
}

}  // namespace
}  // namespace railcheck::test
