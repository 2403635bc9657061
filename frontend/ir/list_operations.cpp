#include <stdexcept>

#include "frontend/ir/operations.hpp"
#include "frontend/ir/undefined.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::ir {
namespace {

/// `++` can double a list, so an equation without an end would fill the memory long before it nests too deeply.
constexpr Value max_joined_length = 1'000'000;

Value list_length(Value list) { return list == empty_list ? 0 : box_of(list).tag; }

Value element_at(Value list, Value index) {
  for (; index > 0; --index) list = box_of(list).items()[1];
  return box_of(list).items()[0];
}

Value list_contains(Value list, Value element, const source::Span& span) {
  if (!is_exact(list) || !is_exact(element)) return is_among(element, list_elements(list), span);
  for (; list != empty_list; list = box_of(list).items()[1]) {
    if (box_of(list).items()[0] == element) return 1;
  }
  return 0;
}

Value without_last(Value list) {
  std::vector<Value> elements = list_elements(list);
  elements.pop_back();
  return make_list(elements);
}

Value concatenated(const ExprNode& node, Value front, Value back) {
  if (list_length(front) + list_length(back) > max_joined_length) {
    throw source::InputError("expansion-limit", node.span,
                             "this list has grown past " + std::to_string(max_joined_length) + " elements");
  }
  return back == empty_list ? front : make_list(list_elements(front), back);
}

}  // namespace

Value list_operation(const ExprNode& node, std::span<const Value> operands) {
  if (node.op == Op::list_of) return make_list(operands);
  const Value first = operands[0];
  switch (node.op) {
    case Op::prepend:
      return prepend(first, operands[1]);
    case Op::append:
      return make_list(list_elements(first), prepend(operands[1], empty_list));
    case Op::concatenate:
      return concatenated(node, first, operands[1]);
    case Op::element_at:
      if (operands[1] < 0 || operands[1] >= list_length(first)) return undefined_term(node, ".", operands);
      return element_at(first, operands[1]);
    case Op::head:
      return first == empty_list ? undefined_term(node, "head", operands) : box_of(first).items()[0];
    case Op::tail:
      return first == empty_list ? undefined_term(node, "tail", operands) : box_of(first).items()[1];
    case Op::last:
      return first == empty_list ? undefined_term(node, "rhead", operands) : element_at(first, list_length(first) - 1);
    case Op::all_but_last:
      return first == empty_list ? undefined_term(node, "rtail", operands) : without_last(first);
    case Op::is_empty_list:
      return first == empty_list ? 1 : 0;
    case Op::size:
      return list_length(first);
    case Op::member:
      return list_contains(operands[1], first, node.span);
    default:
      throw std::logic_error("not an operation on lists");
  }
}

}  // namespace railcheck::ir
