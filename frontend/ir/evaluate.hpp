#pragma once

#include <span>
#include <vector>

#include "frontend/ir/expr.hpp"

namespace railcheck::ir {

/// How deep calls of equations may nest.
inline constexpr std::uint32_t max_call_depth = 100'000;

/// Defines the meaning of expressions. One thread uses one Evaluator.
/// An undefined term is a value. An evaluation that does not end throws source::InputError.
class Evaluator {
 public:
  /// `slots` must outlive the evaluations that read it.
  explicit Evaluator(std::span<const Value> slots = {}) : slots_(slots) {}

  void set_slots(std::span<const Value> slots) { slots_ = slots; }
  void bind(std::uint32_t variable, Value value) { bindings_.push_back({variable, value}); }

  /// Undoes the bindings and calls made during its life.
  class Scope {
   public:
    explicit Scope(Evaluator& evaluator)
        : evaluator_(evaluator), bindings_(evaluator.bindings_.size()), depth_(evaluator.depth_) {}
    ~Scope() {
      evaluator_.bindings_.resize(bindings_);
      evaluator_.depth_ = depth_;
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    Evaluator& evaluator_;
    std::size_t bindings_;
    std::uint32_t depth_;
  };

  Value evaluate(const Expr& expr);
  /// Applies a function value of sort `function`.
  Value apply(Sort function, Value value, std::span<const Value> arguments);
  /// How often `element` is in a set (0 or 1) or a bag.
  Value multiplicity(Value element, Value collection);

  /// For the solver: how many searches enclose this one.
  std::uint32_t open_searches = 0;

 private:
  struct Binding {
    std::uint32_t variable;
    Value value;
  };

  Value variable(std::uint32_t id) const;
  Value connective(const ExprNode& node);
  Value choice(const ExprNode& node);
  Value call_function(const ExprNode& node);
  Value let(const ExprNode& node);
  Value function_value(const Expr& lambda);
  Value comprehension(const Expr& expr);
  Value quantifier(const ExprNode& node);
  Value closure(const Expr& expr);
  Value enter_closure(Value closure, std::span<const Value> arguments);
  Value strict(const ExprNode& node);
  void enter_call(const std::string& name, const source::Span& span);

  std::span<const Value> slots_;
  std::vector<Binding> bindings_;
  std::uint32_t depth_ = 0;
  std::uint32_t calls_on_undefined_ = 0;
};

/// The value of an expression that has no free variable.
Value evaluate(const Expr& expr, std::span<const Value> slots = {});

}  // namespace railcheck::ir
