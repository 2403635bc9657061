#include "frontend/mcrl2/process/component.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "frontend/ir/evaluate.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2 {
namespace {

/// The variables whose values can reach a guard, an action or an invariant.
std::unordered_set<std::uint32_t> live_variables(const Automaton& automaton) {
  std::unordered_map<std::uint32_t, ExprList> sources;
  ExprList needed;
  for (const Place& place : automaton.places) {
    for (const Edge& edge : place.edges) {
      needed.insert(needed.end(), edge.move.guard.begin(), edge.move.guard.end());
      for (const auto* actions : {&edge.move.actions, &edge.move.hidden}) {
        for (const ir::ActionTerm& action : *actions)
          needed.insert(needed.end(), action.arguments.begin(), action.arguments.end());
      }
      for (const auto& watched : edge.target.watched) needed.push_back(watched.second);
      const std::vector<ir::Variable>& targets = automaton.places[edge.target.place].variables;
      for (std::size_t i = 0; i < targets.size(); ++i) sources[targets[i].id].push_back(edge.target.values[i]);
    }
  }
  std::unordered_set<std::uint32_t> live;
  while (!needed.empty()) {
    const ir::Expr expr = std::move(needed.back());
    needed.pop_back();
    for (const std::uint32_t id : expr->free_variables) {
      if (live.insert(id).second) needed.insert(needed.end(), sources[id].begin(), sources[id].end());
    }
  }
  return live;
}

/// For each place, by the index of a variable: the watch that has its value however the place is reached.
std::vector<std::map<std::size_t, std::size_t>> watched_variables(const Automaton& automaton) {
  std::vector<std::map<std::size_t, std::size_t>> by_place(automaton.places.size());
  std::vector<bool> is_reached(automaton.places.size());
  const auto note = [&](const Arrival& arrival) {
    const std::vector<ir::Variable>& variables = automaton.places[arrival.place].variables;
    std::map<std::size_t, std::size_t>& watch_of = by_place[arrival.place];
    for (std::size_t i = 0; i < variables.size() && !is_reached[arrival.place]; ++i) {
      for (const auto& watched : arrival.watched) {
        const Watch& watch = automaton.watches[watched.first];
        if (watch.name == variables[i].name && watch.sort == variables[i].sort) watch_of[i] = watched.first;
      }
    }
    is_reached[arrival.place] = true;
    std::erase_if(watch_of, [&](const auto& pair) {
      const auto watched = arrival.watched.find(pair.second);
      return watched == arrival.watched.end() || !ir::same_structure(watched->second, arrival.values[pair.first]);
    });
  };
  note(automaton.start);
  for (const Place& place : automaton.places) {
    for (const Edge& edge : place.edges) note(edge.target);
  }
  return by_place;
}

/// The action or call that a process starts with in the text.
const Process& first_in(const Process& process) {
  return process.operands.empty() ? process : first_in(*process.operands[0]);
}

bool starts_its_equation(const Process& process) {
  const Process* start = process.owner->body;
  while (start != &process && start->kind == Process::Kind::sequence) start = start->operands[0];
  return start == &process;
}

std::string describe_position(const Process& next) {
  const Process& first = next.kind == Process::Kind::sequence ? *next.operands[0] : next;
  return first.kind == Process::Kind::action ? " before " + brief_text(first.span)
                                             : " on line " + std::to_string(next.span.position().line);
}

class ComponentBuilder {
 public:
  ComponentBuilder(const Instance& instance, const Automaton& automaton, ir::System& system)
      : instance_(instance),
        automaton_(automaton),
        system_(system),
        id_(static_cast<ir::ComponentId>(system.components.size())) {}

  ComponentParts build() {
    add_control_slot();
    add_watch_slots();
    add_variable_slots();
    add_summands();
    const Process& start = *instance_.start.process;
    ir::Component component{instance_.name, start.callee ? start.callee->span : start.span, control_, {}};
    parts_.ended = ir::boolean(false);
    for (std::size_t i = 0; i < automaton_.places.size(); ++i) {
      source::stop_point();
      const Place& place = automaton_.places[i];
      component.locations.push_back(location(i));
      for (const Edge& edge : place.edges) add_edge(i, edge, component.locations.back());
      if (!place.next) parts_.ended = at_place(i);
    }
    system_.components.push_back(std::move(component));
    return std::move(parts_);
  }

 private:
  struct PlaceSlots {
    /// By slot: the index of the variable that it holds here.
    std::map<ir::SlotId, std::size_t> holds;
    ir::Substitution reads;
  };

  ir::SlotId add_slot(const std::string& name, ir::Sort sort, ir::Value initial) {
    system_.slots.push_back({instance_.name + "." + name, sort, initial, id_, std::nullopt});
    return static_cast<ir::SlotId>(system_.slots.size() - 1);
  }

  ir::Expr read(ir::SlotId slot) const { return ir::read_slot(slot, system_.slots[slot].sort); }
  static ir::Expr place_number(std::size_t place) {
    return ir::constant(static_cast<ir::Value>(place), ir::nat_sort());
  }
  bool has_control() const { return automaton_.places.size() > 1; }
  ir::Expr at_place(std::size_t place) const {
    return has_control() ? ir::equality(control_, place_number(place)) : ir::boolean(true);
  }

  void add_control_slot() {
    control_ = has_control() ? read(add_slot("control", ir::nat_sort(), 0)) : place_number(0);
    if (has_control()) system_.slots.back().size = static_cast<std::uint32_t>(automaton_.places.size());
  }

  /// Places share a slot where name and sort agree, so that passing a parameter on changes nothing. A variable that an
  /// invariant watches is read from the watch's slot, so that states do not hold it twice.
  void add_variable_slots() {
    const std::unordered_set<std::uint32_t> live = live_variables(automaton_);
    const auto watched = watched_variables(automaton_);
    std::map<std::pair<std::string, ir::Sort>, std::vector<ir::SlotId>> shared;
    for (const Place& place : automaton_.places) {
      const std::map<std::size_t, std::size_t>& watch_of = watched[slots_.size()];
      const bool initial = slots_.empty();
      PlaceSlots& slots = slots_.emplace_back();
      for (std::size_t i = 0; i < place.variables.size(); ++i) {
        const ir::Variable& variable = place.variables[i];
        if (!live.contains(variable.id)) continue;
        if (const auto watch = watch_of.find(i); watch != watch_of.end()) {
          slots.reads.variables[variable.id] = parts_.parameters[watch->second].value;
          continue;
        }
        std::vector<ir::SlotId>& named = shared[{variable.name, variable.sort}];
        auto slot =
            std::find_if(named.begin(), named.end(), [&](ir::SlotId taken) { return !slots.holds.contains(taken); });
        if (slot == named.end()) {
          const ir::Value value = initial ? ir::evaluate(automaton_.start.values[i]) : ir::default_value(variable.sort);
          slot = named.insert(slot, add_slot(variable.name, variable.sort, value));
        }
        slots.holds[*slot] = i;
        slots.reads.variables[variable.id] = read(*slot);
      }
    }
  }

  void add_watch_slots() {
    for (const Watch& watch : automaton_.watches) {
      const auto initial = automaton_.start.watched.find(parts_.parameters.size());
      const bool known = initial != automaton_.start.watched.end();
      const ir::Value value = known ? ir::evaluate(initial->second) : ir::default_value(watch.sort);
      parts_.parameters.push_back(
          {watch, read(add_slot(watch.name, watch.sort, value)),
           known ? ir::boolean(true) : read(add_slot(watch.name + " has a value", ir::bool_sort(), 0))});
    }
  }

  /// Also those that no edge has, so that coverage shows them.
  void add_summands() {
    for_each_reachable(*instance_.start.process, [&](const Process& process) {
      if (process.kind == Process::Kind::action && summands_.emplace(&process, system_.summands.size()).second) {
        system_.summands.push_back({id_, brief_text(process.span), process.span, nullptr});
      }
      return true;
    });
  }

  ir::Location location(std::size_t index) const {
    const Place& place = automaton_.places[index];
    if (!place.next) return {"ended", instance_.start.process->span, {}, {}, true};
    ir::Location location{place.next->owner->name, place.next->span, {}, {}};
    if (!starts_its_equation(*place.next)) location.name += describe_position(*place.next);
    for (std::size_t i = 0; i < place.variables.size(); ++i) {
      const ir::Variable& variable = place.variables[i];
      const auto slot = slots_[index].reads.variables.find(variable.id);
      if (place.constants[i])
        location.variables.push_back({variable.name, ir::constant(*place.constants[i], variable.sort)});
      if (slot != slots_[index].reads.variables.end()) location.variables.push_back({variable.name, slot->second});
    }
    for (const Process* condition : place.closed) {
      const source::Span& first = first_in(*condition).span;
      location.offers.push_back({brief_text(first), ir::boolean(false), first, condition->condition_span});
    }
    return location;
  }

  void add_edge(std::size_t from, const Edge& edge, ir::Location& location) {
    Move move = edge.move;
    for (ir::Expr& condition : move.guard) condition = ir::substitute(condition, slots_[from].reads);
    Effect effect{at_place(from), own_condition(move), assignments(from, edge.target), {}, false, from};
    for (auto* actions : {&move.actions, &move.hidden}) {
      for (ir::ActionTerm& action : *actions) {
        for (ir::Expr& argument : action.arguments) {
          argument = ir::substitute(argument, slots_[from].reads);
          effect.receives = effect.receives || !argument->free_variables.empty();
        }
      }
    }
    for (const Process* action : edge.origin.actions) effect.summands.push_back(summands_.at(action));
    location.offers.push_back(offer(effect.own_condition, edge.origin));
    move.parts = {{id_, static_cast<std::uint32_t>(parts_.effects.size())}};
    parts_.moves.push_back(std::move(move));
    parts_.effects.push_back(std::move(effect));
  }

  /// Conditions on values that a partner supplies are left out.
  static ir::Expr own_condition(const Move& move) {
    ExprList own = ir::conjuncts(ir::conjunction(move.guard));
    std::erase_if(own, [](const ir::Expr& condition) { return !condition->free_variables.empty(); });
    return ir::conjunction(own);
  }

  static ir::Offer offer(const ir::Expr& condition, const Origin& origin) {
    ir::Offer offer{"", nullptr, origin.actions.front()->span, {}};
    for (const Process* action : origin.actions)
      offer.action += (offer.action.empty() ? "" : "|") + brief_text(action->span);
    if (!ir::is_constant(condition, 1) && origin.condition) {
      offer.condition = condition;
      offer.condition_span = origin.condition->condition_span;
    }
    return offer;
  }

  std::vector<ir::Assignment> assignments(std::size_t from, const Arrival& target) const {
    std::vector<ir::Assignment> all;
    const PlaceSlots& before = slots_[from];
    const PlaceSlots& after = slots_[target.place];
    if (target.place != from) all.push_back({control_->index, place_number(target.place)});
    for (const auto& [slot, variable] : after.holds)
      all.push_back({slot, ir::substitute(target.values[variable], before.reads)});
    for (const auto& held : before.holds) {
      const ir::Slot& slot = system_.slots[held.first];
      if (!after.holds.contains(held.first)) all.push_back({held.first, ir::constant(slot.initial, slot.sort)});
    }
    for (const auto& [watch, value] : target.watched) {
      const WatchedParameter& parameter = parts_.parameters[watch];
      all.push_back({parameter.value->index, ir::substitute(value, before.reads)});
      if (parameter.has_value->op == ir::Op::slot) all.push_back({parameter.has_value->index, ir::boolean(true)});
    }
    return all;
  }

  const Instance& instance_;
  const Automaton& automaton_;
  ir::System& system_;
  ir::ComponentId id_;
  ir::Expr control_;
  std::vector<PlaceSlots> slots_;
  std::map<const Process*, ir::SummandId> summands_;
  ComponentParts parts_;
};

}  // namespace

ComponentParts add_component(const Instance& instance, const Automaton& automaton, ir::System& system) {
  return ComponentBuilder(instance, automaton, system).build();
}

}  // namespace railcheck::mcrl2
