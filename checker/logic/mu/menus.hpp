#pragma once

#include <boost/container_hash/hash.hpp>
#include <unordered_map>

#include "checker/logic/mu/terms.hpp"
#include "checker/search/graph.hpp"

namespace railcheck::logic::mu {

using MenuId = std::uint32_t;

/// A state's menu is the set of its transitions' labels that a local step could match. Many states have one menu, and a
/// local term has the same value in all of them. Unexplored states have a menu of their own.
class Menus {
 public:
  /// The graph must outlive this.
  Menus(const Terms& terms, const search::Graph& graph);

  MenuId of(ir::StateId state);

 private:
  using Labels = std::vector<ir::LabelId>;

  const search::Graph& graph_;
  std::vector<bool> label_matters_;
  std::vector<MenuId> known_;
  std::unordered_map<Labels, MenuId, boost::hash<Labels>> ids_;
};

}  // namespace railcheck::logic::mu
