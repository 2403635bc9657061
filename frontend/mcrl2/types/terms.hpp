#pragma once

#include <optional>
#include <span>

#include "frontend/mcrl2/types/symbols.hpp"

namespace railcheck::mcrl2 {

/// A data expression with the narrowest sorts that it can have. There are several only through overloading.
struct Term {
  const syntax::Node* node = nullptr;
  std::vector<ir::Sort> sorts;
  /// The operands. Of an application of a value, that value comes first.
  std::vector<Term> parts;
  /// What it binds, or the one variable that it is.
  std::vector<ir::Variable> variables;
  /// The function or operator that it applies by name, if any.
  const std::string* head = nullptr;
};

/// The left side of an equation.
struct LeftSide {
  /// Null for a built-in.
  SymbolPtr symbol;
  std::string name;
  Overload overload;
  std::vector<ExprList> lists;
  ir::Sort sort = nullptr;
};

/// Checks data expressions in two passes: the possible sorts flow up from the leaves, and then the choice among them
/// flows down from the context. No expression is tried twice.
/// All errors are thrown as source::InputError.
class TermChecker {
 public:
  TermChecker(Symbols& symbols, Scope scope) : symbols_(symbols), scope_(std::move(scope)) {}

  Scope& scope() { return scope_; }
  const ir::Variable* find_variable(const std::string& name) const;

  ir::Expr check(const syntax::Node& node, ir::Sort expected) { return build(infer(node), expected); }
  /// Its arguments are patterns, so constructors stand for themselves even if they have equations.
  LeftSide left_side(const syntax::Node& left, const syntax::Node& right);

  struct Choice {
    std::size_t overload = 0;
    ExprList arguments;
  };
  /// Picks the parameter list that suits the arguments best.
  Choice choose(const std::string& name, const std::vector<std::vector<ir::Sort>>& overloads,
                std::span<const syntax::Node> arguments, const source::Span& span);

 private:
  /// One reading of an application.
  struct Reading {
    Overload overload;
    SymbolPtr symbol;
    int cost = 0;
  };

  // Upwards, in inference.cpp.
  Term infer(const syntax::Node& node);
  std::vector<Term> infer_all(std::span<const syntax::Node> nodes);
  void infer_name(Term& term);
  void infer_application(Term& term);
  void infer_enumeration(Term& term);
  void infer_binder(Term& term);
  void infer_where(Term& term);
  void infer_update(Term& term);
  Term infer_within(const std::vector<ir::Variable>& variables, const syntax::Node& body);
  std::vector<Reading> readings(const Term& term, ir::Sort context) const;
  void add_builtin_readings(const Term& term, ir::Sort context, std::vector<Reading>& into) const;
  [[noreturn]] void fail_application(const Term& term) const;
  [[noreturn]] void fail_unknown(const syntax::Node& name) const;

  // Downwards, in elaboration.cpp.
  ir::Expr build(const Term& term, ir::Sort expected);
  ir::Expr build_as(const Term& term, ir::Sort sort, ir::Sort expected);
  ExprList build_all(std::span<const Term> terms, const std::vector<ir::Sort>& sorts);
  ir::Expr build_update(const Term& term, ir::Sort sort);
  ir::Expr build_enumeration(const Term& term, ir::Sort sort);
  ir::Expr build_binder(const Term& term, ir::Sort sort);
  ir::Expr build_application(const Term& term, ir::Sort sort, ir::Sort expected);
  std::optional<LeftSide> named_application(const Term& term, ir::Sort sort, ir::Sort expected);
  Reading best_reading(const Term& term, ir::Sort expected) const;

  Symbols& symbols_;
  Scope scope_;
  bool in_pattern_ = false;
};

/// What it costs to convert the terms to these sorts, or nothing if one does not convert.
std::optional<int> argument_cost(std::span<const Term> terms, const std::vector<ir::Sort>& sorts);
/// The narrowest of the term's sorts that converts to `expected`, which may be null.
ir::Sort narrowest_sort(const Term& term, ir::Sort expected);
[[noreturn]] void fail_mismatch(const Term& term, ir::Sort expected);
/// For arguments that suit none of the overloads.
[[noreturn]] void fail_arguments(const std::string& name, const std::vector<std::vector<ir::Sort>>& overloads,
                                 std::span<const Term> arguments, const source::Span& span);
/// The text in backquotes, on one line and cut short if long.
std::string quoted(const source::Span& span);

}  // namespace railcheck::mcrl2
