#include "frontend/station/story.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "frontend/ir/evaluate.hpp"
#include "frontend/station/static_checks.hpp"

namespace railcheck::station {
namespace {

std::vector<ir::Value> take_step(const Translation& whole, const Event& event, const std::vector<ir::Value>& state) {
  for (std::size_t rule = 0; rule < whole.events.size(); ++rule) {
    if (whole.events[rule] != event || ir::evaluate(whole.system.rules[rule].guard, state) != 1) continue;
    std::vector<ir::Value> next = state;
    for (const ir::Assignment& assignment : whole.system.rules[rule].assignments) {
      next[assignment.slot] = ir::evaluate(assignment.value, state);
    }
    return next;
  }
  throw std::logic_error("a counterexample is not a run of the whole station");
}

RouteSnapshot route_snapshot(const Locking& locking, RouteId route, RouteState state, Stage stage) {
  RouteSnapshot snapshot{route, state, {}, {}};
  for (const auto* locks : {&locking.sections, &locking.overlap}) {
    for (const SectionLock& lock : *locks) {
      if (stage <= lock.until) snapshot.sections.push_back(lock.section);
    }
  }
  for (const PointLock& lock : locking.points) {
    if (stage <= lock.until) snapshot.points.push_back(lock.point);
  }
  return snapshot;
}

Snapshot snapshot_of(const Interlocking& interlocking, const Situation& situation) {
  const Layout& layout = interlocking.layout();
  Snapshot snapshot{{}, situation.positions, std::vector<bool>(layout.signals.size()), {}};
  for (RouteId route = 0; route < situation.phases.size(); ++route) {
    if (situation.phases[route] == Phase::idle) continue;
    const bool cleared = situation.phases[route] == Phase::cleared;
    if (cleared) snapshot.proceed[layout.routes[route].entry] = true;
    snapshot.routes.push_back(
        route_snapshot(interlocking[route], route, cleared ? RouteState::cleared : RouteState::reserved, before_entry));
  }
  for (std::uint32_t train = 0; train < situation.trains.size(); ++train) {
    const Place& place = situation.trains[train];
    const auto section = section_of(interlocking, place);
    if (place.kind == Place::Kind::waiting) {
      snapshot.trains.push_back({train + 1, section, layout.signals[place.signal].at, std::nullopt});
    } else if (place.kind == Place::Kind::running) {
      const Locking& locking = interlocking[place.route];
      snapshot.trains.push_back({train + 1, section, locking.path[place.leg].front(), place.route});
      if (place.leg > locking.until) continue;
      snapshot.routes.push_back(route_snapshot(locking, place.route, RouteState::locked, place.leg));
    }
  }
  return snapshot;
}

/// Puts one event into words, from the situation before it.
class Narrator {
 public:
  Narrator(const Interlocking& interlocking, const Event& event, const Situation& before)
      : interlocking_(interlocking),
        layout_(interlocking.layout()),
        event_(event),
        before_(before),
        route_(layout_.routes[event.route]),
        point_(layout_.elements[event.point]) {}

  std::string sentence() const {
    switch (event_.kind) {
      case Event::Kind::start:
        return start();
      case Event::Kind::reserve:
        return fmt::format("Route {} is set from {} to {}, and locks {}.", route_.name, entry_name(), route_.exit_name,
                           section_names(route_.sections));
      case Event::Kind::move:
        return fmt::format("Route {} moves point {} to {}{}.", route_.name, point_.name, new_position(), endangered());
      case Event::Kind::key:
        return fmt::format("Point {} is not locked, and is moved to {}{}.", point_.name, new_position(), endangered());
      case Event::Kind::clear:
        return fmt::format("Signal {} clears for route {}.", entry_name(), route_.name);
      case Event::Kind::enter:
        return entry();
      case Event::Kind::leave:
        break;
    }
    return fmt::format("Train {} ends its journey at {}.", event_.train + 1, route_.exit_name);
  }

  std::optional<std::uint32_t> train() const {
    using Kind = Event::Kind;
    const bool acts = event_.kind == Kind::start || event_.kind == Kind::enter || event_.kind == Kind::leave;
    return acts ? std::optional(event_.train + 1) : std::nullopt;
  }

  const Origin& origin() const {
    if (event_.kind == Event::Kind::start) return layout_.signals[event_.signal].origin;
    return event_.kind == Event::Kind::key ? point_.origin : route_.origin;
  }

  /// The picture of a hazard, although the System has no state for it.
  Situation aftermath() const {
    Situation after = before_;
    if (event_.hazard == Hazard::point_moved) {
      after.positions[event_.point] = event_.position;
    } else if (has_path()) {
      after.trains[event_.train] = {Place::Kind::running, 0, event_.route, event_.leg};
      if (event_.leg == 0) after.phases[event_.route] = Phase::idle;
    }
    return after;
  }

  void locate(Story& story) const {
    if (event_.hazard == Hazard::collision) {
      story.section = leg().section;
    } else if (event_.hazard == Hazard::point_moved || has_path()) {
      story.point = event_.point;
      story.section = point_.section;
    }
  }

  std::vector<Flaw> blame() const {
    std::vector<std::optional<Flaw>> suspects;
    if (event_.hazard == Hazard::collision) {
      suspects.push_back(section_flaw(interlocking_, event_.route, leg().section));
      const Place& other = before_.trains[other_train()];
      if (other.kind == Place::Kind::running)
        suspects.push_back(section_flaw(interlocking_, other.route, leg().section));
    } else if (event_.hazard == Hazard::point_moved) {
      suspects = point_suspects(before_.trains[event_.train].route);
    } else {
      suspects = has_path() ? point_suspects(event_.route) : std::vector{exit_flaw(interlocking_, event_.route)};
    }
    std::vector<Flaw> flaws;
    for (const std::optional<Flaw>& suspect : suspects) {
      if (suspect && (flaws.empty() || flaws.back().message != suspect->message)) flaws.push_back(*suspect);
    }
    return flaws;
  }

 private:
  bool has_path() const { return !interlocking_[event_.route].path.empty(); }
  const Leg& leg() const { return interlocking_[event_.route].path[event_.leg]; }
  const std::string& entry_name() const { return layout_.signals[route_.entry].name; }
  const std::string& new_position() const { return point_.positions[event_.position].name; }

  std::string section_names(const std::vector<Mention>& sections) const {
    std::string names;
    for (const Mention& section : sections) names += (names.empty() ? "" : ", ") + layout_.sections[section.id].name;
    return names.empty() ? "no section" : names;
  }

  std::string start() const {
    const auto berth = layout_.berth(event_.signal);
    const std::string& signal = layout_.signals[event_.signal].name;
    if (!berth) return fmt::format("Train {} comes up to signal {}.", event_.train + 1, signal);
    return fmt::format("Train {} stands in {}, at signal {}.", event_.train + 1, layout_.sections[*berth].name, signal);
  }

  std::string endangered() const {
    if (!event_.hazard) return "";
    const Place& place = before_.trains[event_.train];
    const bool under = section_of(interlocking_, place) == point_.section;
    return fmt::format(" {} train {}, which is on route {}", under ? "under" : "ahead of", event_.train + 1,
                       layout_.routes[place.route].name);
  }

  std::string entry() const {
    const std::string subject = fmt::format("Train {}", event_.train + 1);
    if (!has_path()) {
      return fmt::format("{} passes {}, onto track that does not lead to {}.", subject, entry_name(), route_.exit_name);
    }
    const std::string& section = layout_.sections[leg().section].name;
    const std::string move = event_.leg == 0 ? fmt::format("{} passes {} into {}", subject, entry_name(), section)
                                             : fmt::format("{} moves into {}", subject, section);
    if (!event_.hazard) return move + release() + ".";
    if (event_.hazard == Hazard::collision) return fmt::format("{}, and hits train {}.", move, other_train() + 1);
    const std::string& lie = point_.positions[before_.positions[event_.point]].name;
    if (event_.hazard == Hazard::run_through) {
      return fmt::format("{}, and runs through point {}, which lies {}.", move, point_.name, lie);
    }
    return fmt::format("{}, where point {} lies {} and turns it off route {}.", move, point_.name, lie, route_.name);
  }

  std::string release() const {
    const Place& place = before_.trains[event_.train];
    if (place.kind != Place::Kind::running) return "";
    const Locking& locking = interlocking_[place.route];
    if (place.leg == locking.until) return fmt::format("; route {} is released", layout_.routes[place.route].name);
    const SectionLock* lock = lock_on(locking.sections, locking.path[place.leg].section);
    if (lock == nullptr || lock->until != place.leg) return "";
    return fmt::format("; {} is released", layout_.sections[lock->section].name);
  }

  unsigned other_train() const {
    unsigned train = 0;
    while (train == event_.train || section_of(interlocking_, before_.trains[train]) != leg().section) ++train;
    return train;
  }

  /// A point that is listed rightly can only have been released too soon, for want of its section.
  std::vector<std::optional<Flaw>> point_suspects(RouteId route) const {
    for (const Leg& leg : interlocking_[route].path) {
      for (const Passage& passage : leg.passages) {
        if (passage.element != event_.point) continue;
        if (auto flaw = point_flaw(interlocking_, route, passage)) return {flaw};
      }
    }
    return {section_flaw(interlocking_, route, *point_.section)};
  }

  const Interlocking& interlocking_;
  const Layout& layout_;
  const Event& event_;
  const Situation& before_;
  const Route& route_;
  const Element& point_;
};

}  // namespace

void tell(const Interlocking& interlocking, const Translation& whole, const std::vector<Event>& run, Finding& finding) {
  std::vector<ir::Value> state;
  state.reserve(whole.system.slots.size());
  for (const ir::Slot& slot : whole.system.slots) state.push_back(slot.initial);
  Story& story = finding.story.emplace();
  story.initial = snapshot_of(interlocking, whole.situation(interlocking.layout(), state));
  for (const Event& event : run) {
    const Situation before = whole.situation(interlocking.layout(), state);
    state = take_step(whole, event, state);
    const Narrator narrator(interlocking, event, before);
    const Situation after = event.hazard ? narrator.aftermath() : whole.situation(interlocking.layout(), state);
    story.scenes.push_back({action_name(interlocking, event), narrator.sentence(), narrator.train(), narrator.origin(),
                            snapshot_of(interlocking, after)});
    if (!event.hazard) continue;
    narrator.locate(story);
    finding.flaws = narrator.blame();
  }
}

}  // namespace railcheck::station
