#include <stdexcept>

#include "frontend/ir/number.hpp"
#include "frontend/ir/operations.hpp"
#include "frontend/ir/undefined.hpp"

namespace railcheck::ir {
namespace {

Value narrowed(const ExprNode& node, std::span<const Value> operands) {
  const Value value = operands[0];
  const bool fits = number::is_integer(value) &&
                    (node.sort == int_sort() || number::compare(value, node.sort == pos_sort() ? 1 : 0) >= 0);
  return fits ? value : undefined_term(node, node.operands[0]->sort->name + "2" + node.sort->name, operands);
}

Value binary_number_operation(const ExprNode& node, std::span<const Value> operands) {
  const Value left = operands[0];
  const Value right = operands[1];
  switch (node.op) {
    case Op::add:
      return number::add(left, right);
    case Op::subtract:
      return number::subtract(left, right);
    case Op::multiply:
      return number::multiply(left, right);
    case Op::divide:
      return right == 0 ? undefined_term(node, "/", operands) : number::divide(left, right);
    case Op::floor_divide:
      return number::compare(right, 0) > 0 ? number::floor_divide(left, right) : undefined_term(node, "div", operands);
    case Op::modulo:
      return number::compare(right, 0) > 0 ? number::modulo(left, right) : undefined_term(node, "mod", operands);
    case Op::power: {
      const auto result = number::power(left, right);
      return result ? *result : undefined_term(node, "exp", operands);
    }
    case Op::minimum:
      return number::compare(left, right) <= 0 ? left : right;
    case Op::maximum:
      return number::compare(left, right) >= 0 ? left : right;
    default:
      throw std::logic_error("not an operation on two numbers");
  }
}

}  // namespace

Value number_operation(const ExprNode& node, std::span<const Value> operands) {
  const Value value = operands[0];
  switch (node.op) {
    case Op::negate:
      return number::subtract(0, value);
    case Op::absolute:
      return number::compare(value, 0) < 0 ? number::subtract(0, value) : value;
    case Op::square_root:
      return number::square_root(value);
    case Op::floor:
      return number::floor(value);
    case Op::ceiling:
      return number::subtract(0, number::floor(number::subtract(0, value)));
    case Op::round:
      return number::floor(number::add(value, number::divide(1, 2)));
    case Op::narrow:
      return narrowed(node, operands);
    default:
      return binary_number_operation(node, operands);
  }
}

}  // namespace railcheck::ir
