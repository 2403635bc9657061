#include <doctest/doctest.h>

#include "tests/mcrl2/support.hpp"

namespace railcheck::mcrl2_test {
namespace {

/// The operator before which mCRL2 is said to end a scope, or else all the diagnostics.
std::string end_of_scope(const std::string& diagnostics) {
  const std::size_t start = diagnostics.find("before the `");
  if (!diagnostics.starts_with("1: unclear-scope") || diagnostics.find('\n') != std::string::npos) return diagnostics;
  return diagnostics.substr(start + std::string_view("before the `").size(), 2);
}

std::string end_in_data(const std::string& expression) {
  return end_of_scope(diagnostics_of("map p, q, r: Bool; var y: Bool; eqn r = " + expression + "; init delta;"));
}

std::string end_in_formula(const std::string& text) {
  const source::Span span{source::make_file("f.mcf", text), 0, static_cast<std::uint32_t>(text.size())};
  return end_of_scope(diagnostics_of("act a, b; init a . b;", {.formulas = {{"f", span}}}));
}

}  // namespace

TEST_CASE("a quantifier that mCRL2 would end sooner gets a warning") {
  CHECK(end_in_data("p || forall x: Bool . x => q") == "=>");
  CHECK(end_in_data("(!exists x: Bool . x && q || p)") == "&&");
  CHECK(end_in_data("p && forall x: Bool . exists z: Bool . (x == z) || (q)") == "||");
  CHECK(end_in_data("p && exists y: Bool . q || y") == "||");
  CHECK(end_in_data("!exists x: Bool . x && forall x: Bool . x") == "&&");
  for (const char* clear :
       {"forall x: Bool . x => q", "p || (forall x: Bool . x => q)", "p || forall x: Bool . (x => q)",
        "p || forall x: Bool . x || q", "p || forall x: Bool . q => x", "p => forall x: Bool . x && q",
        "!(p => forall x: Bool . x || q)", "!forall x: Bool . forall z: Bool . z && x"}) {
    CAPTURE(clear);
    CHECK(end_in_data(clear) == "");
  }
}

TEST_CASE("so does a binder in a formula") {
  CHECK(end_in_formula("[a] forall x: Bool . val(x) && <b>true % comment\n") == "&&");
  CHECK(end_in_formula("true && <a> mu X . <b>X || [a]false") == "||");
  CHECK(end_in_formula("[!exists x: Bool . val(x) || b]false") == "||");
  for (const char* clear : {"[a] mu X . [a]false || <b>X", "[a](forall x: Bool . val(x) && <b>true)",
                            "([a] forall x: Bool . val(x)) && <b>true", "[a . exists x: Bool . val(x) || b]false",
                            "[a] nu X(n: Nat = 0) . [b]X(n) && val(n == 0)"}) {
    CAPTURE(clear);
    CHECK(end_in_formula(clear) == "");
  }
}

TEST_CASE("a variable may not hide a constant of its sort") {
  const std::string aspect = "sort Aspect = struct red | green; map go: Aspect -> Bool; glob any: Aspect;\n";
  CHECK(diagnostics_of(aspect + "var green: Aspect; eqn go(green) = true; init delta;").starts_with("2: duplicate"));
  CHECK(diagnostics_of(aspect + "proc P(red: Aspect) = delta; init delta;").starts_with("2: duplicate"));
  CHECK(diagnostics_of(aspect + "proc P(red: Bool, any: Aspect) = delta; init delta;") == "");
}

TEST_CASE("a sum after an action or a condition ends before a parallel operator") {
  const std::string actions = "act a, c; b: Bool; init allow({a, b, c}, ";
  CHECK(runs(actions + "a . sum x: Bool . b(x) || c);", 1) == "a; c");
  CHECK(runs(actions + "false -> sum x: Bool . b(x) . a || c);", 1) == "c");
  CHECK(runs(actions + "sum x: Bool . a || b(x));", 1) == "a; b(false); b(true)");
}

}  // namespace railcheck::mcrl2_test
