#include "frontend/mcrl2/types/definitions.hpp"

#include <algorithm>
#include <deque>

#include "frontend/mcrl2/syntax/parse.hpp"
#include "frontend/mcrl2/types/conversion.hpp"
#include "frontend/mcrl2/types/equation.hpp"
#include "frontend/mcrl2/types/patterns.hpp"
#include "frontend/mcrl2/types/sorts.hpp"

namespace railcheck::mcrl2 {
namespace {

/// Equations can give a built-in a meaning only where mCRL2 leaves it open.
bool is_extensible(const LeftSide& left) {
  const std::string& name = left.name;
  if (name == "==" || name == "<" || name == "<=") return left.overload.parameters[0]->kind == ir::SortKind::structure;
  return name == "head" || name == "tail" || name == "rhead" || name == "rtail" || name == ".";
}

std::vector<ExprList> argument_lists(const FunctionSymbol& symbol, std::size_t depth) {
  const ExprList all = read_variables(symbol.definitions[depth]->parameters);
  std::vector<ExprList> lists;
  for (std::size_t i = 0; i < depth; ++i) {
    const auto start = [&](std::size_t list) {
      return all.begin() + static_cast<std::ptrdiff_t>(symbol.definitions[list]->parameters.size());
    };
    lists.emplace_back(start(i), start(i + 1));
  }
  return lists;
}

void collect_matched_sorts(const ir::Expr& pattern, std::set<std::string>& names) {
  if (pattern->free_variables.empty()) return;
  if (pattern->op == ir::Op::call && is_function_sort(pattern->sort)) names.insert(pattern->sort->name);
  for (const ir::Expr& part : pattern->operands) collect_matched_sorts(part, names);
}

class Definer {
 public:
  Definer(Symbols& symbols, source::Diagnostics& diagnostics) : symbols_(symbols), diagnostics_(diagnostics) {}

  /// Left sides come first, because they settle which constructors and built-ins have equations.
  void read_left_sides(const syntax::Node& section) {
    Scope& variables = scopes_.emplace_back();
    if (!report_errors(diagnostics_, [&] { variables = declare_variables(symbols_, section[0].children); })) return;
    for (const syntax::Node& node : std::span(section.children).subspan(1)) {
      report_errors(diagnostics_, [&] {
        const std::size_t right = node.children.size() - 1;
        add({&node, &variables, TermChecker(symbols_, variables).left_side(node[right - 1], node[right])});
      });
    }
  }

  std::set<std::string> matched_function_sorts() const {
    std::set<std::string> names;
    for (const Equation& equation : equations_) {
      for (const ir::Expr& pattern : equation.patterns()) collect_matched_sorts(pattern, names);
    }
    return names;
  }

  void read_right_sides() {
    for (Equation& equation : equations_) {
      report_errors(diagnostics_, [&] { read_right_side(equation); });
    }
  }

  void override_constant(const std::string& name, const std::string& text) {
    const source::FilePtr file = source::make_file("-D " + name, text);
    source::Span input{file, 0, static_cast<std::uint32_t>(text.size())};
    const SymbolPtr symbol = find_constant(name, input);
    const syntax::Node value = syntax::parse_data(input);
    syntax::expect_end(input);
    Equation equation{.left = {symbol, name, {}, {}, symbol->sort}};
    equation.right = TermChecker(symbols_, {}).check(value, symbol->sort);
    by_symbol_[symbol.get()] = {&equations_.emplace_back(std::move(equation))};
  }

  void write_bodies() {
    for (const auto& named : symbols_.functions) {
      for (const SymbolPtr& symbol : named.second) write_bodies(*symbol);
    }
    for (const auto& extended : symbols_.extended_builtins) write_bodies(*extended.second);
    for (const auto& terms : symbols_.term_sorts) terms.second->complete();
  }

 private:
  void add(Equation equation) {
    LeftSide& left = equation.left;
    if (!left.symbol && !is_extensible(left)) {
      // Laws of `if` are a common aid to mCRL2's symbolic tools, and say nothing new about values.
      if (left.name == "if") return;
      return diagnostics_.warning("ignored-equation", equation.node->span,
                                  "`" + left.name + "` is built in, so this equation is not used");
    }
    if (!left.symbol) left.symbol = extended_builtin(left);
    if (left.symbol->complete || left.symbol->role == FunctionSymbol::Role::global) {
      throw source::InputError("type", equation.node->span, "`" + left.name + "` cannot be given equations here");
    }
    symbols_.prepare_definitions(*left.symbol);
    const Equation& added = equations_.emplace_back(std::move(equation));
    by_symbol_[added.left.symbol.get()].push_back(&added);
  }

  SymbolPtr extended_builtin(const LeftSide& left) {
    const Overload& overload = left.overload;
    SymbolPtr& symbol = symbols_.extended_builtins[{left.name, overload.parameters}];
    if (!symbol) {
      symbol = std::make_shared<FunctionSymbol>(
          FunctionSymbol{left.name,
                         symbols_.signature->function_sort(overload.parameters, overload.result),
                         {},
                         FunctionSymbol::Role::builtin,
                         [name = left.name, result = overload.result](ExprList operands, auto& span) {
                           return apply_builtin(name, result, std::move(operands), span);
                         }});
    }
    return symbol;
  }

  void read_right_side(Equation& equation) {
    const syntax::Node& node = *equation.node;
    TermChecker checker(symbols_, *equation.variables);
    if (node.children.size() == 3) equation.condition = checker.check(node[0], ir::bool_sort());
    equation.right = checker.check(node.children.back(), equation.left.sort);
    const ExprList patterns = equation.patterns();
    for (const ir::Expr& side : {equation.condition, equation.right}) {
      for (const std::uint32_t id : side->free_variables) {
        if (std::any_of(patterns.begin(), patterns.end(), [&](auto& pattern) { return ir::mentions(pattern, id); }))
          continue;
        const auto variable = std::find_if(equation.variables->begin(), equation.variables->end(),
                                           [&](const ir::Variable& declared) { return declared.id == id; });
        diagnostics_.warning(
            "ignored-equation", node.span,
            "this equation is not used: the variable `" + variable->name + "` does not occur on its left");
        std::erase(by_symbol_[equation.left.symbol.get()], &equation);
        return;
      }
    }
  }

  SymbolPtr find_constant(const std::string& name, const source::Span& span) const {
    std::vector<std::string> constants;
    std::vector<SymbolPtr> found;
    for (const auto& [declared, overloads] : symbols_.functions) {
      for (const SymbolPtr& symbol : overloads) {
        if (symbol->role != FunctionSymbol::Role::map || is_function_sort(symbol->sort)) continue;
        constants.push_back(declared);
        if (declared == name) found.push_back(symbol);
      }
    }
    if (found.size() == 1) return found.front();
    throw source::InputError(
        "unknown-constant", span,
        found.empty() ? "the model has no constant `map " + name + "`" + source::did_you_mean(name, constants)
                      : "the model has several constants named `" + name + "`");
  }

  void write_bodies(FunctionSymbol& symbol) {
    if (std::exchange(symbol.complete, true)) return;
    for (std::size_t depth = 0; depth < symbol.definitions.size(); ++depth) {
      symbol.definitions[depth]->body = body(symbol, depth);
    }
  }

  ir::Expr body(const FunctionSymbol& symbol, std::size_t depth) {
    const std::vector<const Equation*>& equations = by_symbol_[&symbol];
    const auto any_with = [&](const auto& accepts) {
      return std::any_of(equations.begin(), equations.end(),
                         [&](auto* one) { return accepts(one->left.lists.size()); });
    };
    std::vector<ExprList> lists = argument_lists(symbol, depth);
    if (!equations.empty() && !any_with([&](std::size_t given) { return given >= depth; })) {
      const ExprList last = lists.back();
      lists.pop_back();
      return symbols_.apply_value(symbols_.apply_symbol(symbol, lists, symbol.span), last, symbol.span);
    }
    const bool deeper = any_with([&](std::size_t given) { return given > depth; });
    ir::Expr tree = decision_tree(clauses(symbol, lists), where_none_applies(symbol, lists, deeper));
    if (symbol.name != "==" || depth != 1) return tree;
    return ir::disjunction({ir::equality(lists[0][0], lists[0][1]), tree});
  }

  ir::Expr where_none_applies(const FunctionSymbol& symbol, std::vector<ExprList> lists, bool deeper) const {
    const ir::Function& function = *symbol.definitions[lists.size()];
    if (ir::Expr term = symbol.primitive ? nullptr : symbols_.apply_primitive(symbol, lists, {})) return term;
    if (is_function_sort(function.result) && (deeper || lists.empty())) {
      const std::vector<ir::Variable> further = fresh_parameters(function.result->domain);
      lists.push_back(read_variables(further));
      return symbols_.lambda(function.result, further, symbols_.apply_symbol(symbol, lists, symbol.span), symbol.span);
    }
    if (symbol.primitive) return symbols_.apply_primitive(symbol, lists, symbol.span);
    return ir::make({.op = ir::Op::undefined,
                     .sort = function.result,
                     .operands = read_variables(function.parameters),
                     .name = symbol.name,
                     .span = symbol.span});
  }

  std::vector<Clause> clauses(const FunctionSymbol& symbol, const std::vector<ExprList>& lists) {
    const ExprList subjects = read_variables(symbol.definitions[lists.size()]->parameters);
    std::vector<std::pair<Clause, const Equation*>> found;
    for (std::size_t given = 0; given <= lists.size(); ++given) {
      std::vector<const Equation*> equations = by_symbol_[&symbol];
      std::erase_if(equations, [&](const Equation* equation) { return equation->left.lists.size() != given; });
      order_as_rewriter(equations);
      for (const Equation* equation : equations) {
        std::optional<Clause> clause = match(equation->patterns(), subjects, equation->condition, equation->right);
        if (!clause) {
          warn_unmatchable(*equation);
          continue;
        }
        for (const ExprList& list : std::span(lists).subspan(given))
          clause->result = symbols_.apply_value(clause->result, list, {});
        found.emplace_back(std::move(*clause), equation);
      }
    }
    std::stable_partition(found.begin(), found.end(), [](const auto& entry) { return !entry.first.computed; });
    return reachable_clauses(std::move(found));
  }

  void warn_unmatchable(const Equation& equation) {
    const ExprList patterns = equation.patterns();
    if (std::any_of(patterns.begin(), patterns.end(), [](auto& one) { return one->op == ir::Op::if_then_else; }))
      return;
    diagnostics_.warning("ignored-equation", equation.node->span,
                         "this equation never applies: only constructors and variables can be matched");
  }

  std::vector<Clause> reachable_clauses(std::vector<std::pair<Clause, const Equation*>>&& ordered) {
    std::vector<Clause> reachable;
    const Equation* covering = nullptr;
    for (auto& [clause, equation] : ordered) {
      if (covering) {
        diagnostics_.warning("ignored-equation", equation->node->span,
                             "this equation never applies: mCRL2 first tries the one on line " +
                                 std::to_string(covering->node->span.position().line) +
                                 ", which covers every case; give that one a condition");
        continue;
      }
      if (clause.always_applies()) covering = equation;
      reachable.push_back(std::move(clause));
    }
    return reachable;
  }

  Symbols& symbols_;
  source::Diagnostics& diagnostics_;
  std::deque<Scope> scopes_;
  std::deque<Equation> equations_;
  std::map<const FunctionSymbol*, std::vector<const Equation*>> by_symbol_;
};

}  // namespace

std::set<std::string> define_functions(Symbols& symbols, const syntax::Specification& specification,
                                       const std::map<std::string, std::string>& constants,
                                       source::Diagnostics& diagnostics) {
  source::Diagnostics own;
  Definer definer(symbols, own);
  for (const syntax::Node& declaration : specification) {
    if (declaration.kind == syntax::Kind::equation_section) definer.read_left_sides(declaration);
  }
  definer.read_right_sides();
  for (const auto& constant : constants) {
    report_errors(own, [&] { definer.override_constant(constant.first, constant.second); });
  }
  if (!own.has_errors()) definer.write_bodies();
  for (const source::Diagnostic& diagnostic : own.all()) diagnostics.add(diagnostic);
  return definer.matched_function_sorts();
}

}  // namespace railcheck::mcrl2
