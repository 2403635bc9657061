#include "frontend/mcrl2/types/conversion.hpp"

namespace railcheck::mcrl2 {
namespace {

/// Whether both are lists, sets, bags, or functions on one domain.
bool same_family(ir::Sort left, ir::Sort right) {
  if (!left->element || !right->element || left->kind == ir::SortKind::structure) return false;
  if (left->kind == right->kind) return left->domain == right->domain;
  return (ir::is_set_sort(left) && ir::is_set_sort(right)) || (ir::is_bag_sort(left) && ir::is_bag_sort(right));
}

bool may_be_infinite(ir::Sort sort) { return sort->kind == ir::SortKind::set || sort->kind == ir::SortKind::bag; }
bool both_numbers(ir::Sort left, ir::Sort right) { return ir::is_number_sort(left) && ir::is_number_sort(right); }
bool has_unknown(ir::Sort sort) { return sort == unknown_sort() || (sort->element && has_unknown(sort->element)); }

ir::Sort with_element(ir::Signature& signature, ir::Sort sort, ir::Sort element) {
  if (!element) return nullptr;
  return is_function_sort(sort) ? signature.function_sort(sort->domain, element)
                                : signature.container(sort->kind, element);
}

}  // namespace

ir::Sort unknown_sort() {
  static const ir::SortInfo unknown{ir::SortKind::structure, "?"};
  return &unknown;
}

bool is_function_sort(ir::Sort sort) { return !sort->domain.empty(); }

bool converts(ir::Sort from, ir::Sort to) {
  if (from == to || from == unknown_sort()) return true;
  if (both_numbers(from, to)) return from->kind <= to->kind;
  return same_family(from, to) && (may_be_infinite(to) || !may_be_infinite(from)) &&
         converts(from->element, to->element);
}

bool keeps_meaning(ir::Sort from, ir::Sort to) {
  if (from == to || !same_family(from, to) || has_unknown(from)) return true;
  return !may_be_infinite(from) && keeps_meaning(from->element, to->element);
}

int conversion_cost(ir::Sort from, ir::Sort to) {
  if (both_numbers(from, to)) return static_cast<int>(to->kind) - static_cast<int>(from->kind);
  if (!same_family(from, to)) return 0;
  return (from->kind == to->kind ? 0 : 1) + conversion_cost(from->element, to->element);
}

ir::Sort join(ir::Signature& signature, ir::Sort left, ir::Sort right) {
  if (!left || !right) return nullptr;
  if (converts(left, right)) return right;
  if (converts(right, left)) return left;
  if (!same_family(left, right)) return nullptr;
  return with_element(signature, may_be_infinite(left) ? left : right, join(signature, left->element, right->element));
}

ir::Sort in_context(ir::Signature& signature, ir::Sort sort, ir::Sort context) {
  if (!context) return sort;
  if (sort == unknown_sort()) return context;
  if (!same_family(sort, context) || !converts(sort->element, context->element)) return sort;
  return with_element(signature, sort, context->element);
}

ir::Expr fits(const ir::Expr& value, ir::Sort sort) {
  if (!both_numbers(value->sort, sort) || converts(value->sort, sort)) return ir::boolean(true);
  if (value->sort == ir::real_sort()) {
    const ir::Expr whole = ir::make(ir::Op::floor, ir::int_sort(), {value});
    return ir::conjunction({ir::equality(whole, value), fits(whole, sort)});
  }
  return ir::make(ir::Op::less_equal, ir::bool_sort(), {ir::constant(sort == ir::pos_sort() ? 1 : 0, sort), value});
}

ir::Expr narrowed(const ir::Expr& value, ir::Sort sort) {
  if (!both_numbers(value->sort, sort) || converts(value->sort, sort)) return value;
  return ir::make(ir::Op::narrow, sort, {value}, value->span);
}

std::string sort_names(const std::vector<ir::Sort>& sorts, const std::string& separator) {
  std::string text;
  for (const ir::Sort sort : sorts) {
    if (!text.empty()) text += separator;
    text += is_function_sort(sort) && sorts.size() > 1 ? "(" + sort->name + ")" : sort->name;
  }
  return text;
}

}  // namespace railcheck::mcrl2
