#include <set>

#include "frontend/fsp/lower.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::fsp {
namespace {

/// A component with more edges than this lists no offers: they would take more memory than its rules.
constexpr std::size_t max_described_edges = 200'000;

bool is_small(const Leaf& leaf) {
  std::size_t offers = 0;
  for (const Machine::State& state : leaf.machine->states) {
    for (const Machine::Edge& edge : state.edges) offers += edge.site ? leaf.aliases[edge.action].size() : 0;
  }
  return offers <= max_described_edges;
}

std::string shown(const Leaf::Alias& alias) { return alias.label.empty() ? "tau" : alias.label; }

std::vector<ir::Offer> offers_of(const Leaf& leaf, const Machine::State& state) {
  std::vector<ir::Offer> offers;
  std::set<std::string_view> seen;
  for (const Machine::Edge& edge : state.edges) {
    if (!edge.site) continue;
    for (const Leaf::Alias& alias : leaf.aliases[edge.action]) {
      if (seen.insert(alias.label).second) offers.push_back({shown(alias), nullptr, edge.site->span, {}});
    }
  }
  return offers;
}

/// The action as the composition knows it, if that is one name.
std::string summand_action(const Leaf& leaf, LocalAction action) {
  const std::vector<Leaf::Alias>& aliases = leaf.aliases[action];
  return aliases.size() == 1 ? shown(aliases[0]) : leaf.machine->actions[action].label;
}

}  // namespace

void describe(Network& network, ir::System& system) {
  for (ir::ComponentId id = 0; id < network.leaves().size(); ++id) {
    const Leaf& leaf = network.leaves()[id];
    const Machine& machine = *leaf.machine;
    ir::Component component{
        system.slots[id].name, machine.definition->name().span, leaf.stepper.slot(), {}, machine.is_property};
    const bool with_offers = is_small(leaf);
    for (const Machine::State& state : machine.states) {
      source::stop_point();
      const bool is_end = machine.end == component.locations.size();
      component.locations.push_back(
          {state.name, state.site->span, {}, with_offers ? offers_of(leaf, state) : std::vector<ir::Offer>{}, is_end});
    }
    system.components.push_back(std::move(component));
    for (const Stepper::Origin& origin : leaf.stepper.origins()) {
      system.summands.push_back({id, summand_action(leaf, origin.action), origin.site->span,
                                 origin.shares_a_rule ? leaf.stepper.is_among(origin.sources) : nullptr});
    }
  }
}

}  // namespace railcheck::fsp
