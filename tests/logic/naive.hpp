#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <random>
#include <string>
#include <vector>

/// Random systems and formulas, with their meaning by the textbook definitions. Shares no code with the checker.
namespace railcheck::logic::testing::naive {

/// Labels and constants use 0 to 2, and at most three variables are in scope, so 0 to 5 can stand for all of Nat.
inline constexpr int constant_count = 3;
inline constexpr int value_count = 6;
inline constexpr std::size_t max_variables = 3;

using States = std::uint64_t;

struct Edge {
  int from;
  /// 'a', 'b', 't' for tau, or 'c' and 'd', which carry `value`.
  char name;
  int value;
  int to;
};

struct Lts {
  int states;
  std::vector<Edge> edges;

  States all() const { return (States{1} << states) - 1; }
};

struct Valuation {
  const Lts& lts;
  std::map<std::string, int> data;
  /// For each value of the parameter.
  std::map<std::string, std::vector<States>> fixpoints;
};

/// The text of a piece of a formula, with what it means.
template <typename Signature>
struct Piece {
  std::string text;
  std::function<Signature> meaning;
};

using Number = Piece<int(Valuation&)>;
using Condition = Piece<bool(Valuation&)>;
using Step = Piece<bool(Valuation&, const Edge&)>;
/// The states from which a matching run leads into the given ones.
using Path = Piece<States(Valuation&, States)>;
using Formula = Piece<States(Valuation&)>;

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  Lts small_lts(int max_states = 6);
  /// Its long paths run against the breadth-first order. The initial state has a `b` to each other one.
  Lts backward_lts();
  Formula formula(int depth, bool negated = false);
  /// That many fixpoints, least and greatest in turn, that all depend on each other.
  Formula alternation(int depth, bool least);
  /// Asks along runs a quantified question about the steps that a state offers.
  Formula about_offers();

 private:
  struct Fixpoint {
    std::string name;
    bool has_parameter;
    bool negated;
  };

  int below(std::size_t bound) { return static_cast<int>(random_() % bound); }
  Edge edge(int from, int to);
  std::string new_name(const char* stem) { return stem + std::to_string(names_++); }
  Number number();
  Condition condition();
  Step step(int depth);
  Path path(int depth);
  Formula call(const Fixpoint& target);
  Formula leaf(bool negated);
  Formula quantifier(const std::function<Formula()>& make_body);
  Formula offers(int depth);
  Formula fixpoint(bool least, bool negated, const std::function<Formula()>& make_body);
  Formula steps_to_each_fixpoint();

  std::mt19937 random_;
  std::vector<std::string> variables_;
  std::vector<Fixpoint> fixpoints_;
  int names_ = 0;
};

std::string as_mcrl2(const Lts& lts);
std::string as_aut(const Lts& lts);

}  // namespace railcheck::logic::testing::naive
