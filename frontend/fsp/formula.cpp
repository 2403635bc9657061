#include "frontend/fsp/formula.hpp"

#include <algorithm>

#include "frontend/fsp/limits.hpp"
#include "frontend/ir/violation_automaton.hpp"

namespace railcheck::fsp {
namespace {

ir::LtlOp ltl_operator(std::string_view symbol) {
  if (symbol == "!") return ir::LtlOp::negation;
  if (symbol == "X") return ir::LtlOp::next;
  if (symbol == "[]") return ir::LtlOp::always;
  if (symbol == "<>") return ir::LtlOp::eventually;
  if (symbol == "&&") return ir::LtlOp::conjunction;
  if (symbol == "||") return ir::LtlOp::disjunction;
  if (symbol == "->") return ir::LtlOp::implication;
  if (symbol == "<->") return ir::LtlOp::equivalence;
  return symbol == "U" ? ir::LtlOp::until : ir::LtlOp::weak_until;
}

/// The subset construction. A step after which the formula is violated gets no edge.
void add_allowed_steps(Machine& machine, ir::ViolationAutomaton& automaton, Budget& budget) {
  using Subset = std::vector<ir::ViolationAutomaton::State>;
  const Node& name = machine.definition->name();
  std::map<Subset, LocalState> numbers;
  std::vector<const Subset*> subsets;
  const auto state_of = [&](Subset subset) {
    std::sort(subset.begin(), subset.end());
    subset.erase(std::unique(subset.begin(), subset.end()), subset.end());
    const auto [entry, is_new] = numbers.try_emplace(std::move(subset), static_cast<LocalState>(subsets.size()));
    if (is_new) {
      check_limit(subsets.size() + 1, max_process_states, name, "states in a process");
      subsets.push_back(&entry->first);
      machine.add_state("state " + std::to_string(entry->second), &name);
    }
    return entry->second;
  };
  state_of({ir::ViolationAutomaton::initial});
  for (LocalState state = 0; state < subsets.size(); ++state) {
    for (LocalAction action = 0; action < machine.actions.size(); ++action) {
      Subset next;
      for (const auto member : *subsets[state]) {
        for (const auto& move : automaton.moves(member, automaton.letter(action))) next.push_back(move.target);
      }
      budget.spend(1 + next.size(), name);
      if (std::any_of(next.begin(), next.end(), [&](auto member) { return automaton.is_violated(member); })) continue;
      const LocalState target = state_of(std::move(next));
      machine.states[state].edges.push_back({action, target, machine.actions[action].site});
    }
  }
}

}  // namespace

ir::Ltl FormulaTranslator::translate(const Node& definition, Scope parameters) {
  result_ = {};
  fluent_numbers_.clear();
  depth_ = 0;
  formula(definition.body(), parameters);
  return std::move(result_);
}

void FormulaTranslator::check_fluent(const Node& definition) {
  for (const auto& [indices, scope] : instances(definition)) {
    result_ = {};
    fluent_numbers_.clear();
    fluent(definition, indices);
  }
}

ir::LtlId FormulaTranslator::add(ir::LtlOp op, std::vector<ir::LtlId> operands, const Node& site, const Scope& scope) {
  check_limit(result_.nodes.size() + 1, max_formula_size, site, "operators in a formula");
  program_.evaluator().budget().spend(1 + scope.bindings.size(), site);
  result_.nodes.push_back({op, std::move(operands), 0, site.span, scope.describe_variables()});
  return result_.root();
}

ir::LtlId FormulaTranslator::formula(const Node& node, Scope& scope) {
  Evaluator& evaluator = program_.evaluator();
  evaluator.budget().spend(1, node);
  if (++depth_ > max_nesting) {
    fail(
        "nesting-limit", node,
        "this formula is nested more than " + std::to_string(max_nesting) + " levels deep; does an assert use itself?");
  }
  ir::LtlId id = 0;
  if (node.kind == Syntax::unary) {
    id = add(ltl_operator(node[0].text()), {formula(node[1], scope)}, node, scope);
  } else if (node.kind == Syntax::chain) {
    id = binary(node, scope);
  } else if (node.kind == Syntax::forall || node.kind == Syntax::exists) {
    std::vector<ir::LtlId> copies;
    evaluator.for_each_label(node[0], scope, [&](const std::string&) { copies.push_back(formula(node[1], scope)); });
    id = add(node.kind == Syntax::forall ? ir::LtlOp::conjunction : ir::LtlOp::disjunction, copies, node, scope);
  } else if (node.kind == Syntax::rigid) {
    id = add(evaluator.integer(node[0], scope) > 0 ? ir::LtlOp::conjunction : ir::LtlOp::disjunction, {}, node, scope);
  } else {
    id = node.kind == Syntax::label ? action_proposition(node, scope) : proposition(node, scope);
  }
  --depth_;
  return id;
}

ir::LtlId FormulaTranslator::binary(const Node& chain, Scope& scope) {
  std::vector<ir::LtlId> operands;
  for (std::size_t i = 0; i < chain.children.size(); i += 2) operands.push_back(formula(chain[i], scope));
  return add(ltl_operator(chain[1].text()), std::move(operands), chain, scope);
}

std::vector<ir::ActionId> FormulaTranslator::actions(const Node& label, Scope& scope) {
  std::vector<ir::ActionId> ids = resolve_(program_.evaluator().labels(label, scope), label);
  std::sort(ids.begin(), ids.end());
  return ids;
}

ir::LtlId FormulaTranslator::action_proposition(const Node& label, Scope& scope) {
  std::vector<ir::ActionId> ids = actions(label, scope);
  std::string key;
  for (const ir::ActionId id : ids) key += std::to_string(id) + ",";
  const auto [entry, is_new] = fluent_numbers_.try_emplace(key, static_cast<std::uint32_t>(result_.fluents.size()));
  if (is_new) result_.fluents.push_back({std::string(label.text()), std::move(ids), {}, false, true});
  const ir::LtlId id = add(ir::LtlOp::fluent, {}, label, scope);
  result_.nodes[id].fluent = entry->second;
  return id;
}

ir::LtlId FormulaTranslator::proposition(const Node& node, Scope& scope) {
  const std::string_view name = node.name().text();
  const Node* indices = node.find(Syntax::label);
  if (program_.find(Syntax::fluent_definition, name) && (indices || node.children.size() == 1)) {
    std::vector<ir::LtlId> alternatives;
    for (const std::string& instance : indices ? program_.evaluator().labels(*indices, scope) : Labels{""}) {
      const std::uint32_t number = fluent(node, instance);
      alternatives.push_back(add(ir::LtlOp::fluent, {}, node, scope));
      result_.nodes.back().fluent = number;
    }
    return alternatives.size() == 1 ? alternatives[0] : add(ir::LtlOp::disjunction, alternatives, node, scope);
  }
  for (const Syntax kind : {Syntax::assert_definition, Syntax::constraint_definition}) {
    const Node* definition = program_.find(kind, name);
    if (definition && !indices) return assertion(*definition, node, scope);
  }
  if (program_.find(Syntax::fluent_definition, name) || program_.find(Syntax::assert_definition, name)) {
    fail("undefined-name", node, "a fluent takes indices in `[]`, and an assert takes arguments in `()`");
  }
  fail("undefined-name", node.name(),
       "no fluent or assert " + quote(name) + " is defined" +
           source::did_you_mean(name, program_.names({Syntax::fluent_definition, Syntax::assert_definition})));
}

ir::LtlId FormulaTranslator::assertion(const Node& definition, const Node& use, Scope& scope) {
  Evaluator& evaluator = program_.evaluator();
  Scope parameters = evaluator.bind_parameters(definition, evaluator.arguments(use, scope), use);
  return formula(definition.body(), parameters);
}

const std::map<std::string, Scope>& FormulaTranslator::instances(const Node& fluent) {
  if (const auto known = instances_.find(&fluent); known != instances_.end()) return known->second;
  std::map<std::string, Scope> found;
  Scope scope;
  if (const Node* ranges = fluent.find(Syntax::prefix)) {
    program_.evaluator().for_each_label((*ranges)[0], scope, [&](const std::string& label) { found[label] = scope; });
  } else {
    found[""] = scope;
  }
  return instances_[&fluent] = std::move(found);
}

std::uint32_t FormulaTranslator::fluent(const Node& use, const std::string& indices) {
  const std::string name = indexed_name(use.name().text(), indices);
  if (const auto known = fluent_numbers_.find(name); known != fluent_numbers_.end()) return known->second;
  const Node& definition = *program_.find(Syntax::fluent_definition, use.name().text());
  const auto instance = instances(definition).find(indices);
  if (instance == instances(definition).end()) {
    fail("undefined-name", use,
         "the fluent " + quote(name) + " is not among those defined on line " +
             std::to_string(definition.span.position().line));
  }
  Scope scope = instance->second;
  const Node* on = definition.find(Syntax::label);
  const Node* initially = definition.find(Syntax::guard);
  ir::Fluent defined{name, actions(on[0], scope), actions(on[1], scope),
                     initially && program_.evaluator().integer((*initially)[0], scope) > 0, false};
  if (std::any_of(defined.initiating.begin(), defined.initiating.end(), [&](ir::ActionId id) {
        return std::binary_search(defined.terminating.begin(), defined.terminating.end(), id);
      })) {
    fail("overlapping-fluent", definition.name(), "an action both starts and ends the fluent " + quote(name));
  }
  result_.fluents.push_back(std::move(defined));
  return fluent_numbers_[name] = static_cast<std::uint32_t>(result_.fluents.size() - 1);
}

Machine compile_constraint(const Instance& instance, Program& program) {
  const Node& definition = *instance.definition;
  Machine machine;
  machine.definition = &definition;
  const ActionResolver add_to_alphabet = [&](const Labels& labels, const Node& site) {
    std::vector<ir::ActionId> ids;
    ids.reserve(labels.size());
    for (const std::string& label : labels) ids.push_back(machine.action(label, false, &site));
    return ids;
  };
  Scope scope = instance.parameters;
  const ir::Ltl formula = FormulaTranslator(program, add_to_alphabet).translate(definition, scope);
  if (const Node* extension = definition.find(Syntax::extension)) {
    add_to_alphabet(program.evaluator().labels((*extension)[0], scope), *extension);
  }
  ir::ViolationAutomaton automaton(formula, formula.root());
  if (!automaton.is_safety()) {
    fail("constraint-not-safety", definition.name(),
         "a constraint must be a safety formula, but " + quote(instance.name) +
             " asks for something to happen in the end");
  }
  add_allowed_steps(machine, automaton, program.evaluator().budget());
  return machine;
}

}  // namespace railcheck::fsp
