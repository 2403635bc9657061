#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "frontend/ir/sort.hpp"
#include "frontend/source/file.hpp"

namespace railcheck::ir {

/// Operations have mCRL2's meaning. One that needs an undefined operand gives that operand. Conversions to a wider sort
/// (Nat to Int, FSet to Set) need no operation, because the value stays the same.
enum class Op : std::uint8_t {
  constant,   ///< `value`
  variable,   ///< `index` is its id
  slot,       ///< the state's slot `index`
  undefined,  ///< the term `name(operands)`, which no equation reduces

  logical_not,
  logical_and,  ///< any number of operands; false if one is false, even if another is undefined
  logical_or,
  if_then_else,
  is_true,  ///< false for an undefined operand, as for the condition of an equation

  equal,
  less,        ///< numbers by size, sets and bags by inclusion, the rest lexicographically
  less_equal,  ///< likewise

  negate,
  add,
  subtract,
  multiply,
  divide,  ///< exactly, to a Real
  floor_divide,
  modulo,
  power,
  absolute,
  minimum,
  maximum,
  square_root,
  floor,
  ceiling,
  round,
  narrow,  ///< to the narrower number sort of this expression; undefined if it does not fit

  construct,       ///< constructor `index` of this expression's sort
  is_constructor,  ///< whether the operand was made by constructor `index`
  field,           ///< field `value` of constructor `index`; undefined for another constructor

  list_of,
  prepend,  ///< element, list
  append,   ///< list, element
  concatenate,
  element_at,
  head,
  tail,
  last,
  all_but_last,
  is_empty_list,

  size,    ///< of a list, set or bag
  member,  ///< element, then a list, set or bag

  set_of,
  bag_of,         ///< member, count, member, count...
  comprehension,  ///< the set or bag of the one bound variable, by a Bool or Nat operand
  join,           ///< union of sets, sum of bags
  intersect,
  difference,
  complement,
  count,  ///< element, bag
  set_to_bag,
  bag_to_set,
  pick,  ///< the least member of a set or bag

  call,    ///< `function`
  lambda,  ///< over the bound variables
  apply,   ///< a function value, then its arguments
  update,  ///< a function value, an argument, its new result
  lookup,  ///< the operand's entry in `table`

  let,  ///< one value for each bound variable, then the body
  for_all,
  exists,
};

struct Variable {
  std::uint32_t id = 0;
  Sort sort = nullptr;
  std::string name;
};

/// A variable with an id that no other has.
Variable fresh_variable(std::string name, Sort sort);

/// A sparse map from small integers.
struct Table {
  std::vector<std::pair<Value, Value>> entries;  ///< by rising key
  Value otherwise = 0;

  Value at(Value key) const;
};

struct ExprNode;
/// A typed, immutable expression. Subexpressions may be shared.
using Expr = std::shared_ptr<const ExprNode>;

/// A named function. Its equations are compiled into `body`, so no pattern is matched at run time.
struct Function {
  std::string name;
  std::vector<Variable> parameters;
  Sort result = nullptr;
  Expr body;  ///< reads no slot, and no variable but the parameters
  source::Span span;
  /// The evaluator's memory of a function without parameters.
  mutable Value remembered = not_remembered;

  static constexpr Value not_remembered = INT64_MIN;
};

struct ExprNode {
  Op op = Op::constant;
  Sort sort = nullptr;
  std::vector<Expr> operands;
  Value value = 0;
  std::uint32_t index = 0;
  /// Their scope is the last operand.
  std::vector<Variable> bound;
  const Function* function = nullptr;
  std::shared_ptr<const Table> table;
  std::string name;
  source::Span span;

  // Filled in by `make`, each in rising order.
  std::vector<std::uint32_t> free_variables;
  std::vector<std::uint32_t> slots_read;
};

Expr make(ExprNode node);
Expr make(Op op, Sort sort, std::vector<Expr> operands, source::Span span = {});
Expr make_binder(Op op, Sort sort, std::vector<Variable> bound, std::vector<Expr> operands, source::Span span = {});
Expr constant(Value value, Sort sort);
Expr boolean(bool value);
Expr read_variable(const Variable& variable);
Expr read_slot(std::uint32_t slot, Sort sort);
Expr call(const Function& function, std::vector<Expr> arguments, source::Span span = {});
Expr lookup(std::shared_ptr<const Table> table, Expr key, Sort sort);

// These flatten, and drop what a constant operand settles.
Expr conjunction(const std::vector<Expr>& operands);
Expr disjunction(const std::vector<Expr>& operands);
Expr negation(const Expr& operand);
Expr equality(const Expr& left, const Expr& right);
Expr conditional(const Expr& condition, const Expr& then, const Expr& otherwise);

bool is_constant(const Expr& expr, Value value);
bool mentions(const Expr& expr, std::uint32_t variable);
/// The operands of a conjunction at any depth, or the expression alone. None for `true`.
std::vector<Expr> conjuncts(const Expr& expr);

}  // namespace railcheck::ir
