#include "frontend/ir/violation_automaton.hpp"

#include <algorithm>
#include <iterator>

#include "frontend/source/diagnostics.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::ir {
namespace {

using Terms = ViolationAutomaton::Terms;

constexpr std::uint32_t true_term = 0;
constexpr std::uint32_t false_term = 1;
/// A state costs about as much memory as this many remembered steps.
constexpr std::size_t size_of_state = 64;

Terms united(const Terms& left, const Terms& right) {
  Terms both;
  std::set_union(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(both));
  return both;
}

bool is_subset(const Terms& small, const Terms& large) {
  return std::includes(large.begin(), large.end(), small.begin(), small.end());
}

[[noreturn]] void refuse_automaton(const source::Span& span) {
  throw source::InputError("automaton-limit", span, "the automaton for this formula is too large");
}

}  // namespace

ViolationAutomaton::ViolationAutomaton(const Ltl& formula, LtlId root, std::vector<LtlId> emptied)
    : formula_(formula), span_(formula.nodes[root].span), emptied_(std::move(emptied)) {
  std::sort(emptied_.begin(), emptied_.end());
  term(Kind::all, {});
  term(Kind::any, {});
  const std::uint32_t negation = translate(root, false);
  is_safety_ = !has_release_[negation];
  classify_actions();
  start_.first = {negation};
  for (const Fluent* fluent : fluents_) start_.second.push_back(fluent->initially);
  states_.push_back(&start_);
  known_moves_.emplace_back();
}

std::uint32_t ViolationAutomaton::term(Kind kind, Terms operands) {
  const auto [entry, is_new] =
      term_ids_.try_emplace({kind, std::move(operands)}, static_cast<std::uint32_t>(terms_.size()));
  if (is_new) {
    const Terms& parts = entry->first.second;
    const bool is_literal = kind == Kind::holds || kind == Kind::fails;
    has_release_.push_back(kind == Kind::release ||
                           (!is_literal && std::any_of(parts.begin(), parts.end(),
                                                       [&](std::uint32_t part) { return has_release_[part]; })));
    terms_.push_back(&entry->first);
  }
  return entry->second;
}

std::uint32_t ViolationAutomaton::junction(Kind kind, const Terms& operands) {
  const std::uint32_t absorbing = kind == Kind::all ? false_term : true_term;
  Terms flat;
  for (const std::uint32_t operand : operands) {
    if (operand == absorbing) return absorbing;
    const auto& [inner_kind, inner] = *terms_[operand];
    if (inner_kind == kind) {
      flat.insert(flat.end(), inner.begin(), inner.end());
    } else {
      flat.push_back(operand);
    }
  }
  std::sort(flat.begin(), flat.end());
  flat.erase(std::unique(flat.begin(), flat.end()), flat.end());
  return flat.size() == 1 ? flat[0] : term(kind, std::move(flat));
}

std::uint32_t ViolationAutomaton::temporal(Kind kind, std::uint32_t left, std::uint32_t right) {
  const bool is_settled_now = left == (kind == Kind::until ? false_term : true_term);
  const bool repeats = terms_[right]->first == kind && terms_[right]->second[0] == left;
  if (right == true_term || right == false_term || is_settled_now || repeats) return right;
  return term(kind, {left, right});
}

std::uint32_t ViolationAutomaton::translate(LtlId node, bool positive) {
  if (const auto known = translated_.find({node, positive}); known != translated_.end()) return known->second;
  const std::uint32_t id = translate_anew(node, positive);
  translated_[{node, positive}] = id;
  return id;
}

std::uint32_t ViolationAutomaton::translate_anew(LtlId id, bool positive) {
  const LtlNode& node = formula_.nodes[id];
  const Kind all = positive ? Kind::all : Kind::any;
  const Kind any = positive ? Kind::any : Kind::all;
  const Kind until = positive ? Kind::until : Kind::release;
  const Kind release = positive ? Kind::release : Kind::until;
  const auto same = [&](std::size_t operand) { return translate(node.operands[operand], positive); };
  const auto opposite = [&](std::size_t operand) { return translate(node.operands[operand], !positive); };
  Terms operands;
  if (node.op != LtlOp::negation && node.op != LtlOp::implication) {
    for (std::size_t i = 0; i < node.operands.size(); ++i) operands.push_back(same(i));
  }
  switch (node.op) {
    case LtlOp::fluent: {
      const auto [entry, is_new] =
          fluent_numbers_.try_emplace(node.fluent, static_cast<std::uint32_t>(fluents_.size()));
      if (is_new) fluents_.push_back(&formula_.fluents[node.fluent]);
      return term(positive ? Kind::holds : Kind::fails, {entry->second});
    }
    case LtlOp::negation:
      return opposite(0);
    case LtlOp::conjunction:
      return junction(all, operands);
    case LtlOp::disjunction:
      return junction(any, operands);
    case LtlOp::implication:
      if (std::binary_search(emptied_.begin(), emptied_.end(), id)) return opposite(0);
      return junction(any, {opposite(0), same(1)});
    case LtlOp::equivalence:
      return junction(any, {junction(all, operands), junction(all, {opposite(0), opposite(1)})});
    case LtlOp::next:
      return operands[0] == false_term ? false_term : term(Kind::next, operands);
    case LtlOp::always:
      return temporal(release, positive ? false_term : true_term, operands[0]);
    case LtlOp::eventually:
      return temporal(until, positive ? true_term : false_term, operands[0]);
    case LtlOp::until:
      return temporal(until, operands[0], operands[1]);
    case LtlOp::weak_until:
      break;
  }
  return temporal(release, operands[1], junction(any, operands));
}

void ViolationAutomaton::classify_actions() {
  std::map<ActionId, Effect> effects;
  for (std::uint32_t fluent = 0; fluent < fluents_.size(); ++fluent) {
    for (const ActionId action : fluents_[fluent]->initiating) effects[action].emplace_back(fluent, true);
    for (const ActionId action : fluents_[fluent]->terminating) effects[action].emplace_back(fluent, false);
  }
  effects_.resize(repeat_letter + 1);
  std::map<Effect, Letter> classes;
  for (const auto& [action, effect] : effects) {
    const auto [entry, is_new] = classes.try_emplace(effect, letter_count());
    if (is_new) effects_.push_back(effect);
    letters_[action] = entry->second;
  }
}

ViolationAutomaton::Letter ViolationAutomaton::letter(ActionId action) const {
  const auto found = letters_.find(action);
  return found == letters_.end() ? other_letter : found->second;
}

/// Keeps only the branches that no other makes needless by asking for less.
void ViolationAutomaton::add_branch(Branches& branches, Branch branch) const {
  const auto covers = [](const Branch& easy, const Branch& hard) {
    return is_subset(easy.next, hard.next) && is_subset(easy.postponed, hard.postponed);
  };
  source::stop_point();
  if (std::any_of(branches.begin(), branches.end(), [&](const Branch& old) { return covers(old, branch); })) return;
  std::erase_if(branches, [&](const Branch& old) { return covers(branch, old); });
  branches.push_back(std::move(branch));
  if (branches.size() > max_automaton_branches) refuse_automaton(span_);
}

ViolationAutomaton::Branches ViolationAutomaton::both(const Branches& left, const Branches& right) const {
  Branches product;
  for (const Branch& first : left) {
    for (const Branch& second : right) {
      add_branch(product, {united(first.next, second.next), united(first.postponed, second.postponed)});
    }
  }
  return product;
}

const ViolationAutomaton::Branches& ViolationAutomaton::expand(std::uint32_t id, const Values& values) {
  if (const auto known = expanded_.find(id); known != expanded_.end()) return known->second;
  Branches branches = expand_anew(id, values);
  return expanded_[id] = std::move(branches);
}

ViolationAutomaton::Branches ViolationAutomaton::expand_anew(std::uint32_t id, const Values& values) {
  const auto& [kind, operands] = *terms_[id];
  Branches branches;
  switch (kind) {
    case Kind::holds:
    case Kind::fails:
      if (values[operands[0]] == (kind == Kind::holds)) branches.emplace_back();
      break;
    case Kind::all:
      branches.emplace_back();
      for (const std::uint32_t operand : operands) {
        if (!branches.empty()) branches = both(branches, expand(operand, values));
      }
      break;
    case Kind::any:
      for (const std::uint32_t operand : operands) {
        for (const Branch& branch : expand(operand, values)) add_branch(branches, branch);
      }
      break;
    case Kind::next:
      branches.push_back({operands, {}});
      break;
    case Kind::until:
      branches = expand(operands[1], values);
      for (Branch& later : both(expand(operands[0], values), {{{id}, {id}}})) add_branch(branches, std::move(later));
      break;
    case Kind::release:
      branches = expand(operands[0], values);
      add_branch(branches, {{id}, {}});
      branches = both(branches, expand(operands[1], values));
      break;
  }
  return branches;
}

ViolationAutomaton::State ViolationAutomaton::state_of(Terms obligations, Values values) {
  // `[]f` brings `f` back at each position. Without this, n fairness assumptions would make 2^n states.
  for (const std::uint32_t id : Terms(obligations)) {
    const auto& [kind, operands] = *terms_[id];
    if (kind != Kind::release || operands[0] != false_term) continue;
    const auto& [inner_kind, inner] = *terms_[operands[1]];
    for (const std::uint32_t implied : inner_kind == Kind::all ? inner : Terms{operands[1]}) {
      std::erase(obligations, implied);
    }
  }
  if (obligations.empty()) values.assign(values.size(), false);
  const auto [entry, is_new] =
      state_ids_.try_emplace({std::move(obligations), std::move(values)}, static_cast<State>(states_.size()));
  if (is_new) {
    states_.push_back(&entry->first);
    known_moves_.emplace_back();
    size_ += size_of_state + entry->first.first.size() + fluents_.size() / 32;
  }
  return entry->second;
}

std::vector<ViolationAutomaton::Move> ViolationAutomaton::compute_moves(State state, Letter letter, bool last) {
  Values values = states_[state]->second;
  for (const auto& [fluent, value] : effects_[letter]) values[fluent] = value;
  expanded_.clear();
  Branches branches(1);
  for (const std::uint32_t obligation : states_[state]->first) branches = both(branches, expand(obligation, values));
  if (!last && letter != repeat_letter) {
    for (std::size_t fluent = 0; fluent < fluents_.size(); ++fluent) {
      if (fluents_[fluent]->momentary) values[fluent] = false;
    }
  }
  std::vector<Move> result;
  result.reserve(branches.size());
  for (Branch& branch : branches) {
    const Terms& postponed = *postponed_sets_.insert(std::move(branch.postponed)).first;
    result.push_back({state_of(std::move(branch.next), values), &postponed});
  }
  return result;
}

std::span<const ViolationAutomaton::Move> ViolationAutomaton::moves(State state, Letter letter, bool last) {
  const std::size_t index = 2 * std::size_t{letter} + (last ? 1 : 0);
  if (known_moves_[state].empty()) {
    known_moves_[state].resize(2 * effects_.size());
    size_ += known_moves_[state].size();
  }
  if (known_moves_[state][index] == 0) {
    if (size_ > max_automaton_size) refuse_automaton(span_);
    moves_.push_back(compute_moves(state, letter, last));
    size_ += size_of_state / 8 + 4 * moves_.back().size();
    known_moves_[state][index] = static_cast<std::uint32_t>(moves_.size());
  }
  return moves_[known_moves_[state][index] - 1];
}

}  // namespace railcheck::ir
