#include "checker/logic/fltl/questions.hpp"

#include <algorithm>
#include <map>

#include "checker/logic/fltl/product.hpp"
#include "checker/logic/wording.hpp"

namespace railcheck::logic::fltl {
namespace {

using ir::LtlOp;

/// Each conjunct costs a pass over the graph, so past this many a `[]` is not taken apart.
constexpr std::size_t max_conjuncts_under_always = 64;

using TextPlace = std::pair<std::uint32_t, std::uint32_t>;
TextPlace place_of(const ir::LtlNode& node) { return {node.span.begin, node.span.end}; }

void collect_conjuncts(const ir::Ltl& formula, ir::LtlId id, std::vector<ir::LtlId>& conjuncts) {
  if (formula.nodes[id].op != LtlOp::conjunction) {
    conjuncts.push_back(id);
    return;
  }
  for (const ir::LtlId operand : formula.nodes[id].operands) collect_conjuncts(formula, operand, conjuncts);
}

/// Also takes `[](a && b)` for `[]a && []b`.
std::vector<ir::LtlId> split(ir::Ltl& formula) {
  std::vector<ir::LtlId> outer;
  collect_conjuncts(formula, formula.root(), outer);
  std::vector<ir::LtlId> conjuncts;
  for (const ir::LtlId id : outer) {
    std::vector<ir::LtlId> inner;
    if (formula.nodes[id].op == LtlOp::always) collect_conjuncts(formula, formula.nodes[id].operands[0], inner);
    if (inner.size() < 2 || inner.size() > max_conjuncts_under_always) {
      conjuncts.push_back(id);
      continue;
    }
    for (const ir::LtlId part : inner) {
      ir::LtlNode always{LtlOp::always, {part}, 0, formula.nodes[part].span, formula.nodes[part].instance};
      formula.nodes.push_back(std::move(always));
      conjuncts.push_back(formula.root());
    }
  }
  return conjuncts;
}

/// The implications under no negation, other than those with a constant side.
class TriggerFinder {
 public:
  explicit TriggerFinder(const ir::Ltl& formula) : formula_(formula) {
    for (const ir::LtlNode& node : formula.nodes) {
      varies_.push_back(node.op == LtlOp::fluent || std::any_of(node.operands.begin(), node.operands.end(),
                                                                [&](ir::LtlId id) { return varies_[id]; }));
    }
  }

  void search(ir::LtlId conjunct, ir::LtlId id, bool positive) {
    const ir::LtlNode& node = formula_.nodes[id];
    if (node.op == LtlOp::equivalence) return;
    if (node.op == LtlOp::implication && positive && varies_[node.operands[0]] && varies_[node.operands[1]]) {
      found[place_of(node)][conjunct].push_back(id);
    }
    for (std::size_t i = 0; i < node.operands.size(); ++i) {
      const bool flips = node.op == LtlOp::negation || (node.op == LtlOp::implication && i == 0);
      search(conjunct, node.operands[i], positive != flips);
    }
  }

  /// The copies of each implication of the text, by conjunct. One copy whose trigger happens is enough.
  std::map<TextPlace, std::map<ir::LtlId, std::vector<ir::LtlId>>> found;

 private:
  const ir::Ltl& formula_;
  std::vector<bool> varies_;
};

/// Builds all of a small automaton.
bool fits(ir::ViolationAutomaton& automaton, std::size_t max_states) {
  for (std::uint32_t state = 0; state < automaton.state_count(); ++state) {
    for (std::uint32_t letter = 0; letter < automaton.letter_count(); ++letter) {
      if (letter != ir::ViolationAutomaton::repeat_letter) automaton.moves(state, letter);
      if (automaton.state_count() > max_states) return false;
    }
  }
  return true;
}

}  // namespace

std::deque<Question> questions_about(ir::Ltl& formula) {
  std::deque<Question> questions(1);
  questions[0].conjuncts = split(formula);
  TriggerFinder triggers(formula);
  for (const ir::LtlId conjunct : questions[0].conjuncts) {
    questions[0].automata.emplace_back(formula, conjunct);
    triggers.search(conjunct, conjunct, true);
  }
  for (const auto& [place, by_conjunct] : triggers.found) {
    Question& question = questions.emplace_back();
    for (const auto& [conjunct, implications] : by_conjunct) {
      question.trigger = formula.nodes[implications[0]].operands[0];
      question.conjuncts.push_back(conjunct);
      question.automata.emplace_back(formula, conjunct, implications);
    }
  }
  return questions;
}

std::optional<search::Monitor> as_monitor(Question& question, std::size_t max_states) {
  struct Owner {
    ir::ViolationAutomaton* automaton;
    std::uint32_t first_state;
  };
  search::Monitor monitor;
  std::vector<Owner> owners;
  for (ir::ViolationAutomaton& automaton : question.automata) {
    if (!automaton.is_safety() || !fits(automaton, max_states - monitor.state_count)) return std::nullopt;
    const std::uint32_t first = monitor.state_count;
    monitor.initial.push_back(first + ir::ViolationAutomaton::initial);
    for (std::uint32_t state = 0; state < automaton.state_count(); ++state, ++monitor.state_count) {
      owners.push_back({&automaton, first});
      if (automaton.is_violated(state)) monitor.violating.push_back(first + state);
    }
  }
  monitor.next = [owners](std::uint32_t state, const ir::Label& label) {
    const auto [automaton, first] = owners[state];
    std::vector<std::uint32_t> targets;
    for (const auto& move : automaton->moves(state - first, letter_of(*automaton, label))) {
      targets.push_back(first + move.target);
    }
    return targets;
  };
  return monitor;
}

std::optional<std::string> inert_proposition(const ir::Ltl& formula, const ir::System& system) {
  const auto changers = [&](const ir::Fluent& fluent) -> const std::vector<ir::ActionId>& {
    return fluent.initially ? fluent.terminating : fluent.initiating;
  };
  // A place in the text is inert only if each of its copies is.
  std::map<TextPlace, std::pair<const ir::Fluent*, bool>> places;
  for (const ir::LtlNode& node : formula.nodes) {
    if (node.op != LtlOp::fluent) continue;
    const ir::Fluent& fluent = formula.fluents[node.fluent];
    bool& is_inert = places.try_emplace(place_of(node), &fluent, true).first->second.second;
    is_inert = is_inert && std::none_of(changers(fluent).begin(), changers(fluent).end(),
                                        [&](ir::ActionId id) { return system.actions[id].impossible_because.empty(); });
  }
  for (const auto& [place, use] : places) {
    const auto [fluent, is_inert] = use;
    if (!is_inert) continue;
    if (changers(*fluent).empty()) return quote(fluent->name) + " has no action that could change it.";
    const ir::ActionDeclaration& action = system.actions[changers(*fluent)[0]];
    return (fluent->momentary ? "" : "The fluent " + quote(fluent->name) + " never changes, because ") +
           quote(action.name) + " never happens: " + action.impossible_because + ".";
  }
  return std::nullopt;
}

}  // namespace railcheck::logic::fltl
