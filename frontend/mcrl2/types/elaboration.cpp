#include <algorithm>

#include "frontend/ir/number.hpp"
#include "frontend/mcrl2/types/conversion.hpp"
#include "frontend/mcrl2/types/terms.hpp"

namespace railcheck::mcrl2 {
namespace {

[[noreturn]] void fail_ambiguous(const source::Span& span, const std::string& one, const std::string& other) {
  throw source::InputError("type", span, quoted(span) + " is ambiguous: it fits both " + one + " and " + other);
}

ir::Value number_in(const syntax::Node& literal) {
  try {
    return ir::number::parse(literal.text);
  } catch (const source::InputError& error) {
    throw source::InputError(error.diagnostic().code, literal.span, error.what());
  }
}

ir::Expr builtin_as_value(Symbols& symbols, const syntax::Node& name, ir::Sort sort) {
  const std::optional<Overload> overload = builtin_overload(*symbols.signature, name.text, sort->domain, sort->element);
  if (!overload) throw source::InputError("type", name.span, quoted(name.span) + " cannot have sort " + sort->name);
  const std::vector<ir::Variable> parameters = fresh_parameters(sort->domain);
  const ir::Expr body = symbols.builtin(name.text, *overload, read_variables(parameters), name.span);
  return symbols.lambda(sort, parameters, body, name.span);
}

}  // namespace

ir::Sort narrowest_sort(const Term& term, ir::Sort expected) {
  ir::Sort best = nullptr;
  for (const ir::Sort sort : term.sorts) {
    if ((!expected || converts(sort, expected)) && (!best || converts(sort, best))) best = sort;
  }
  if (!best) fail_mismatch(term, expected);
  return best;
}

ir::Expr TermChecker::build(const Term& term, ir::Sort expected) {
  const ir::Sort sort = narrowest_sort(term, expected);
  ir::Expr expr = build_as(term, sort, expected);
  if (expected && !keeps_meaning(expr->sort, expected)) fail_mismatch(term, expected);
  return expr;
}

ExprList TermChecker::build_all(std::span<const Term> terms, const std::vector<ir::Sort>& sorts) {
  ExprList built;
  built.reserve(terms.size());
  for (std::size_t i = 0; i < terms.size(); ++i) built.push_back(build(terms[i], sorts[i]));
  return built;
}

ir::Expr TermChecker::build_as(const Term& term, ir::Sort sort, ir::Sort expected) {
  const syntax::Node& node = *term.node;
  const auto refined = [&] { return in_context(*symbols_.signature, sort, expected); };
  switch (node.kind) {
    case syntax::Kind::number:
      return ir::constant(number_in(node), sort);
    case syntax::Kind::name:
      if (term.head) return build_application(term, sort, expected);
      if (!term.variables.empty()) return ir::read_variable(term.variables[0]);
      return is_builtin(node.text) ? builtin_as_value(symbols_, node, refined()) : ir::boolean(node.text == "true");
    case syntax::Kind::list:
    case syntax::Kind::set:
    case syntax::Kind::bag:
      return build_enumeration(term, refined());
    case syntax::Kind::comprehension:
      return build_binder(term, sort);
    case syntax::Kind::binder:
    case syntax::Kind::where:
      return build_binder(term, refined());
    case syntax::Kind::update:
      return build_update(term, refined());
    default:
      return build_application(term, sort, expected);
  }
}

ir::Expr TermChecker::build_update(const Term& term, ir::Sort sort) {
  const source::Span& span = term.node->span;
  ExprList parts = build_all(term.parts, {sort, sort->domain[0], sort->element});
  if (!symbols_.term_sort(sort)) return ir::make(ir::Op::update, sort, std::move(parts), span);
  const std::vector<ir::Variable> parameter = fresh_parameters(sort->domain);
  const ExprList argument = read_variables(parameter);
  const ir::Expr result =
      ir::make(ir::Op::if_then_else, sort->element,
               {ir::equality(argument[0], parts[1]), parts[2], symbols_.apply_value(parts[0], argument, span)});
  return symbols_.lambda(sort, parameter, result, span);
}

ir::Expr TermChecker::build_enumeration(const Term& term, ir::Sort sort) {
  const syntax::Kind kind = term.node->kind;
  if (term.parts.empty() && kind == syntax::Kind::list) return ir::constant(ir::empty_list, sort);
  std::vector<ir::Sort> sorts(term.parts.size(), sort->element);
  for (std::size_t i = 1; kind == syntax::Kind::bag && i < sorts.size(); i += 2) sorts[i] = ir::nat_sort();
  const ir::Op op = kind == syntax::Kind::list  ? ir::Op::list_of
                    : kind == syntax::Kind::set ? ir::Op::set_of
                                                : ir::Op::bag_of;
  return ir::make(op, sort, build_all(term.parts, sorts), term.node->span);
}

ir::Expr TermChecker::build_binder(const Term& term, ir::Sort sort) {
  const syntax::Node& node = *term.node;
  const auto bind = [&](ir::Op op, const std::vector<ir::Sort>& sorts) {
    return ir::make_binder(op, sort, term.variables, build_all(term.parts, sorts), node.span);
  };
  if (node.kind == syntax::Kind::comprehension) {
    return bind(ir::Op::comprehension, {ir::is_bag_sort(sort) ? ir::nat_sort() : ir::bool_sort()});
  }
  if (node.text == "lambda")
    return symbols_.lambda(sort, term.variables, build(term.parts[0], sort->element), node.span);
  if (node.kind == syntax::Kind::binder) return bind(node.text == "forall" ? ir::Op::for_all : ir::Op::exists, {sort});
  std::vector<ir::Sort> sorts;
  sorts.reserve(term.parts.size());
  for (const ir::Variable& variable : term.variables) sorts.push_back(variable.sort);
  sorts.push_back(sort);
  return bind(ir::Op::let, sorts);
}

TermChecker::Reading TermChecker::best_reading(const Term& term, ir::Sort expected) const {
  std::vector<Reading> all = readings(term, expected);
  std::erase_if(all, [&](const Reading& reading) { return expected && !converts(reading.overload.result, expected); });
  if (all.empty()) fail_mismatch(term, expected);
  // The text's own function goes before a built-in of the same name.
  const auto rank = [&](const Reading& reading) {
    return std::tuple(reading.cost, !reading.symbol, expected ? conversion_cost(reading.overload.result, expected) : 0);
  };
  std::stable_sort(all.begin(), all.end(), [&](auto& left, auto& right) { return rank(left) < rank(right); });
  if (all.size() > 1 && rank(all[0]) == rank(all[1])) {
    const auto text = [](const Overload& use) { return sort_names(use.parameters) + " -> " + use.result->name; };
    fail_ambiguous(term.node->span, text(all[0].overload), text(all[1].overload));
  }
  return all.front();
}

/// Nothing if the term applies a value that has no name.
std::optional<LeftSide> TermChecker::named_application(const Term& term, ir::Sort sort, ir::Sort expected) {
  if (term.node->kind == syntax::Kind::name) {
    if (!term.head) return std::nullopt;
    if (!expected && term.sorts.size() > 1) fail_ambiguous(term.node->span, term.sorts[0]->name, term.sorts[1]->name);
    // Of a constant that has several number sorts, the one that needs no conversion.
    const bool exact = std::find(term.sorts.begin(), term.sorts.end(), expected) != term.sorts.end();
    const std::vector<SymbolPtr>& named = symbols_.overloads(*term.head);
    const auto has_sort = [&](const SymbolPtr& symbol) { return symbol->sort == (exact ? expected : sort); };
    const SymbolPtr& symbol = *std::find_if(named.begin(), named.end(), has_sort);
    return LeftSide{symbol, symbol->name, {}, {}, symbol->sort};
  }
  if (!term.head && term.node->kind != syntax::Kind::application) return std::nullopt;
  const Reading reading = best_reading(term, expected);
  const Overload& overload = reading.overload;
  if (term.head) {
    return LeftSide{
        reading.symbol, *term.head, overload, {build_all(term.parts, overload.parameters)}, overload.result};
  }
  const Term* innermost = &term;
  while (!innermost->head && innermost->node->kind == syntax::Kind::application) innermost = innermost->parts.data();
  if (!innermost->head) return std::nullopt;
  const ir::Sort function = symbols_.function_sort(overload.parameters, overload.result);
  std::optional<LeftSide> applied = named_application(term.parts[0], function, function);
  applied->lists.push_back(build_all(std::span(term.parts).subspan(1), overload.parameters));
  applied->sort = overload.result;
  return applied;
}

ir::Expr TermChecker::build_application(const Term& term, ir::Sort sort, ir::Sort expected) {
  const source::Span& span = term.node->span;
  const std::optional<LeftSide> applied = named_application(term, sort, expected);
  if (!applied) {
    const Overload overload = best_reading(term, expected).overload;
    const ir::Expr function = build(term.parts[0], symbols_.function_sort(overload.parameters, overload.result));
    return symbols_.apply_value(function, build_all(std::span(term.parts).subspan(1), overload.parameters), span);
  }
  if (const SymbolPtr& symbol = applied->symbol) {
    const ir::Expr literal = in_pattern_ ? symbols_.apply_primitive(*symbol, applied->lists, span) : nullptr;
    return literal ? literal : symbols_.apply_symbol(*symbol, applied->lists, span);
  }
  ir::Expr result = symbols_.builtin(applied->name, applied->overload, applied->lists[0], span);
  for (const ExprList& list : std::span(applied->lists).subspan(1)) result = symbols_.apply_value(result, list, span);
  return result;
}

LeftSide TermChecker::left_side(const syntax::Node& left, const syntax::Node& right) {
  const Term term = infer(left);
  ir::Sort expected = nullptr;
  if (term.sorts.size() > 1) {
    const Term value = infer(right);
    std::vector<ir::Sort> suitable = term.sorts;
    std::erase_if(suitable, [&](ir::Sort sort) { return !argument_cost({&value, 1}, {sort}); });
    if (suitable.size() == 1) expected = suitable.front();
  }
  in_pattern_ = true;
  std::optional<LeftSide> side = named_application(term, narrowest_sort(term, expected), expected);
  in_pattern_ = false;
  if (!side) throw source::InputError("type", left.span, "the left side of an equation must start with a function");
  return std::move(*side);
}

TermChecker::Choice TermChecker::choose(const std::string& name, const std::vector<std::vector<ir::Sort>>& overloads,
                                        std::span<const syntax::Node> arguments, const source::Span& span) {
  const std::vector<Term> terms = infer_all(arguments);
  std::vector<std::pair<int, std::size_t>> ranked;
  for (std::size_t i = 0; i < overloads.size(); ++i) {
    if (const std::optional<int> cost = argument_cost(terms, overloads[i])) ranked.emplace_back(*cost, i);
  }
  if (ranked.empty()) fail_arguments(name, overloads, terms, span);
  std::sort(ranked.begin(), ranked.end());
  const std::vector<ir::Sort>& best = overloads[ranked[0].second];
  if (ranked.size() > 1 && ranked[0].first == ranked[1].first) {
    fail_ambiguous(span, sort_names(best), sort_names(overloads[ranked[1].second]));
  }
  return {ranked[0].second, build_all(terms, best)};
}

}  // namespace railcheck::mcrl2
