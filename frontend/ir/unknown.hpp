#pragma once

#include <optional>
#include <span>

#include "frontend/ir/interval.hpp"

/// The solver evaluates a condition before it has chosen all values. A choice still open is an unknown: an undefined
/// value that carries what is known of it. An evaluation that cannot go on gives the unknown to be split next.
namespace railcheck::ir {

struct Unknown {
  enum class Shape : std::uint8_t {
    integer,  ///< the choice itself, within `range`
    list,     ///< the choice itself, with a length within `range`
    atom,     ///< the choice itself, and none of `excluded`
    derived,  ///< an integer within `range` that depends on the choice
    blocked,  ///< anything that depends on the choice
  };

  std::uint32_t id = 0;
  Shape shape = Shape::blocked;
  Interval range;
  /// A list. For the shape `list` it holds the elements that come before the open choice.
  Value excluded = empty_list;
  /// Splitting it will settle a comparison after finitely many steps.
  bool promising = false;
  /// The value that it was compared with.
  std::optional<Value> hint;
};

Value make_unknown(const Unknown& unknown);
Unknown unknown_of(Value value);
inline bool is_unknown(Value value) { return has_kind(value, BoxKind::unknown); }
bool is_promising(Value unknown);
Value blocked_on(Value unknown);

/// `list` has the shape `list`.
Value prepend_to_unknown(Value head, Value list);
/// An operation on a list whose end is open, as far as its known start settles it.
std::optional<Value> read_unknown_list(const ExprNode& node, std::span<const Value> operands);

/// An arithmetic operation or `size`, with an unknown among the operands and no other undefined one.
Value compute_with_unknown(const ExprNode& node, std::span<const Value> operands);
/// `equal`, `less` or `less_equal`, likewise.
Value compare_with_unknown(Op op, Value left, Value right);

}  // namespace railcheck::ir
