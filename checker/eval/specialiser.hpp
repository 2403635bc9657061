#pragma once

#include "checker/eval/symbolic.hpp"

namespace railcheck::eval {

/// Turns expressions into nodes by partial evaluation: it inlines equations, unrolls quantifiers over few values, and
/// folds what that makes constant. It throws OutOfFuel for an expression that is not worth it.
class Specialiser {
 public:
  using Bindings = std::vector<std::pair<std::uint32_t, NodeId>>;
  using Valuations = std::vector<Bindings>;

  explicit Specialiser(Circuit& circuit);

  /// Allows this many more steps.
  void refuel(std::int64_t steps) { symbolic_.fuel = steps; }
  std::int64_t fuel() const { return symbolic_.fuel; }

  NodeId specialise(const ir::Expr& expr, const Bindings& bindings);
  /// Constants for the variables, among which are all that can make the conditions true. Nothing if there are more than
  /// `limit`.
  std::optional<Valuations> unroll(const std::vector<ir::Variable>& variables, const std::vector<ir::Expr>& conditions,
                                   const Bindings& bindings, std::size_t limit);
  /// Appends the node for each field of a value that is stored in this shape.
  void scatter(NodeId value, const Shape& shape, std::vector<NodeId>& fields);

 private:
  struct Call {
    const ir::Function* function;
    Symbolic::Operands arguments;

    auto operator<=>(const Call&) const = default;
  };

  NodeId read(const Shape& shape);
  NodeId translate(const ir::Expr& expr, const Bindings& bindings);
  NodeId connective(const ir::ExprNode& node, const Bindings& bindings);
  NodeId choice(const ir::ExprNode& node, const Bindings& bindings);
  NodeId quantifier(const ir::Expr& expr, const Bindings& bindings);
  NodeId tabulated(const ir::Expr& expr, const Bindings& bindings);
  NodeId call(const ir::Expr& expr, const Symbolic::Operands& arguments);
  NodeId inlined(const ir::Expr& expr, const Symbolic::Operands& arguments);
  bool makes_progress(const Call& inner) const;
  NodeId interpreted_whole(const ir::Expr& expr, const Bindings& bindings);

  Circuit& circuit_;
  Symbolic symbolic_;
  std::vector<NodeId> slots_;
  std::vector<Call> open_calls_;
  std::map<Call, NodeId> known_calls_;
  /// The calls in the text that were too much to inline once.
  std::set<const ir::ExprNode*> hopeless_;
  tsl::robin_map<const ir::ExprNode*, NodeId> known_closed_;
  std::map<const ir::ExprNode*, const Opaque*> whole_expressions_;
};

}  // namespace railcheck::eval
