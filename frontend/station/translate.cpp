#include "frontend/station/translate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "frontend/source/stop.hpp"

namespace railcheck::station {
namespace {

using Guard = std::vector<ir::Expr>;
/// Indices into Translation::places.
using Places = std::set<ir::Value>;

constexpr ir::Value away = 0;
constexpr std::uint32_t phase_count = 3;

Guard operator+(Guard guard, const Guard& more) {
  guard.insert(guard.end(), more.begin(), more.end());
  return guard;
}

ir::Expr slot_is(ir::SlotId slot, ir::Value value) {
  return ir::equality(ir::read_slot(slot, ir::nat_sort()), ir::constant(value, ir::nat_sort()));
}

/// Whether the slot is one of `values`, or with `wanted` false, none of them.
ir::Expr slot_among(ir::SlotId slot, const std::set<ir::Value>& values, bool wanted = true) {
  if (values.empty()) return ir::boolean(!wanted);
  auto table = std::make_shared<ir::Table>();
  table->otherwise = wanted ? 0 : 1;
  for (const ir::Value value : values) table->entries.emplace_back(value, wanted ? 1 : 0);
  return ir::lookup(std::move(table), ir::read_slot(slot, ir::nat_sort()), ir::bool_sort());
}

ir::Assignment assign(ir::SlotId slot, ir::Value value) { return {slot, ir::constant(value, ir::nat_sort())}; }

/// Every guard asks only that other routes and trains are out of the way, never that they are present. The
/// decomposition rests on that.
class Translator {
 public:
  Translator(const Interlocking& interlocking, const Case& scope, unsigned trains)
      : interlocking_(interlocking), layout_(interlocking.layout()), scope_(scope), trains_(trains) {}

  Translation run() {
    list_places();
    declare_slots();
    for (const char* name : {"collision", "point moved", "run-through", "off route"}) {
      result_.system.faults.push_back({name, {}, std::nullopt});
    }
    for (const auto& [signal, place] : waiting_) add_starts(signal, place);
    for (const RouteId route : scope_.routes) add_setting(route);
    for (const RouteId route : scope_.routes) {
      for (unsigned train = 0; train < trains_; ++train) add_journey(route, train);
    }
    for (const ElementId point : scope_.keyed) add_keys(point);
    return std::move(result_);
  }

 private:
  ir::Value add_place(const Place& place) {
    const auto index = static_cast<ir::Value>(result_.places.size());
    result_.places.push_back(place);
    if (const auto section = section_of(interlocking_, place)) in_section_[*section].insert(index);
    return index;
  }

  void list_places() {
    add_place({});
    for (const RouteId route : scope_.routes) {
      const SignalId entry = layout_.routes[route].entry;
      if (!waiting_.contains(entry)) waiting_[entry] = add_place({Place::Kind::waiting, entry});
      at_signal_[entry].insert(waiting_[entry]);
      const Locking& locking = interlocking_[route];
      first_place_[route] = static_cast<ir::Value>(result_.places.size());
      for (Stage leg = 0; leg <= locking.last_leg(); ++leg) {
        const ir::Value place = add_place({Place::Kind::running, 0, route, leg});
        for (const Passage& passage : locking.path[leg].passages) {
          if (!layout_.elements[passage.element].is_movable()) continue;
          on_point_[passage.element].insert(place);
          for (Stage earlier = 0; earlier <= leg; ++earlier) needs_point_[passage.element].insert(place - earlier);
        }
      }
      if (locking.exit_signal) at_signal_[*locking.exit_signal].insert(place_of(route, locking.last_leg()));
    }
  }

  ir::SlotId add_slot(std::string name, std::size_t size) {
    result_.system.slots.push_back({std::move(name), ir::nat_sort(), 0, 0, static_cast<std::uint32_t>(size)});
    return static_cast<ir::SlotId>(result_.system.slots.size() - 1);
  }

  void declare_slots() {
    result_.system.components.push_back({"station", {}, ir::constant(0, ir::nat_sort()), {{"station"}}});
    for (unsigned train = 0; train < trains_; ++train) {
      result_.train_slots.push_back(add_slot(fmt::format("train {}", train + 1), result_.places.size()));
    }
    std::set<ElementId> points(scope_.keyed.begin(), scope_.keyed.end());
    for (const auto& entry : on_point_) points.insert(entry.first);
    for (const RouteId route : scope_.routes) {
      result_.phase_slots[route] = add_slot(layout_.routes[route].name, phase_count);
      for (const PointLock& lock : interlocking_[route].points) points.insert(lock.point);
    }
    for (const ElementId point : points) {
      result_.point_slots[point] = add_slot(layout_.elements[point].name, layout_.elements[point].positions.size());
    }
  }

  ir::Value place_of(RouteId route, Stage leg) const { return first_place_.at(route) + leg; }
  ir::SlotId train_slot(unsigned train) const { return result_.train_slots[train]; }
  ir::SlotId point_slot(ElementId point) const { return result_.point_slots.at(point); }
  ir::Expr in_phase(RouteId route, Phase phase) const {
    return slot_is(result_.phase_slots.at(route), static_cast<ir::Value>(phase));
  }
  ir::Assignment to_phase(RouteId route, Phase phase) const {
    return assign(result_.phase_slots.at(route), static_cast<ir::Value>(phase));
  }

  Guard no_train_in(const Places& places, std::optional<unsigned> except = std::nullopt) const {
    Guard guard;
    for (unsigned train = 0; train < trains_; ++train) {
      if (train != except) guard.push_back(slot_among(train_slot(train), places, false));
    }
    return guard;
  }

  Guard all_clear(const std::vector<SectionId>& sections) {
    Places occupying;
    for (const SectionId section : sections) occupying.insert(in_section_[section].begin(), in_section_[section].end());
    return no_train_in(occupying);
  }

  /// No route holds a certain lock. `held_until` tells up to which stage a route would, if at all.
  template <typename HeldUntil>
  Guard released(const HeldUntil& held_until) const {
    Guard guard;
    Places holding;
    for (const RouteId route : scope_.routes) {
      const std::optional<Stage> until = held_until(route);
      if (!until) continue;
      guard.push_back(in_phase(route, Phase::idle));
      for (Stage leg = 0; leg <= *until; ++leg) holding.insert(place_of(route, leg));
    }
    return guard + no_train_in(holding);
  }

  void add_rule(const Event& event, const Guard& guard, std::vector<ir::Assignment> assignments = {}) {
    source::stop_point();
    ir::Rule rule;
    rule.guard = ir::conjunction(guard);
    if (ir::is_constant(rule.guard, 0)) return;
    rule.actions = {{static_cast<ir::ActionId>(result_.system.actions.size()), {}}};
    rule.assignments = std::move(assignments);
    if (event.hazard) rule.fault = static_cast<ir::FaultId>(*event.hazard);
    result_.system.actions.push_back({action_name(interlocking_, event)});
    result_.system.rules.push_back(std::move(rule));
    result_.events.push_back(event);
  }

  void add_hazard(Hazard hazard, Event event, const Guard& guard) {
    event.hazard = hazard;
    add_rule(event, guard);
  }

  void add_starts(SignalId signal, ir::Value place) {
    Guard guard;
    if (const auto berth = layout_.berth(signal)) {
      guard = all_clear({*berth}) + released([&](RouteId route) {
                const SectionLock* lock = lock_on(interlocking_[route].sections, *berth);
                return lock == nullptr ? std::nullopt : std::optional(lock->until);
              });
    }
    for (unsigned train = 0; train < trains_; ++train) {
      const ir::Expr is_away = slot_is(train_slot(train), away);
      add_rule({.kind = Event::Kind::start, .train = train, .signal = signal}, Guard{is_away} + guard,
               {assign(train_slot(train), place)});
      // Trains are alike, so the first that is free will do.
      guard.push_back(ir::negation(is_away));
    }
  }

  void add_setting(RouteId route) {
    const Locking& locking = interlocking_[route];
    if (locking.impossible) return;
    const Guard clear = all_clear(locking.must_be_clear);
    add_rule({.kind = Event::Kind::reserve, .route = route},
             released([&](RouteId holder) { return interlocking_.excludes(holder, route); }) + clear,
             {to_phase(route, Phase::reserved)});
    Guard guard = {in_phase(route, Phase::reserved)};
    for (const PointLock& lock : locking.points) {
      add_move({.kind = Event::Kind::move, .route = route, .point = lock.point, .position = lock.position}, guard);
      guard.push_back(slot_is(point_slot(lock.point), lock.position));
    }
    add_rule({.kind = Event::Kind::clear, .route = route}, guard + clear, {to_phase(route, Phase::cleared)});
  }

  void add_keys(ElementId point) {
    for (PositionId position = 0; position < layout_.elements[point].positions.size(); ++position) {
      const Guard free = released([&](RouteId route) {
        const PointLock* lock = lock_on(interlocking_[route].points, point);
        return lock == nullptr || lock->position == position ? std::nullopt : std::optional(lock->until);
      });
      add_move({.kind = Event::Kind::key, .point = point, .position = position}, free + no_train_in(on_point_[point]));
    }
  }

  void add_move(Event event, Guard guard) {
    const Places& endangered = needs_point_[event.point];
    guard.push_back(ir::negation(slot_is(point_slot(event.point), event.position)));
    add_rule(event, guard + no_train_in(endangered), {assign(point_slot(event.point), event.position)});
    for (event.train = 0; event.train < trains_; ++event.train) {
      add_hazard(Hazard::point_moved, event, guard + Guard{slot_among(train_slot(event.train), endangered)});
    }
  }

  void add_journey(RouteId route, unsigned train) {
    const Locking& locking = interlocking_[route];
    const ir::SlotId slot = train_slot(train);
    Event event{.kind = Event::Kind::enter, .train = train, .route = route};
    const Guard signalled = {in_phase(route, Phase::cleared),
                             slot_among(slot, at_signal_[layout_.routes[route].entry])};
    if (locking.path.empty()) {
      add_hazard(Hazard::off_route, event, signalled);
      return;
    }
    add_entry(event, signalled, {to_phase(route, Phase::idle)});
    for (event.leg = 1; event.leg <= locking.last_leg(); ++event.leg) {
      add_entry(event, {slot_is(slot, place_of(route, event.leg - 1))}, {});
    }
    const ir::Value exit = place_of(route, locking.last_leg());
    add_rule({.kind = Event::Kind::leave, .train = train, .route = route}, {slot_is(slot, exit)}, {assign(slot, away)});
    if (train == 0) result_.not_travelled[route] = ir::conjunction(no_train_in({exit}));
  }

  /// The train goes where the points lie. The run ends as soon as that is not its route's path.
  void add_entry(const Event& event, Guard guard, std::vector<ir::Assignment> assignments) {
    const Leg& leg = interlocking_[event.route].path[event.leg];
    const ir::Expr vacant = ir::conjunction(no_train_in(in_section_[leg.section], event.train));
    add_hazard(Hazard::collision, event, guard + Guard{ir::negation(vacant)});
    for (const Passage& passage : leg.passages) {
      const Element& element = layout_.elements[passage.element];
      if (!element.is_movable()) continue;
      std::set<ir::Value> right;
      std::set<ir::Value> astray;
      std::set<ir::Value> against;
      for (PositionId position = 0; position < element.positions.size(); ++position) {
        const auto out = way_out(element.positions[position], passage.in);
        (!out ? against : out == passage.out ? right : astray).insert(position);
      }
      Event at_point = event;
      at_point.point = passage.element;
      const ir::SlotId slot = point_slot(passage.element);
      add_hazard(Hazard::run_through, at_point, guard + Guard{slot_among(slot, against)});
      add_hazard(Hazard::off_route, at_point, guard + Guard{slot_among(slot, astray)});
      guard.push_back(slot_among(slot, right));
    }
    assignments.push_back(assign(train_slot(event.train), place_of(event.route, event.leg)));
    add_rule(event, guard + Guard{vacant}, std::move(assignments));
  }

  const Interlocking& interlocking_;
  const Layout& layout_;
  const Case& scope_;
  unsigned trains_;
  Translation result_;
  std::map<RouteId, ir::Value> first_place_;
  std::map<SignalId, ir::Value> waiting_;
  std::map<SignalId, Places> at_signal_;
  std::map<SectionId, Places> in_section_;
  std::map<ElementId, Places> on_point_;
  /// Where a train is on the point, or has it ahead on its route.
  std::map<ElementId, Places> needs_point_;
};

}  // namespace

std::optional<SectionId> section_of(const Interlocking& interlocking, const Place& place) {
  if (place.kind == Place::Kind::away) return std::nullopt;
  if (place.kind == Place::Kind::waiting) return interlocking.layout().berth(place.signal);
  return interlocking[place.route].path[place.leg].section;
}

Situation Translation::situation(const Layout& layout, std::span<const ir::Value> state) const {
  Situation result{std::vector(layout.routes.size(), Phase::idle), std::vector<PositionId>(layout.elements.size()), {}};
  for (const auto& [route, slot] : phase_slots) result.phases[route] = static_cast<Phase>(state[slot]);
  for (const auto& [point, slot] : point_slots) result.positions[point] = static_cast<PositionId>(state[slot]);
  for (const ir::SlotId slot : train_slots) result.trains.push_back(places[state[slot]]);
  return result;
}

Translation translate(const Interlocking& interlocking, const Case& scope, unsigned trains) {
  return Translator(interlocking, scope, trains).run();
}

std::string action_name(const Interlocking& interlocking, const Event& event) {
  const Layout& layout = interlocking.layout();
  const unsigned train = event.train + 1;
  const std::string& route = layout.routes[event.route].name;
  const Element& point = layout.elements[event.point];
  const auto section = [&] { return layout.sections[interlocking[event.route].path[event.leg].section].name; };
  if (event.hazard == Hazard::collision) return fmt::format("collision({}, {})", train, section());
  if (event.hazard == Hazard::point_moved) return fmt::format("point_moved({}, {})", train, point.name);
  if (event.hazard == Hazard::run_through) return fmt::format("run_through({}, {})", train, point.name);
  if (event.hazard == Hazard::off_route) return fmt::format("off_route({}, {})", train, route);
  switch (event.kind) {
    case Event::Kind::start:
      return fmt::format("start({}, {})", train, layout.signals[event.signal].name);
    case Event::Kind::reserve:
      return fmt::format("reserve({})", route);
    case Event::Kind::move:
    case Event::Kind::key:
      return fmt::format("move({}, {})", point.name, point.positions[event.position].name);
    case Event::Kind::clear:
      return fmt::format("clear({})", route);
    case Event::Kind::enter:
      return fmt::format("enter({}, {})", train, section());
    case Event::Kind::leave:
      break;
  }
  return fmt::format("leave({}, {})", train, route);
}

}  // namespace railcheck::station
