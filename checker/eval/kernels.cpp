#include "checker/eval/kernels.hpp"

#include <algorithm>

#include "checker/eval/specialiser.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::eval {
namespace {

constexpr std::size_t max_kernels_of_rule = 4096;
constexpr std::int64_t fuel_for_rule = 1'000'000;
/// Past this, which is a second or two of work, a rule gets only what a plain one needs.
constexpr std::int64_t fuel_for_system = 4'000'000;
constexpr std::int64_t fuel_for_plain_rule = 2'000;

void flatten_condition(Circuit& circuit, NodeId id, std::vector<NodeId>& conditions) {
  const Node& node = circuit[id];
  if (node.gate == Gate::and_then) {
    for (const NodeId operand : node.operands) flatten_condition(circuit, operand, conditions);
  } else if (node.gate == Gate::invert && circuit[node.operands[0]].gate == Gate::or_else) {
    for (const NodeId operand : circuit[node.operands[0]].operands)
      flatten_condition(circuit, circuit.invert(operand), conditions);
  } else if (id != Circuit::yes && std::find(conditions.begin(), conditions.end(), id) == conditions.end()) {
    conditions.push_back(id);
  }
}

/// The conjuncts of a guard, grouped so that each group can be one table.
std::vector<NodeId> conditions_of(Circuit& circuit, NodeId guard) {
  std::vector<NodeId> conjuncts;
  flatten_condition(circuit, guard, conjuncts);
  const auto is_plain = [&](NodeId id) { return !circuit[id].has_opaque && !circuit[id].has_dictionary; };
  std::vector<NodeId> groups;
  for (const NodeId conjunct : conjuncts) {
    const auto group = std::find_if(groups.begin(), groups.end(), [&](NodeId other) {
      return circuit[other].support == circuit[conjunct].support && is_plain(other) == is_plain(conjunct);
    });
    if (group == groups.end()) {
      groups.push_back(conjunct);
    } else {
      *group = circuit.and_then(*group, conjunct);
    }
  }
  // In `i < 6 && next(i) != j` the second is undefined only where the first is false. Its table should know that.
  for (NodeId& group : groups) {
    if (!circuit[group].may_bail || !is_plain(group)) continue;
    for (const NodeId other : conjuncts) {
      const Support outer = circuit[group].support;
      const Support inner = circuit[other].support;
      if (inner != outer && is_plain(other) && circuit.unite(outer, inner) == outer)
        group = circuit.and_then(other, group);
    }
  }
  return groups;
}

class KernelBuilder {
 public:
  KernelBuilder(const ir::System& system, Kernels& kernels)
      : system_(system), circuit_(kernels.circuit), kernels_(kernels.all), specialiser_(kernels.circuit) {}

  void add_rule(ir::RuleId id) {
    const ir::Rule& rule = system_.rules[id];
    const std::size_t before = kernels_.size();
    const bool unrolled = with_fuel([&] {
      const auto valuations = rule.variables.empty() ? std::optional(Specialiser::Valuations(1))
                                                     : specialiser_.unroll(rule.variables, ir::conjuncts(rule.guard),
                                                                           {}, max_kernels_of_rule);
      if (!valuations) throw OutOfFuel{};
      for (const Specialiser::Bindings& valuation : *valuations) add_step(id, valuation);
    });
    if (unrolled) return;
    kernels_.resize(before);
    add_interpreted(id);
  }

  void add_invariant(std::uint32_t index, const ir::Expr& invariant) {
    NodeId violated = Circuit::bail;
    with_fuel([&] { violated = circuit_.invert(specialiser_.specialise(invariant, {})); });
    if (violated != Circuit::no)
      kernels_.push_back({Kernel::Kind::violation, index, conditions_of(circuit_, violated)});
  }

 private:
  template <typename Work>
  bool with_fuel(const Work& work) {
    source::stop_point();
    const std::int64_t allowance = std::clamp(fuel_left_, fuel_for_plain_rule, fuel_for_rule);
    specialiser_.refuel(allowance);
    bool done = true;
    try {
      work();
    } catch (const OutOfFuel&) {
      done = false;
    }
    fuel_left_ -= allowance - specialiser_.fuel();
    return done;
  }

  void add_step(ir::RuleId id, const Specialiser::Bindings& valuation) {
    const ir::Rule& rule = system_.rules[id];
    const NodeId guard = specialiser_.specialise(rule.guard, valuation);
    if (guard == Circuit::no) return;
    Kernel kernel{Kernel::Kind::step, id, conditions_of(circuit_, guard)};
    for (const ir::ActionTerm& term : rule.actions) {
      KernelAction& action = kernel.actions.emplace_back();
      action.action = term.action;
      for (const ir::Expr& argument : term.arguments)
        action.arguments.push_back(specialiser_.specialise(argument, valuation));
    }
    for (const ir::Assignment& assignment : rule.assignments) {
      if (rule.fault) break;
      const Shape& shape = circuit_.fields().slots[assignment.slot];
      std::vector<NodeId> values;
      specialiser_.scatter(specialiser_.specialise(assignment.value, valuation), shape, values);
      for (FieldId field = shape.first; field < shape.end; ++field) {
        if (values[field - shape.first] != circuit_.field(field))
          kernel.updates.push_back({field, values[field - shape.first]});
      }
    }
    kernels_.push_back(std::move(kernel));
  }

  /// The conjuncts without the rule's variables still spare the interpreter most states.
  void add_interpreted(ir::RuleId id) {
    NodeId guard = Circuit::yes;
    for (const ir::Expr& conjunct : ir::conjuncts(system_.rules[id].guard)) {
      if (!conjunct->free_variables.empty()) continue;
      with_fuel([&] { guard = circuit_.and_then(guard, specialiser_.specialise(conjunct, {})); });
    }
    if (guard != Circuit::no) kernels_.push_back({Kernel::Kind::interpreted, id, conditions_of(circuit_, guard)});
  }

  const ir::System& system_;
  Circuit& circuit_;
  std::vector<Kernel>& kernels_;
  Specialiser specialiser_;
  std::int64_t fuel_left_ = fuel_for_system;
};

}  // namespace

std::set<FieldId> fields_read(const Kernel& kernel, const Circuit& circuit) {
  std::set<FieldId> fields;
  const auto add = [&](NodeId node) { fields.insert(circuit[node].support->begin(), circuit[node].support->end()); };
  std::for_each(kernel.conditions.begin(), kernel.conditions.end(), add);
  for (const Update& update : kernel.updates) add(update.value);
  return fields;
}

std::unique_ptr<Kernels> specialise_rules(const ir::System& system, const std::vector<ir::Expr>& invariants,
                                          Fields fields) {
  auto kernels = std::make_unique<Kernels>(std::move(fields));
  KernelBuilder builder(system, *kernels);
  for (std::uint32_t i = 0; i < invariants.size(); ++i) builder.add_invariant(i, invariants[i]);
  for (ir::RuleId rule = 0; rule < system.rules.size(); ++rule) builder.add_rule(rule);
  return kernels;
}

}  // namespace railcheck::eval
