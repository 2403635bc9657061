#include <algorithm>
#include <array>
#include <map>
#include <stdexcept>

#include "frontend/ir/number.hpp"
#include "frontend/ir/operations.hpp"
#include "frontend/ir/undefined.hpp"

namespace railcheck::ir {
namespace {

/// Whether the items say all there is to know: no expression stands for the members, or inside one.
bool is_listed(Value collection) { return is_exact(collection); }
bool is_finite(Value collection) { return is_listed(collection) && !has_kind(collection, BoxKind::coset); }

/// The members of a finite collection, or what a coset leaves out.
std::vector<Value> named_members(Value collection) {
  const auto items = box_of(collection).items();
  std::vector<Value> members;
  const std::size_t stride = has_kind(collection, BoxKind::bag) ? 2 : 1;
  for (std::size_t i = 0; i < items.size(); i += stride) members.push_back(items[i]);
  return members;
}

Value lazy_combination(Op op, bool is_bag, Value left, Value right) {
  return make_box(BoxKind::combination, static_cast<std::uint32_t>(op), std::array<Value, 3>{left, right, is_bag});
}

Value merge_sets(Op op, Value left, Value right) {
  const Value left_rest = has_kind(left, BoxKind::coset) ? 1 : 0;
  const Value right_rest = has_kind(right, BoxKind::coset) ? 1 : 0;
  const Value rest = combine_counts(op, false, left_rest, right_rest);
  const auto first = box_of(left).items();
  const auto second = box_of(right).items();
  std::vector<Value> named;
  named.reserve(first.size() + second.size());
  for (std::size_t i = 0, j = 0; i < first.size() || j < second.size();) {
    const int order = i == first.size() ? 1 : (j == second.size() ? -1 : compare(first[i], second[j]));
    if (combine_counts(op, false, left_rest ^ (order <= 0 ? 1 : 0), right_rest ^ (order >= 0 ? 1 : 0)) != rest) {
      named.push_back(order <= 0 ? first[i] : second[j]);
    }
    if (order <= 0) ++i;
    if (order >= 0) ++j;
  }
  return make_box(rest == 1 ? BoxKind::coset : BoxKind::set, 0, named);
}

/// Works out `op` member by member, where no member of the result is outside `candidates`.
Value combine_over(const std::vector<Value>& candidates, Op op, bool is_bag, Value left, Value right,
                   Evaluator& evaluator) {
  std::vector<Value> items;
  for (const Value member : candidates) {
    const Value count =
        combine_counts(op, is_bag, evaluator.multiplicity(member, left), evaluator.multiplicity(member, right));
    if (is_undefined(count)) return count;
    if (count != 0) items.push_back(member);
    if (count != 0 && is_bag) items.push_back(count);
  }
  return make_box(is_bag ? BoxKind::bag : BoxKind::set, 0, items);
}

Value combine(Op op, bool is_bag, Value left, Value right, Evaluator& evaluator) {
  if (is_listed(left) && is_listed(right) && !is_bag) return merge_sets(op, left, right);
  if (is_finite(left) && op != Op::join) return combine_over(named_members(left), op, is_bag, left, right, evaluator);
  if (is_finite(right) && op == Op::intersect) return combine(op, is_bag, right, left, evaluator);
  if (is_finite(left) && is_finite(right)) {
    const Value members = merge_sets(Op::join, make_set(named_members(left)), make_set(named_members(right)));
    return combine_over(named_members(members), op, is_bag, left, right, evaluator);
  }
  if (is_finite(right) && box_of(right).size == 0) return left;
  if (is_finite(left) && box_of(left).size == 0) return right;
  return lazy_combination(op, is_bag, left, right);
}

Value complement_of(Sort element, Value set, Evaluator& evaluator) {
  const Value everything =
      is_listable(element) ? make_box(BoxKind::set, 0, values_of(element)) : make_box(BoxKind::coset, 0, {});
  return combine(Op::difference, false, everything, set, evaluator);
}

Value included(const ExprNode& node, Value left, Value right, Evaluator& evaluator) {
  const Value excess = combine(Op::difference, is_bag_sort(node.operands[0]->sort), left, right, evaluator);
  if (is_undefined(excess)) return excess;
  if (left == right) return node.op == Op::less ? 0 : 1;
  if (!is_listed(excess)) return undefined_at(node.span);
  if (!is_finite(excess) || box_of(excess).size > 0) return 0;
  if (node.op == Op::less_equal) return 1;
  const Value same = equal_values(left, right, node.span);
  return is_undefined(same) ? same : 1 - same;
}

Value converted(Op op, Value collection) {
  if (!is_finite(collection)) return lazy_combination(op, op == Op::set_to_bag, collection, make_set({}));
  if (op == Op::bag_to_set) return make_set(named_members(collection));
  std::vector<Value> items;
  for (const Value member : box_of(collection).items()) items.insert(items.end(), {member, 1});
  return make_bag(items);
}

Value collection_size(Value collection) {
  const auto items = box_of(collection).items();
  if (has_kind(collection, BoxKind::set)) return static_cast<Value>(items.size());
  Value total = 0;
  for (std::size_t i = 1; i < items.size(); i += 2) total = number::add(total, items[i]);
  return total;
}

Value has_member(const ExprNode& node, Value element, Value collection, Evaluator& evaluator) {
  const bool names_members = has_kind(collection, BoxKind::set) || has_kind(collection, BoxKind::bag);
  if (names_members && !(is_exact(element) && is_exact(collection))) {
    return is_among(element, named_members(collection), node.span);
  }
  const Value count = evaluator.multiplicity(element, collection);
  return is_undefined(count) ? spread(count) : (count != 0 ? 1 : 0);
}

}  // namespace

Value make_bag(std::span<const Value> members_and_counts) {
  std::map<Value, Value, ValueOrder> counts;
  for (std::size_t i = 0; i < members_and_counts.size(); i += 2) {
    Value& count = counts[members_and_counts[i]];
    count = number::add(count, members_and_counts[i + 1]);
  }
  std::vector<Value> items;
  for (const auto& [member, count] : counts) {
    if (count != 0) items.insert(items.end(), {member, count});
  }
  return make_box(BoxKind::bag, 0, items);
}

Value combine_counts(Op op, bool is_bag, Value left, Value right) {
  if (left == 0 && op != Op::join) return 0;
  if (right == 0 && op == Op::intersect) return 0;
  if (!is_bag && op == Op::join && (left == 1 || right == 1)) return 1;
  if (!is_bag && op == Op::difference && right == 1) return 0;
  if (is_undefined(left) || is_undefined(right)) return spread(is_undefined(left) ? left : right);
  switch (op) {
    case Op::join:
      return number::add(left, right);
    case Op::intersect:
      return number::compare(left, right) < 0 ? left : right;
    case Op::difference:
      return number::compare(left, right) > 0 ? number::subtract(left, right) : 0;
    default:
      return 1;  // A conversion between set and bag, of something that is a member.
  }
}

Value collection_operation(const ExprNode& node, std::span<const Value> operands, Evaluator& evaluator) {
  if (node.op == Op::member) return has_member(node, operands[0], operands[1], evaluator);
  if (node.op == Op::count) return evaluator.multiplicity(operands[0], operands[1]);
  for (const Value operand : operands) {
    if (is_partial(operand)) return spread(operand);
  }
  if (node.op == Op::set_of) return make_set({operands.begin(), operands.end()});
  if (node.op == Op::bag_of) return make_bag(operands);
  const Value first = operands[0];
  switch (node.op) {
    case Op::join:
    case Op::intersect:
    case Op::difference:
      return combine(node.op, is_bag_sort(node.sort), first, operands[1], evaluator);
    case Op::complement:
      return complement_of(node.sort->element, first, evaluator);
    case Op::less:
    case Op::less_equal:
      return included(node, first, operands[1], evaluator);
    case Op::set_to_bag:
    case Op::bag_to_set:
      return converted(node.op, first);
    case Op::size:
      return is_finite(first) ? collection_size(first) : undefined_term(node, "#", operands);
    case Op::pick:
      return is_finite(first) && box_of(first).size > 0 ? box_of(first).items()[0]
                                                        : undefined_term(node, "pick", operands);
    default:
      throw std::logic_error("not an operation on sets or bags");
  }
}

}  // namespace railcheck::ir
