#pragma once

#include <map>
#include <optional>
#include <vector>

#include "frontend/ir/signature.hpp"

namespace railcheck::mcrl2 {

/// A function sort whose values the equations take apart, as in `insert(k, update(j, v, f)) = ...`, where `update` has
/// equations only for a further argument. Such values must stay terms, so the sort is a structure with a constructor
/// for each map that gives one, and one for lambdas (Reynolds's defunctionalisation). It keeps its domain and element.
class TermSort {
 public:
  TermSort(ir::Signature& signature, ir::Sort function);

  ir::Sort sort() const { return sort_; }
  /// `applied` has the parameters of `maker` and then the domain. Ignored after `complete`.
  void add_maker(const ir::Function& maker, const ir::Function& applied);
  void complete();

  /// Null unless `maker` was added.
  ir::Expr term(const ir::Function& maker, std::vector<ir::Expr> arguments) const;
  ir::Expr lambda(std::vector<ir::Variable> parameters, const ir::Expr& body, const source::Span& span) const;
  const ir::Function& application() const { return *application_; }

 private:
  ir::Sort function_;
  ir::SortInfo* sort_;
  ir::Function* application_;
  std::map<const ir::Function*, std::uint32_t> constructor_of_;
  /// For each constructor after the first.
  std::vector<const ir::Function*> applied_;
};

}  // namespace railcheck::mcrl2
