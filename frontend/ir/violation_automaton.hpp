#pragma once

#include <deque>
#include <map>
#include <set>
#include <span>
#include <unordered_map>
#include <vector>

#include "frontend/ir/fltl.hpp"

namespace railcheck::ir {

/// The most states and remembered steps of a ViolationAutomaton together, and the most ways to meet one obligation.
inline constexpr std::size_t max_automaton_size = 50'000'000;
inline constexpr std::size_t max_automaton_branches = 4'096;

/// A generalised Büchi automaton for the runs that violate a formula, built as far as it is asked for. It is the
/// tableau of Couvreur, "On-the-fly verification of linear temporal logic", with the fluents' values in its states, so
/// that it reads actions. Past a limit it throws source::InputError.
class ViolationAutomaton {
 public:
  using State = std::uint32_t;
  /// A class of actions that do the same to the fluents.
  using Letter = std::uint32_t;
  /// In rising order.
  using Terms = std::vector<std::uint32_t>;

  struct Move {
    State target = 0;
    /// The eventualities that this move puts off. A run is accepted if it puts off none for ever.
    const Terms* postponed = nullptr;
  };

  static constexpr State initial = 0;
  /// Tau, and every action that the formula does not name.
  static constexpr Letter other_letter = 0;
  /// The last position once more.
  static constexpr Letter repeat_letter = 1;

  /// For the part of `formula` at `root`, in which each of the `emptied` implications has false as its consequent.
  ViolationAutomaton(const Ltl& formula, LtlId root, std::vector<LtlId> emptied = {});
  ViolationAutomaton(const ViolationAutomaton&) = delete;
  ViolationAutomaton& operator=(const ViolationAutomaton&) = delete;

  /// Whether, by the formula's form, every violation shows in a finite prefix.
  bool is_safety() const { return is_safety_; }
  /// Whether the steps that lead here violate the formula, whatever follows.
  bool is_violated(State state) const { return state != initial && states_[state]->first.empty(); }
  std::size_t state_count() const { return states_.size(); }
  Letter letter_count() const { return static_cast<Letter>(effects_.size()); }
  Letter letter(ActionId action) const;
  /// After the `last` step of a finite run, `repeat_letter` can follow.
  std::span<const Move> moves(State state, Letter letter, bool last = false);

 private:
  enum class Kind : std::uint8_t { holds, fails, all, any, next, until, release };
  /// In negation normal form. `holds` and `fails` have a fluent in place of operands.
  using Term = std::pair<Kind, Terms>;
  using Values = std::vector<bool>;
  /// A way to meet an obligation at one position: what is left for the next, and what of that was put off.
  struct Branch {
    Terms next;
    Terms postponed;
  };
  using Branches = std::vector<Branch>;
  using Effect = std::vector<std::pair<std::uint32_t, bool>>;

  std::uint32_t term(Kind kind, Terms operands);
  std::uint32_t junction(Kind kind, const Terms& operands);
  std::uint32_t temporal(Kind kind, std::uint32_t left, std::uint32_t right);
  std::uint32_t translate(LtlId node, bool positive);
  std::uint32_t translate_anew(LtlId id, bool positive);
  void classify_actions();

  const Branches& expand(std::uint32_t id, const Values& values);
  Branches expand_anew(std::uint32_t id, const Values& values);
  Branches both(const Branches& left, const Branches& right) const;
  void add_branch(Branches& branches, Branch branch) const;
  State state_of(Terms obligations, Values values);
  std::vector<Move> compute_moves(State state, Letter letter, bool last);

  const Ltl& formula_;
  source::Span span_;
  std::vector<LtlId> emptied_;
  bool is_safety_ = true;

  std::map<Term, std::uint32_t> term_ids_;
  std::vector<const Term*> terms_;
  std::vector<bool> has_release_;
  std::map<std::pair<LtlId, bool>, std::uint32_t> translated_;
  std::unordered_map<std::uint32_t, Branches> expanded_;

  /// The fluents in use have their own numbers.
  std::map<std::uint32_t, std::uint32_t> fluent_numbers_;
  std::vector<const Fluent*> fluents_;
  std::unordered_map<ActionId, Letter> letters_;
  std::vector<Effect> effects_;

  std::map<std::pair<Terms, Values>, State> state_ids_;
  std::vector<const std::pair<Terms, Values>*> states_;
  std::pair<Terms, Values> start_;
  std::set<Terms> postponed_sets_;
  /// For each state, by letter and `last`: one more than an index into `moves_`, or 0.
  std::vector<std::vector<std::uint32_t>> known_moves_;
  std::deque<std::vector<Move>> moves_;
  std::size_t size_ = 0;
};

}  // namespace railcheck::ir
