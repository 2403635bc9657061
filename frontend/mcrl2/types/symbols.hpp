#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "frontend/mcrl2/types/builtins.hpp"
#include "frontend/mcrl2/types/declarations.hpp"
#include "frontend/mcrl2/types/term_sort.hpp"

namespace railcheck::mcrl2 {

using ExprList = std::vector<ir::Expr>;

struct FunctionSymbol {
  enum class Role { map, constructor, projection, recogniser, global, builtin };

  std::string name;
  ir::Sort sort = nullptr;
  source::Span span;
  Role role = Role::map;
  /// What it gives where no equation applies, from its first list of arguments. A map has none.
  std::function<ir::Expr(ExprList, const source::Span&)> primitive;
  /// If it has or may have equations: at k, the function of its first k lists of arguments together.
  std::vector<ir::Function*> definitions;
  /// Its definitions have their bodies.
  bool complete = false;

  std::size_t primitive_lists() const { return !sort->domain.empty() && role != Role::global ? 1 : 0; }
};
using SymbolPtr = std::shared_ptr<FunctionSymbol>;

/// What is behind Declarations.
struct Symbols {
  std::shared_ptr<ir::Signature> signature;
  std::map<std::string, ir::Sort> sorts;
  /// By their text without layout: mCRL2 takes structures that are written alike for one sort.
  std::map<std::string, ir::Sort> structures;
  std::map<std::string, std::vector<SymbolPtr>> functions;
  /// Built-ins that the text has given equations, by name and parameter sorts.
  std::map<std::pair<std::string, std::vector<ir::Sort>>, SymbolPtr> extended_builtins;
  std::vector<ir::ActionDeclaration> actions;
  std::map<std::string, std::vector<ir::ActionId>> action_ids;
  /// The names of the function sorts that are to be TermSorts, and those made so far.
  std::set<std::string> matched_sorts;
  std::map<std::string, std::shared_ptr<TermSort>> term_sorts;
  /// No declaration of a name has failed.
  bool sound = true;

  const std::vector<SymbolPtr>& overloads(const std::string& name) const;
  /// A map may be declared again. Any other clash of name and sort throws source::InputError.
  FunctionSymbol& add_function(FunctionSymbol symbol);
  /// Creates the `definitions`, without bodies.
  void prepare_definitions(FunctionSymbol& symbol) const;

  std::optional<ir::ActionId> find_action(const std::string& name, const std::vector<ir::Sort>& parameters) const;
  ir::ActionId add_action(ir::ActionDeclaration action);

  /// A built-in, with any equations that the text has added to it.
  ir::Expr builtin(const std::string& name, const Overload& overload, ExprList arguments,
                   const source::Span& span) const;

  ir::Sort function_sort(const std::vector<ir::Sort>& domain, ir::Sort result);
  /// Null for any other sort.
  TermSort* term_sort(ir::Sort sort) const;
  ir::Expr lambda(ir::Sort sort, std::vector<ir::Variable> parameters, const ir::Expr& body,
                  const source::Span& span) const;

  /// The symbol applied to any number of lists of arguments.
  ir::Expr apply_symbol(const FunctionSymbol& symbol, const std::vector<ExprList>& lists,
                        const source::Span& span) const;
  /// The same without its equations. Null for a map, unless this is a value of a TermSort.
  ir::Expr apply_primitive(const FunctionSymbol& symbol, const std::vector<ExprList>& lists,
                           const source::Span& span) const;
  ir::Expr apply_value(const ir::Expr& function, const ExprList& arguments, const source::Span& span) const;
};

ExprList flattened(const std::vector<ExprList>& lists);

std::vector<ir::Variable> fresh_parameters(const std::vector<ir::Sort>& sorts);
ExprList read_variables(std::span<const ir::Variable> variables);

template <class Map>
std::vector<std::string> names_in(const Map& map) {
  std::vector<std::string> names;
  names.reserve(map.size());
  for (const auto& entry : map) names.push_back(entry.first);
  return names;
}

/// Runs `work`, and reports its source::InputError instead of passing it on.
bool report_errors(source::Diagnostics& diagnostics, const std::function<void()>& work);

}  // namespace railcheck::mcrl2
