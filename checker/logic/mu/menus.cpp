#include "checker/logic/mu/menus.hpp"

#include <algorithm>

#include "checker/logic/mu/actions.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::logic::mu {
namespace {

constexpr MenuId unexplored_menu = 0;
constexpr MenuId no_menu_yet = UINT32_MAX;

}  // namespace

Menus::Menus(const Terms& terms, const search::Graph& graph) : graph_(graph), known_(graph.expanded, no_menu_yet) {
  for (const ir::Label& label : graph.lts.labels) {
    source::stop_point();
    label_matters_.push_back(std::ranges::any_of(terms.terms, [&](const Term& term) {
      return term.kind == Term::Kind::step && term.is_local && !ir::is_constant(match(*term.action, label), 0);
    }));
  }
}

MenuId Menus::of(ir::StateId state) {
  if (state >= graph_.expanded) return unexplored_menu;
  if (known_[state] != no_menu_yet) return known_[state];
  const ir::Lts& lts = graph_.lts;
  Labels labels;
  for (ir::EdgeId edge = lts.first_edge[state]; edge < lts.first_edge[state + 1]; ++edge) {
    if (label_matters_[lts.edge_label[edge]]) labels.push_back(lts.edge_label[edge]);
  }
  std::ranges::sort(labels);
  labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
  const auto next = static_cast<MenuId>(unexplored_menu + 1 + ids_.size());
  return known_[state] = ids_.try_emplace(std::move(labels), next).first->second;
}

}  // namespace railcheck::logic::mu
