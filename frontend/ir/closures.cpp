// The part of the Evaluator that makes and uses function values and comprehensions.

#include <algorithm>
#include <array>
#include <map>
#include <mutex>

#include "frontend/ir/enumerate.hpp"
#include "frontend/ir/operations.hpp"
#include "frontend/ir/rewrite.hpp"
#include "frontend/ir/undefined.hpp"
#include "frontend/ir/unknown.hpp"

namespace railcheck::ir {
namespace {

/// A comprehension that needs more evaluations than this to list stays an expression.
constexpr std::uint64_t max_comprehension_probes = 2'000;

/// One expression for all that differ only in their bound variables, so that copies of a lambda give equal values.
/// Boxes live for ever, and so must the expressions that they point to.
const ExprNode& representative(const Expr& expr) {
  static std::mutex mutex;
  static auto& known = *new std::map<Expr, const ExprNode*>();
  static auto& by_sort = *new std::map<Sort, std::vector<Expr>>();
  const std::lock_guard lock(mutex);
  const ExprNode*& found = known[expr];
  if (found) return *found;
  std::vector<Expr>& distinct = by_sort[expr->sort];
  // The sorts of an expression from another file may be gone with its model.
  const auto same = std::find_if(distinct.begin(), distinct.end(), [&](const Expr& other) {
    return expr->span.file && other->span.file == expr->span.file && same_structure(other, expr);
  });
  found = same == distinct.end() ? distinct.emplace_back(expr).get() : same->get();
  return *found;
}

/// In `pairs`, which holds keys in order with a value after each, the first key that is not below `key`.
std::size_t pair_position(std::span<const Value> pairs, Value key) {
  std::size_t low = 0;
  for (std::size_t high = pairs.size() / 2; low < high;) {
    const std::size_t middle = (low + high) / 2;
    if (compare(pairs[2 * middle], key) < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return 2 * low;
}

/// The value for `key`, which is undefined if it cannot be told which key that is.
std::optional<Value> paired_value(std::span<const Value> pairs, Value key, bool all_exact) {
  if (all_exact && is_exact(key)) {
    const std::size_t place = pair_position(pairs, key);
    return place < pairs.size() && pairs[place] == key ? std::optional(pairs[place + 1]) : std::nullopt;
  }
  for (std::size_t i = 0; i < pairs.size(); i += 2) {
    if (const Value same = equal_values(key, pairs[i], {}); same != 0) return same == 1 ? pairs[i + 1] : same;
  }
  return std::nullopt;
}

std::optional<std::vector<Value>> solutions_of(Evaluator& evaluator, const Variable& variable, const Expr& condition) {
  std::vector<Value> members;
  const Expr member = read_variable(variable);
  const auto collect = [&](Value holds) {
    if (holds == 1) members.push_back(evaluator.evaluate(member));
    return holds == 1;
  };
  const Enumerated end = for_each_solution(evaluator, {&variable, 1}, condition, collect, max_comprehension_probes);
  return end == Enumerated::all ? std::optional(members) : std::nullopt;
}

}  // namespace

Value Evaluator::closure(const Expr& expr) {
  const ExprNode& node = representative(expr);
  std::vector<Value> items{reinterpret_cast<Value>(&node)};
  for (const std::uint32_t id : expr->free_variables) items.push_back(variable(id));
  for (const std::uint32_t slot : expr->slots_read) items.push_back(slots_[slot]);
  return make_box(BoxKind::closure, node.bound[0].id, items);
}

Value Evaluator::enter_closure(Value closure, std::span<const Value> arguments) {
  const auto items = box_of(closure).items();
  const auto& node = *reinterpret_cast<const ExprNode*>(items[0]);
  std::vector<Value> slots(node.slots_read.empty() ? 0 : node.slots_read.back() + 1);
  Evaluator inner(slots);
  inner.depth_ = depth_;
  inner.open_searches = open_searches;
  inner.enter_call("this function", node.span);
  const auto* captured = items.data() + 1;
  for (const std::uint32_t id : node.free_variables) inner.bind(id, *captured++);
  for (const std::uint32_t slot : node.slots_read) slots[slot] = *captured++;
  for (std::size_t i = 0; i < arguments.size(); ++i) inner.bind(node.bound[i].id, arguments[i]);
  return inner.evaluate(node.operands[0]);
}

Value Evaluator::function_value(const Expr& lambda) {
  const Expr& body = lambda->operands[0];
  const bool is_constant_function = std::none_of(lambda->bound.begin(), lambda->bound.end(),
                                                 [&](const Variable& bound) { return mentions(body, bound.id); });
  const auto size = table_size(lambda->sort);
  if (!size) {
    return is_constant_function ? make_box(BoxKind::constant_function, 0, std::array{evaluate(body)}) : closure(lambda);
  }
  if (is_constant_function) return make_box(BoxKind::table, 0, std::vector<Value>(*size, evaluate(body)));
  std::vector<Value> results;
  for (std::size_t index = 0; index < *size; ++index) {
    const Scope scope(*this);
    const std::vector<Value> arguments = table_arguments(lambda->sort, index);
    for (std::size_t i = 0; i < arguments.size(); ++i) bind(lambda->bound[i].id, arguments[i]);
    results.push_back(evaluate(body));
  }
  return make_box(BoxKind::table, 0, results);
}

Value Evaluator::comprehension(const Expr& expr) {
  const Variable& member = expr->bound[0];
  const Expr& body = expr->operands[0];
  const bool is_bag = is_bag_sort(expr->sort);
  std::optional<std::vector<Value>> candidates;
  if (is_listable(member.sort)) {
    candidates = values_of(member.sort);
  } else {
    candidates =
        solutions_of(*this, member, is_bag ? make(Op::less, bool_sort(), {constant(0, nat_sort()), body}) : body);
  }
  if (!candidates) {
    auto outside = is_bag ? std::nullopt : solutions_of(*this, member, negation(body));
    return outside ? make_box(BoxKind::coset, 0, box_of(make_set(std::move(*outside))).items()) : closure(expr);
  }
  std::vector<Value> items;
  for (const Value candidate : *candidates) {
    const Scope scope(*this);
    bind(member.id, candidate);
    const Value count = evaluate(body);
    if (is_undefined(count)) return is_unknown(count) ? spread(count) : closure(expr);
    if (count != 0) items.push_back(candidate);
    if (count != 0 && is_bag) items.push_back(count);
  }
  return is_bag ? make_bag(items) : make_set(std::move(items));
}

Value Evaluator::apply(Sort function, Value value, std::span<const Value> arguments) {
  if (is_undefined(value)) return spread(value);
  const auto items = box_of(value).items();
  switch (box_of(value).kind) {
    case BoxKind::table:
      for (const Value argument : arguments) {
        if (!is_exact(argument)) return is_partial(argument) ? spread(argument) : undefined_at({});
      }
      return items[table_index(function, arguments)];
    case BoxKind::constant_function:
      return items[0];
    case BoxKind::updated_function: {
      const auto result = paired_value(items.subspan(1), arguments[0], is_exact(value));
      return result ? *result : apply(function, items[0], arguments);
    }
    default:
      return enter_closure(value, arguments);
  }
}

Value Evaluator::multiplicity(Value element, Value collection) {
  if (is_undefined(collection)) return spread(collection);
  const Box& box = box_of(collection);
  const auto items = box.items();
  switch (box.kind) {
    case BoxKind::bag:
      return paired_value(items, element, is_exact(collection)).value_or(0);
    case BoxKind::closure:
      return enter_closure(collection, {&element, 1});
    case BoxKind::combination: {
      const Scope scope(*this);
      enter_call("this set", {});
      return combine_counts(static_cast<Op>(box.tag), items[2] != 0, multiplicity(element, items[0]),
                            multiplicity(element, items[1]));
    }
    default: {
      const Value named = is_exact(element) && is_exact(collection)
                              ? Value{std::binary_search(items.begin(), items.end(), element, ValueOrder{})}
                              : is_among(element, items, {});
      return box.kind == BoxKind::set || is_undefined(named) ? named : 1 - named;
    }
  }
}

Value update_function(Evaluator& evaluator, const ExprNode& node, Value function, Value argument, Value result) {
  if (!is_exact(argument)) return is_partial(argument) ? spread(argument) : undefined_at(node.span);
  const Box& box = box_of(function);
  std::vector<Value> items{function};
  if (box.kind == BoxKind::table || box.kind == BoxKind::updated_function) {
    items.assign(box.items().begin(), box.items().end());
  }
  if (box.kind == BoxKind::table) {
    items[table_index(node.sort, {&argument, 1})] = result;
    return make_box(BoxKind::table, 0, items);
  }
  auto place = items.begin() + 1 + pair_position(std::span(items).subspan(1), argument);
  if (place != items.end() && *place == argument) place = items.erase(place, place + 2);
  if (is_vague(result) || evaluator.apply(node.sort, items[0], {&argument, 1}) != result) {
    items.insert(place, {argument, result});
  }
  return items.size() == 1 ? items[0] : make_box(BoxKind::updated_function, 0, items);
}

}  // namespace railcheck::ir
