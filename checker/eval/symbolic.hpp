#pragma once

#include <functional>

#include "checker/eval/circuit.hpp"

namespace railcheck::eval {

/// Thrown when specialising would take more work than it is worth.
struct OutOfFuel {};

/// The built-in operations of the language, on nodes. Sets, functions, records and lists stay in parts where they can,
/// so that an operation on them comes down to a few on bits and small integers. The rest becomes opaque.
class Symbolic {
 public:
  using Operands = std::vector<NodeId>;

  explicit Symbolic(Circuit& circuit) : circuit_(circuit) {}

  /// The steps left before OutOfFuel.
  std::int64_t fuel = 0;
  void burn();

  /// An operation that needs all its operands.
  NodeId apply(const ir::Expr& expr, const Operands& operands);
  /// Leaves an operation, or a call, to the interpreter.
  NodeId interpreted(const ir::Expr& expr, const Operands& operands);
  /// Leaves an expression over the given parameters to the interpreter.
  NodeId interpreted(const Opaque& opaque, const Operands& operands);

  /// Part `index` of a value with this form. For a list, it bails unless the list has `count` elements.
  NodeId part(NodeId whole, ir::Sort sort, Form form, std::size_t index, std::size_t count);

  /// If an operand is one of a few lists or records, the result of `each` for every one of them.
  std::optional<NodeId> by_cases(const ir::Expr& expr, const Operands& operands,
                                 const std::function<NodeId(const Operands&)>& each);

 private:
  std::optional<NodeId> try_apply(const ir::Expr& expr, const Operands& operands);
  std::optional<NodeId> on_numbers(const ir::ExprNode& node, const Operands& operands);
  std::optional<NodeId> on_records(const ir::ExprNode& node, const Operands& operands);
  std::optional<NodeId> on_lists(const ir::ExprNode& node, const Operands& operands);
  std::optional<NodeId> on_sets(const ir::ExprNode& node, const Operands& operands);
  std::optional<NodeId> on_functions(const ir::ExprNode& node, const Operands& operands);
  std::optional<NodeId> split(NodeId node, const std::function<NodeId(NodeId)>& each);

  NodeId equal(NodeId left, NodeId right, ir::Sort sort);
  NodeId all_equal(const Operands& left, const Operands& right, const std::function<ir::Sort(std::size_t)>& sort_of);
  NodeId is_among(NodeId element, const Operands& candidates, ir::Sort sort);
  NodeId select(NodeId index, ir::Sort sort, const std::function<NodeId(std::size_t)>& option);
  NodeId combine_bits(ir::Op op, NodeId left, NodeId right);
  NodeId part_of_other(NodeId whole, ir::Sort sort, Form form, std::size_t index, std::size_t count);
  Operands parts(NodeId whole, ir::Sort sort);
  /// The operands of an aggregate, or the items of a constant list, record or set.
  std::optional<Operands> items(NodeId node, ir::Sort sort);
  /// Whether taking it apart needs no interpreter.
  bool is_clear(NodeId node) const;
  /// The expression for the interpreter that reads a part of a value of this sort, or compares two.
  const Opaque& accessor(ir::Op op, ir::Sort sort, std::size_t index, ir::Sort result);

  Circuit& circuit_;
  std::map<const ir::ExprNode*, const Opaque*> opaque_operations_;
  std::map<std::tuple<ir::Op, ir::Sort, std::size_t>, const Opaque*> accessors_;
  std::map<std::tuple<NodeId, ir::Sort, std::size_t, std::size_t>, NodeId> known_parts_;
  std::map<const ir::Function*, const Opaque*> opaque_calls_;
};

}  // namespace railcheck::eval
