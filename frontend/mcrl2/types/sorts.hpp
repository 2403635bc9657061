#pragma once

#include <deque>
#include <map>
#include <set>

#include "frontend/mcrl2/types/symbols.hpp"

namespace railcheck::mcrl2 {

/// Turns sort expressions into sorts, and declares the constructors, projections and recognisers of their structures.
class SortResolver {
 public:
  explicit SortResolver(Symbols& symbols) : symbols_(symbols) {}

  /// The `sort` sections, which may refer to each other in any order.
  void declare(const syntax::Specification& specification, source::Diagnostics& diagnostics);
  ir::Sort resolve(const syntax::Node& sort);
  /// The sorts of a product, or the one sort.
  std::vector<ir::Sort> resolve_product(const syntax::Node& sorts);

  /// Whether this resolver made the sort, so that it may still get constructors.
  bool is_open(ir::Sort sort) const { return open_.contains(sort); }
  void add_constructor(const syntax::Node& name, ir::Sort sort);
  /// Throws for a sort whose every constructor needs a value of that sort.
  void check_inhabited() const;

 private:
  struct OpenSort {
    ir::SortInfo* info;
    source::Span span;
  };

  void check_new_name(const syntax::Node& name) const;
  ir::SortInfo& add_sort(const std::string& name, const source::Span& span);
  ir::Sort outline(const syntax::Node& sort);
  std::vector<ir::Sort> outline_product(const syntax::Node& sorts);
  ir::Sort named(const syntax::Node& name);
  ir::Sort structure(const syntax::Node& sort, const std::string& name);
  void fill_structures();
  void fill_structure(ir::SortInfo& info, const syntax::Node& sort);
  void add_constructor(ir::SortInfo& info, ir::Constructor constructor, const source::Span& span);

  Symbols& symbols_;
  std::map<std::string, const syntax::Node*> aliases_;
  std::set<std::string> resolving_;
  std::map<ir::Sort, OpenSort> open_;
  /// A structure's fields wait until all aliases have a sort, because they may refer to them.
  std::deque<std::pair<ir::SortInfo*, const syntax::Node*>> unfilled_;
};

/// Fresh variables for a list of typed_names.
std::vector<ir::Variable> declare_variables(Symbols& symbols, std::span<const syntax::Node> typed_names);

}  // namespace railcheck::mcrl2
