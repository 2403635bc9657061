#include "checker/eval/specialiser.hpp"

#include <algorithm>

#include "frontend/ir/enumerate.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::eval {
namespace {

constexpr std::size_t max_unrolled_quantifier = 256;
constexpr std::size_t max_inline_depth = 300;
constexpr std::int64_t fuel_for_call = 50'000;

/// Thrown out to the outermost call of a function whose recursion depends on the state.
struct EndlessInlining {
  const ir::Function* function;
};

NodeId bound_node(const Specialiser::Bindings& bindings, std::uint32_t variable) {
  return std::find_if(bindings.rbegin(), bindings.rend(), [&](const auto& one) { return one.first == variable; })
      ->second;
}

/// Appends conditions that all hold wherever `expr` is `wanted`.
void collect_necessary(const ir::Expr& expr, bool wanted, std::vector<ir::Expr>& conditions) {
  if (expr->op == (wanted ? ir::Op::logical_and : ir::Op::logical_or)) {
    for (const ir::Expr& operand : expr->operands) collect_necessary(operand, wanted, conditions);
  } else if (expr->op == ir::Op::logical_not) {
    collect_necessary(expr->operands[0], !wanted, conditions);
  } else {
    conditions.push_back(wanted ? expr : ir::negation(expr));
  }
}

}  // namespace

Specialiser::Specialiser(Circuit& circuit) : circuit_(circuit), symbolic_(circuit) {
  for (const Shape& shape : circuit.fields().slots) slots_.push_back(read(shape));
}

NodeId Specialiser::read(const Shape& shape) {
  if (shape.form == Form::scalar) return circuit_.field(shape.first);
  Symbolic::Operands parts;
  for (const Shape& part : shape.parts) parts.push_back(read(part));
  return circuit_.aggregate(shape.form, shape.sort, std::move(parts));
}

void Specialiser::scatter(NodeId value, const Shape& shape, std::vector<NodeId>& fields) {
  if (shape.form == Form::scalar) fields.push_back(value);
  for (std::size_t i = 0; i < shape.parts.size(); ++i) {
    scatter(symbolic_.part(value, shape.sort, shape.form, i, shape.parts.size()), shape.parts[i], fields);
  }
}

NodeId Specialiser::specialise(const ir::Expr& expr, const Bindings& bindings) {
  if (expr->op == ir::Op::constant) return circuit_.constant(expr->value);
  if (expr->op == ir::Op::variable) return bound_node(bindings, expr->index);
  if (expr->op == ir::Op::slot) return slots_[expr->index];
  if (!expr->free_variables.empty()) return translate(expr, bindings);
  if (const auto known = known_closed_.find(expr.get()); known != known_closed_.end()) return known->second;
  const NodeId result = translate(expr, {});
  known_closed_[expr.get()] = result;
  return result;
}

NodeId Specialiser::translate(const ir::Expr& expr, const Bindings& bindings) {
  symbolic_.burn();
  const ir::ExprNode& node = *expr;
  switch (node.op) {
    case ir::Op::logical_and:
    case ir::Op::logical_or:
      return connective(node, bindings);
    case ir::Op::if_then_else:
      return choice(node, bindings);
    case ir::Op::is_true: {
      // Undefined is an everyday outcome here, and should not send the whole state to the interpreter.
      const NodeId condition = specialise(node.operands[0], bindings);
      return circuit_[condition].has_opaque || condition == Circuit::bail ? interpreted_whole(expr, bindings)
                                                                          : condition;
    }
    case ir::Op::for_all:
    case ir::Op::exists:
      return quantifier(expr, bindings);
    case ir::Op::lambda:
    case ir::Op::comprehension:
      return form_of(node.sort) == Form::scalar ? interpreted_whole(expr, bindings) : tabulated(expr, bindings);
    case ir::Op::let: {
      Bindings inner = bindings;
      for (std::size_t i = 0; i < node.bound.size(); ++i) {
        inner.emplace_back(node.bound[i].id, specialise(node.operands[i], bindings));
      }
      return specialise(node.operands.back(), inner);
    }
    default: {
      Symbolic::Operands operands;
      for (const ir::Expr& operand : node.operands) operands.push_back(specialise(operand, bindings));
      return node.op == ir::Op::call ? call(expr, operands) : symbolic_.apply(expr, operands);
    }
  }
}

NodeId Specialiser::connective(const ir::ExprNode& node, const Bindings& bindings) {
  const bool is_or = node.op == ir::Op::logical_or;
  NodeId result = is_or ? Circuit::no : Circuit::yes;
  for (const ir::Expr& operand : node.operands) {
    const NodeId next = specialise(operand, bindings);
    result = is_or ? circuit_.or_else(result, next) : circuit_.and_then(result, next);
    if (result == (is_or ? Circuit::yes : Circuit::no)) break;
  }
  return result;
}

NodeId Specialiser::choice(const ir::ExprNode& node, const Bindings& bindings) {
  const NodeId condition = specialise(node.operands[0], bindings);
  if (condition == Circuit::bail) return condition;
  const Node& test = circuit_[condition];
  if (test.range.low == test.range.high) {
    return circuit_.after(condition, specialise(node.operands[test.range.low != 0 ? 1 : 2], bindings));
  }
  const NodeId then = specialise(node.operands[1], bindings);
  return circuit_.choose(condition, then, specialise(node.operands[2], bindings));
}

NodeId Specialiser::quantifier(const ir::Expr& expr, const Bindings& bindings) {
  const bool is_exists = expr->op == ir::Op::exists;
  std::vector<ir::Expr> conditions;
  collect_necessary(expr->operands[0], is_exists, conditions);
  const auto valuations = unroll(expr->bound, conditions, bindings, max_unrolled_quantifier);
  if (!valuations) return interpreted_whole(expr, bindings);
  NodeId result = is_exists ? Circuit::no : Circuit::yes;
  for (const Bindings& valuation : *valuations) {
    const NodeId next = specialise(expr->operands[0], valuation);
    result = is_exists ? circuit_.or_else(result, next) : circuit_.and_then(result, next);
  }
  return result;
}

NodeId Specialiser::tabulated(const ir::Expr& expr, const Bindings& bindings) {
  const Form form = form_of(expr->sort);
  Symbolic::Operands parts;
  for (std::size_t index = 0; index < part_count(expr->sort); ++index) {
    const std::vector<ir::Value> arguments = form == Form::bits ? std::vector{ir::values_of(expr->sort->element)[index]}
                                                                : ir::table_arguments(expr->sort, index);
    Bindings inner = bindings;
    for (std::size_t i = 0; i < arguments.size(); ++i)
      inner.emplace_back(expr->bound[i].id, circuit_.constant(arguments[i]));
    parts.push_back(specialise(expr->operands[0], inner));
  }
  return circuit_.aggregate(form, expr->sort, std::move(parts));
}

std::optional<Specialiser::Valuations> Specialiser::unroll(const std::vector<ir::Variable>& variables,
                                                           const std::vector<ir::Expr>& conditions,
                                                           const Bindings& bindings, std::size_t limit) {
  const auto is_own = [&](std::uint32_t id) {
    return std::any_of(variables.begin(), variables.end(), [&](const ir::Variable& one) { return one.id == id; });
  };
  const auto is_static = [&](std::uint32_t id) { return is_own(id) || circuit_.is_constant(bound_node(bindings, id)); };
  std::vector<ir::Expr> known;
  for (const ir::Expr& condition : conditions) {
    const auto& free = condition->free_variables;
    if (condition->slots_read.empty() && std::all_of(free.begin(), free.end(), is_static)) {
      known.push_back(condition);
    } else if ((condition->op == ir::Op::less || condition->op == ir::Op::less_equal) &&
               condition->operands[0]->op == ir::Op::variable && is_own(condition->operands[0]->index)) {
      // A bound that depends on the state still has a greatest value.
      const ir::Expr& bound = condition->operands[1];
      if (std::any_of(bound->free_variables.begin(), bound->free_variables.end(), is_own)) continue;
      const Node& node = circuit_[specialise(bound, bindings)];
      if (node.may_bail || !node.range.bounded() || !ir::is_integer_sort(bound->sort)) continue;
      known.push_back(ir::make(condition->op, ir::bool_sort(),
                               {condition->operands[0], ir::constant(node.range.high, ir::int_sort())}));
    }
  }
  ir::Evaluator evaluator;
  for (const auto& [id, node] : bindings) {
    if (circuit_.is_constant(node)) evaluator.bind(id, circuit_[node].value);
  }
  Valuations valuations;
  const auto collect = [&](ir::Value holds) {
    if (holds != 1 || valuations.size() == limit) return false;
    Bindings& valuation = valuations.emplace_back(bindings);
    for (const ir::Variable& variable : variables) {
      valuation.emplace_back(variable.id, circuit_.constant(evaluator.evaluate(ir::read_variable(variable))));
    }
    return true;
  };
  try {
    const auto end = ir::for_each_solution(evaluator, variables, ir::conjunction(known), collect, 16 * limit);
    return end == ir::Enumerated::all ? std::optional(std::move(valuations)) : std::nullopt;
  } catch (const source::InputError&) {
    return std::nullopt;
  }
}

NodeId Specialiser::call(const ir::Expr& expr, const Symbolic::Operands& arguments) {
  const Call signature{expr->function, arguments};
  if (const auto known = known_calls_.find(signature); known != known_calls_.end()) return known->second;
  const bool is_closed =
      std::all_of(arguments.begin(), arguments.end(), [&](NodeId id) { return circuit_.is_constant(id); });
  if (is_closed || hopeless_.contains(expr.get()))
    return known_calls_[signature] = symbolic_.interpreted(expr, arguments);
  const std::size_t depth = open_calls_.size();
  if (std::any_of(open_calls_.begin(), open_calls_.end(),
                  [&](const Call& open) { return open.function == expr->function; })) {
    if (depth >= max_inline_depth || !makes_progress(signature)) throw EndlessInlining{expr->function};
    return known_calls_[signature] = inlined(expr, arguments);
  }
  // An outermost call has fuel of its own, so that failing to inline it leaves the rest of the rule compiled.
  const std::int64_t reserve = depth == 0 ? std::max<std::int64_t>(symbolic_.fuel - fuel_for_call, 0) : 0;
  symbolic_.fuel -= reserve;
  std::optional<NodeId> result;
  try {
    result = inlined(expr, arguments);
  } catch (const EndlessInlining& endless) {
    if (endless.function != expr->function) throw;
  } catch (const OutOfFuel&) {
    if (depth > 0) throw;
  }
  symbolic_.fuel += reserve;
  open_calls_.resize(depth);
  if (!result) hopeless_.insert(expr.get());
  return known_calls_[signature] = result ? *result : symbolic_.interpreted(expr, arguments);
}

NodeId Specialiser::inlined(const ir::Expr& expr, const Symbolic::Operands& arguments) {
  symbolic_.burn();
  const auto each = [&](const Symbolic::Operands& one_case) { return call(expr, one_case); };
  if (const auto cases = symbolic_.by_cases(expr, arguments, each)) return *cases;
  Bindings parameters;
  for (std::size_t i = 0; i < arguments.size(); ++i)
    parameters.emplace_back(expr->function->parameters[i].id, arguments[i]);
  open_calls_.push_back({expr->function, arguments});
  const NodeId result = specialise(expr->function->body, parameters);
  open_calls_.pop_back();
  return result;
}

bool Specialiser::makes_progress(const Call& inner) const {
  const Call& outer = *std::find_if(open_calls_.rbegin(), open_calls_.rend(),
                                    [&](const Call& open) { return open.function == inner.function; });
  for (std::size_t i = 0; i < inner.arguments.size(); ++i) {
    const Node& argument = circuit_[inner.arguments[i]];
    if (inner.arguments[i] == outer.arguments[i]) continue;
    if (argument.gate == Gate::constant || argument.form == Form::list) return true;
    if (argument.gate == Gate::choose && !argument.range.bounded() && !argument.has_opaque) return true;
  }
  return false;
}

NodeId Specialiser::interpreted_whole(const ir::Expr& expr, const Bindings& bindings) {
  const Opaque*& opaque = whole_expressions_[expr.get()];
  if (opaque == nullptr) {
    // The expression stays the same node, because a closure is known by its node.
    opaque = &circuit_.add_opaque({expr, expr->free_variables});
  }
  Symbolic::Operands operands;
  for (const std::uint32_t id : expr->free_variables) operands.push_back(bound_node(bindings, id));
  for (const ir::SlotId slot : expr->slots_read) operands.push_back(slots_[slot]);
  return symbolic_.interpreted(*opaque, operands);
}

}  // namespace railcheck::eval
