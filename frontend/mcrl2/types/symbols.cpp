#include "frontend/mcrl2/types/symbols.hpp"

#include "frontend/mcrl2/types/conversion.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2 {

const std::vector<SymbolPtr>& Symbols::overloads(const std::string& name) const {
  static const std::vector<SymbolPtr> none;
  const auto found = functions.find(name);
  return found == functions.end() ? none : found->second;
}

FunctionSymbol& Symbols::add_function(FunctionSymbol symbol) {
  std::vector<SymbolPtr>& named = functions[symbol.name];
  for (const SymbolPtr& other : named) {
    if (other->sort != symbol.sort) continue;
    if (other->role == FunctionSymbol::Role::map && symbol.role == other->role) return *other;
    throw source::InputError("duplicate-declaration", symbol.span,
                             "`" + symbol.name + ": " + symbol.sort->name + "` is already declared on line " +
                                 std::to_string(other->span.position().line));
  }
  return *named.emplace_back(std::make_shared<FunctionSymbol>(std::move(symbol)));
}

void Symbols::prepare_definitions(FunctionSymbol& symbol) const {
  if (!symbol.definitions.empty()) return;
  std::vector<ir::Sort> domain;
  for (ir::Sort sort = symbol.sort;; sort = sort->element) {
    symbol.definitions.push_back(
        &signature->add_function({symbol.name, fresh_parameters(domain), sort, nullptr, symbol.span}));
    if (!is_function_sort(sort)) break;
    domain.insert(domain.end(), sort->domain.begin(), sort->domain.end());
  }
  for (std::size_t i = 0; i + 1 < symbol.definitions.size() && !symbol.primitive; ++i) {
    if (TermSort* terms = term_sort(symbol.definitions[i]->result))
      terms->add_maker(*symbol.definitions[i], *symbol.definitions[i + 1]);
  }
}

std::optional<ir::ActionId> Symbols::find_action(const std::string& name,
                                                 const std::vector<ir::Sort>& parameters) const {
  const auto named = action_ids.find(name);
  if (named == action_ids.end()) return std::nullopt;
  for (const ir::ActionId id : named->second) {
    if (actions[id].parameters == parameters) return id;
  }
  return std::nullopt;
}

ir::ActionId Symbols::add_action(ir::ActionDeclaration action) {
  const auto id = static_cast<ir::ActionId>(actions.size());
  action_ids[action.name].push_back(id);
  actions.push_back(std::move(action));
  return id;
}

ir::Expr Symbols::builtin(const std::string& name, const Overload& overload, ExprList arguments,
                          const source::Span& span) const {
  if (!extended_builtins.empty()) {
    if (name == "!=") return ir::negation(builtin("==", overload, std::move(arguments), span));
    if (name == ">" || name == ">=")
      return builtin(name == ">" ? "<" : "<=", overload, {arguments[1], arguments[0]}, span);
    const auto extended = extended_builtins.find({name, overload.parameters});
    if (extended != extended_builtins.end()) return apply_symbol(*extended->second, {arguments}, span);
  }
  return apply_builtin(name, overload.result, std::move(arguments), span);
}

ir::Expr Symbols::apply_symbol(const FunctionSymbol& symbol, const std::vector<ExprList>& lists,
                               const source::Span& span) const {
  if (symbol.definitions.empty()) return apply_primitive(symbol, lists, span);
  return ir::call(*symbol.definitions[lists.size()], flattened(lists), span);
}

ir::Expr Symbols::apply_primitive(const FunctionSymbol& symbol, const std::vector<ExprList>& lists,
                                  const source::Span& span) const {
  if (!symbol.primitive) {
    const ir::Function& maker = *symbol.definitions[lists.size()];
    const TermSort* terms = term_sort(maker.result);
    return terms ? terms->term(maker, flattened(lists)) : nullptr;
  }
  const std::size_t taken = symbol.primitive_lists();
  if (lists.size() < taken) {
    const std::vector<ir::Variable> parameters = fresh_parameters(symbol.sort->domain);
    return ir::make_binder(ir::Op::lambda, symbol.sort, parameters,
                           {symbol.primitive(read_variables(parameters), span)}, span);
  }
  ir::Expr result = symbol.primitive(taken == 0 ? ExprList{} : lists.front(), span);
  for (std::size_t i = taken; i < lists.size(); ++i) result = apply_value(result, lists[i], span);
  return result;
}

ir::Expr Symbols::apply_value(const ir::Expr& function, const ExprList& arguments, const source::Span& span) const {
  ExprList operands{function};
  operands.insert(operands.end(), arguments.begin(), arguments.end());
  if (const TermSort* terms = term_sort(function->sort))
    return ir::call(terms->application(), std::move(operands), span);
  return ir::make(ir::Op::apply, function->sort->element, std::move(operands), span);
}

ir::Sort Symbols::function_sort(const std::vector<ir::Sort>& domain, ir::Sort result) {
  const ir::Sort plain = signature->function_sort(domain, result);
  if (!matched_sorts.contains(plain->name)) return plain;
  std::shared_ptr<TermSort>& terms = term_sorts[plain->name];
  if (!terms) terms = std::make_shared<TermSort>(*signature, plain);
  return terms->sort();
}

TermSort* Symbols::term_sort(ir::Sort sort) const {
  return sort->kind == ir::SortKind::structure && is_function_sort(sort) ? term_sorts.at(sort->name).get() : nullptr;
}

ir::Expr Symbols::lambda(ir::Sort sort, std::vector<ir::Variable> parameters, const ir::Expr& body,
                         const source::Span& span) const {
  if (const TermSort* terms = term_sort(sort)) return terms->lambda(std::move(parameters), body, span);
  return ir::make_binder(ir::Op::lambda, sort, std::move(parameters), {body}, span);
}

ExprList flattened(const std::vector<ExprList>& lists) {
  ExprList all;
  for (const ExprList& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

std::vector<ir::Variable> fresh_parameters(const std::vector<ir::Sort>& sorts) {
  std::vector<ir::Variable> parameters;
  parameters.reserve(sorts.size());
  for (const ir::Sort sort : sorts) {
    parameters.push_back(ir::fresh_variable("x" + std::to_string(parameters.size() + 1), sort));
  }
  return parameters;
}

ExprList read_variables(std::span<const ir::Variable> variables) {
  ExprList reads;
  for (const ir::Variable& variable : variables) reads.push_back(ir::read_variable(variable));
  return reads;
}

bool report_errors(source::Diagnostics& diagnostics, const std::function<void()>& work) {
  source::stop_point();
  try {
    work();
    return true;
  } catch (const source::InputError& error) {
    diagnostics.add(error.diagnostic());
    return false;
  }
}

}  // namespace railcheck::mcrl2
