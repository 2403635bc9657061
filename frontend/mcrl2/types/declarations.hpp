#pragma once

#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "frontend/ir/system.hpp"
#include "frontend/mcrl2/syntax/tree.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::mcrl2 {

struct Symbols;

/// The data variables in scope. A later one hides an earlier one of the same name.
using Scope = std::vector<ir::Variable>;

/// The sorts, functions and actions that a text has declared, and the type checker over them.
/// Copy it to add declarations that others must not see. Only `add` takes diagnostics: the rest throw
/// source::InputError.
class Declarations {
 public:
  /// Only what is built in. New sorts and functions go into `signature`.
  explicit Declarations(std::shared_ptr<ir::Signature> signature);
  Declarations(const Declarations& other);
  Declarations& operator=(const Declarations&) = delete;
  ~Declarations();

  /// Adds all but the processes, and gives each new function its body. `constants` has new values for constant maps.
  void add(const syntax::Specification& specification, source::Diagnostics& diagnostics,
           const std::map<std::string, std::string>& constants = {});
  ir::ActionId add_action(ir::ActionDeclaration action);
  /// By ActionId. Those of a model are the same as in its System, and any added later come after them.
  const std::vector<ir::ActionDeclaration>& actions() const;

  ir::Sort sort(const syntax::Node& sort) const;
  /// Fresh variables for a list of typed_names.
  std::vector<ir::Variable> variables(std::span<const syntax::Node> typed_names) const;
  /// The result has sort `expected`, or one that converts to it. Without `expected` it has its narrowest sort.
  ir::Expr data(const syntax::Node& term, const Scope& scope, ir::Sort expected = nullptr) const;
  /// Picks among the actions of this name by the sorts of the arguments.
  ir::ActionTerm action(const std::string& name, std::span<const syntax::Node> arguments, const Scope& scope,
                        const source::Span& span) const;

  /// For the rest of this front end.
  Symbols& symbols() const { return *symbols_; }

 private:
  std::unique_ptr<Symbols> symbols_;
};

}  // namespace railcheck::mcrl2
