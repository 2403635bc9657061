#include "tests/engine/random_model.hpp"

namespace railcheck::test {
namespace {

struct SortPatterns {
  std::string name;
  /// Keeps a stored value within bounds. `$` is the value.
  std::string bounded;
  std::vector<std::string> constants;
  /// `@X` is a term of sort X. `~X` is a new variable of sort X, in scope to the end. A leading `?` marks a pattern
  /// that may be undefined, and a leading `*` one that needs the interpreter.
  std::vector<std::string> compounds;
};

const std::map<char, SortPatterns> sort_patterns{
    {'B',
     {"Bool",
      "$",
      {"true", "false"},
      {"!@B",
       "@B && @B",
       "@B || @B",
       "@B => @B",
       "@N < @N",
       "@I <= @I",
       "@N == @N",
       "@E == @E",
       "@E < @E",
       "@E in @S",
       "@S <= @S",
       "@S < @S",
       "@S == @S",
       "@F == @F",
       "@R == @R",
       "@O == @O",
       "is_some(@O)",
       "flag(@R)",
       "@N in @A",
       "@N in {1, 3}",
       "exists ~E . @B",
       "forall ~E . @B",
       "exists ~N . ^ < 3 && @B",
       "all_in([@E, @E], @S)",
       "*@L == @L",
       "*@E in @L",
       "*forall z: Nat . z < @N mod 4 => z + 1 != @N",
       "*@Q < @Q"}}},
    {'N',
     {"Nat",
      "$ mod 5",
      {"0", "1", "2", "4"},
      {"@N + @N", "@N * @N", "@N div 2", "@I mod 3", "min(@N, @N)", "abs(@I)", "#@S", "count_of(@R)", "weight(@E)",
       "v + v whr v = @N end", "@A . (@N mod 3)", "*#@L", "*total(@L)", "*@G(@N)", "*exp(@N, 40)", "?Int2Nat(@I)",
       "?@A . @N", "?sparse(@N)"}}},
    {'I',
     {"Int",
      "max(-3, min($, 2))",
      {"-1", "0", "-2"},
      {"@N - @N", "-@I", "@I * @I", "@I div 2", "max(@I, @I)", "@I + @N"}}},
    {'E', {"E", "$", {"e0", "e1", "e2"}, {"@F(@E)", "next(@E)", "place(@R)", "?inside(@O)", "?head(@L)", "?pick(@S)"}}},
    {'S', {"FSet(E)", "$", {"no_places", "{e1}", "{e0, e2}"}, {"@S + @S", "@S - @S", "@S * @S", "{@E}", "{@E, @E}"}}},
    {'F', {"E -> E", "$", {"next", "lambda c: E . e0"}, {"@F[@E -> @E]", "lambda ~E . @E"}}},
    {'R', {"R", "tidy($)", {"r(e0, false, 0)"}, {"r(@E, @B, @N)"}}},
    {'O', {"O", "$", {"none", "some(e1)"}, {"some(@E)"}}},
    {'A', {"List(Nat)", "wrap($)", {"[0, 1, 0]"}, {"put(@A, @N mod 3, @N)", "tail(@A) <| @N", "[@N, @N, @N]"}}},
    {'L',
     {"List(E)",
      "cut($)",
      {"no_list", "[e2]"},
      {"@E |> @L", "@L <| @E", "@L ++ @L", "route(@E)", "?tail(@L)", "?rtail(@L)"}}},
    {'G', {"Nat -> Nat", "$", {"lambda c: Nat . 0"}, {"@G[@N mod 2 -> @N mod 2]"}}},
    {'Q', {"Real", "if($ > 1, 0, floor(4 * $) / 4)", {"1 / 2"}, {"@Q + 1 / 4", "@N / 3"}}},
};

constexpr const char* random_model_prelude = R"(
sort E = struct e0 | e1 | e2;
     R = struct r(place: E, flag: Bool, count_of: Nat);
     O = struct none | some(inside: E)?is_some;
map  next: E -> E; weight: E -> Nat; sparse: Nat -> Nat; route: E -> List(E); tidy: R -> R;
     no_places: FSet(E); no_list: List(E); all_in: List(E) # FSet(E) -> Bool; total: List(E) -> Nat;
     cut: List(E) -> List(E); wrap: List(Nat) -> List(Nat); put: List(Nat) # Nat # Nat -> List(Nat);
var  e: E; s: FSet(E); l: List(E); a: List(Nat); m, n, i: Nat; b: Bool;
eqn  next(e0) = e1; next(e1) = e2; next(e2) = e0; weight(e0) = 3; weight(e1) = 0; weight(e2) = 1;
     sparse(0) = 2; sparse(1) = 0; sparse(2) = 4; n > 3 -> sparse(n) = 1;
     route(e0) = []; route(e1) = [e0]; route(e2) = [e2, e1]; tidy(r(e, b, n)) = r(e, b, n mod 2);
     no_places = {}; no_list = [];
     all_in([], s) = true; all_in(e |> l, s) = e in s && all_in(l, s);
     total([]) = 0; total(e |> l) = weight(e) + total(l);
     cut(l) = if(#l > 2, cut(tail(l)), l);
     wrap([]) = []; wrap(n |> a) = (n mod 2) |> wrap(a);
     put([], i, m) = []; put(n |> a, i, m) = if(i == 0, m |> a, n |> put(a, max(i - 1, 0), m));
act  go, stop; show, send, take, pass: Nat; point: E # Bool;
)";

std::string with_value(std::string pattern, const std::string& value) {
  for (std::size_t at = pattern.find('$'); at != std::string::npos; at = pattern.find('$', at + value.size())) {
    pattern.replace(at, 1, value);
  }
  return pattern;
}

}  // namespace

std::string RandomModel::term(char sort, int depth) {
  const SortPatterns& patterns = sort_patterns.at(sort);
  if (depth > 0 && below(8) == 0) return expand(std::string("if(@B, @") + sort + ", @" + sort + ")", depth);
  if (depth > 0 && below(5) > 0) {
    const std::string& pattern = patterns.compounds[below(patterns.compounds.size())];
    const bool is_marked = pattern[0] == '?' || pattern[0] == '*';
    if (!is_marked || (pattern[0] == '?' ? partial_ : !plain_)) return expand(pattern.substr(is_marked ? 1 : 0), depth);
  }
  const std::size_t variables = scope_.count(sort);
  if (variables > 0 && below(6) > 0)
    return std::next(scope_.lower_bound(sort), static_cast<long>(below(variables)))->second;
  return "(" + patterns.constants[below(patterns.constants.size())] + ")";
}

std::string RandomModel::expand(const std::string& pattern, int depth) {
  const auto outer = scope_;
  std::string text = "(";
  std::string bound;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i] == '@') {
      text += term(pattern[++i], depth - 1);
    } else if (pattern[i] == '~') {
      bound = "x" + std::to_string(binders_++);
      scope_.emplace(pattern[++i], bound);
      text += bound + ": " + sort_patterns.at(pattern[i]).name;
    } else {
      text += pattern[i] == '^' ? bound : std::string(1, pattern[i]);
    }
  }
  scope_ = outer;
  return text + ")";
}

std::string RandomModel::summand(const std::string& name) {
  const std::vector<std::string> starts{"@B -> go",
                                        "@B -> stop",
                                        "@B -> show(@N)",
                                        "@B -> send(@N mod 3)",
                                        "sum ~N . @B -> take(^)",
                                        "sum ~E . @B -> point(^, @B)",
                                        "sum ~N . (^ < 3 && @B) -> show(^)",
                                        "sum y: Nat . (y < @N mod 4) -> show(y)"};
  std::string pattern = starts[below(starts.size())] + " . " + name + "(";
  for (const auto& [sort, parameter] : parameters_) {
    if (below(2) == 0) continue;
    if (pattern.back() != '(') pattern += ", ";
    pattern += parameter + " = " + with_value(sort_patterns.at(sort).bounded, std::string("@") + sort);
  }
  return expand(pattern + ")", 3);
}

std::string RandomModel::process(int number) {
  const std::string name = "P" + std::to_string(number);
  const std::string sorts = plain_ ? "BNIESFROA" : "BNIESFROALLG";
  scope_.clear();
  parameters_.clear();
  std::string declared;
  std::string initial;
  for (std::size_t i = 0, count = 2 + below(2); i < count; ++i) {
    const char sort = sorts[below(sorts.size())];
    initial += (i == 0 ? "" : ", ") + term(sort, 0);
    parameters_.emplace_back(sort, "p" + std::to_string(number) + std::to_string(i));
    declared += (i == 0 ? "" : ", ") + parameters_.back().second + ": " + sort_patterns.at(sort).name;
  }
  scope_.insert(parameters_.begin(), parameters_.end());
  std::string text = "proc Start" + name + " = " + name + "(" + initial + ");\n" + name + "(" + declared + ") =\n";
  for (std::size_t i = 0, count = 2 + below(3); i < count; ++i) text += (i == 0 ? "  " : "\n+ ") + summand(name);
  return text + ";\n";
}

std::string RandomModel::text() {
  std::string text = random_model_prelude;
  std::string parts;
  for (int number = 0, count = (plain_ ? 2 : 1) + static_cast<int>(below(2)); number < count; ++number) {
    text += process(number);
    parts += (number == 0 ? "StartP" : " || StartP") + std::to_string(number);
  }
  return text + "init allow({go, stop, show, pass, point}, comm({send | take -> pass}, " + parts + "));\n";
}

}  // namespace railcheck::test
