#include "tests/station/naive_station.hpp"

#include <algorithm>
#include <set>

#include "frontend/station/track.hpp"
#include "frontend/station/verify.hpp"

namespace railcheck::station::test {
namespace {

/// A section that a train covers: a leg of a route, or with no route the approach to the signal `index`.
struct Covered {
  int route = -1;
  int index = 0;

  auto operator<=>(const Covered&) const = default;
};

/// From its rear to its front.
using Body = std::vector<Covered>;

struct World {
  /// The routes that wait for a train: 1 if reserved, 2 if the signal is clear.
  std::vector<int> set;
  std::vector<PositionId> lie;
  std::vector<Body> trains;

  auto operator<=>(const World&) const = default;
};

/// A route, and the leg that the rear of its train is on.
struct Use {
  RouteId route = 0;
  int rear = -1;
  bool entered = false;
};

class Simulation {
 public:
  Simulation(const Layout& layout, std::size_t trains, std::size_t length)
      : layout_(layout), trains_(trains), length_(length) {
    for (const Route& route : layout.routes) paths_.push_back(path_of(layout, route));
  }

  std::string run() {
    visit({std::vector<int>(paths_.size()), std::vector<PositionId>(layout_.elements.size()), {}});
    while (!pending_.empty()) {
      const World& world = *pending_.back();
      pending_.pop_back();
      expand(world);
    }
    std::string names;
    for (std::size_t i = 0; i < hazards_.size(); ++i) {
      if (hazards_[i]) names += " " + std::string(safety_properties[i].name);
    }
    if (travelled_.size() < paths_.size()) names += " routes-usable";
    return names.empty() ? names : names.substr(1);
  }

 private:
  void visit(World world) {
    std::sort(world.trains.begin(), world.trains.end());
    const auto [place, fresh] = seen_.insert(std::move(world));
    if (fresh) pending_.push_back(&*place);
  }

  void expand(const World& world) {
    const std::vector<Use> uses = uses_in(world);
    for (RouteId route = 0; route < paths_.size(); ++route) {
      start_train(world, uses, layout_.routes[route].entry);
      set_route(world, uses, route);
    }
    for (std::size_t train = 0; train < world.trains.size(); ++train) drive(world, train);
    for (ElementId point = 0; point < layout_.elements.size(); ++point) {
      for (PositionId position = 0; position < layout_.elements[point].positions.size(); ++position) {
        if (position == world.lie[point] || is_pinned(uses, {point, position, {}})) continue;
        if (!has_train(world, point, false)) move_point(world, point, position);
      }
    }
  }

  std::vector<Use> uses_in(const World& world) const {
    std::vector<Use> uses;
    for (RouteId route = 0; route < paths_.size(); ++route) {
      if (world.set[route] != 0) uses.push_back({route});
    }
    for (const Body& body : world.trains) {
      for (std::size_t i = 0; i < body.size(); ++i) {
        if (body[i].route < 0 || (i > 0 && body[i].index > 0)) continue;
        const Use use{static_cast<RouteId>(body[i].route), body[i].index, true};
        const auto& listed = layout_.routes[use.route].sections;
        if (std::any_of(listed.begin(), listed.end(),
                        [&](const Mention& m) { return passes(use.route, m.id, use.rear); })) {
          uses.push_back(use);
        }
      }
    }
    return uses;
  }

  bool passes(RouteId route, SectionId section, int from_leg) const {
    return std::any_of(paths_[route].begin() + std::max(from_leg, 0), paths_[route].end(),
                       [&](const Leg& leg) { return leg.section == section; });
  }

  bool has_released(const Use& use, SectionId section) const {
    return mentions(layout_.routes[use.route].sections, section) && passes(use.route, section, 0) &&
           !passes(use.route, section, use.rear);
  }

  bool locks(const Use& use, SectionId section) const {
    return mentions(layout_.routes[use.route].sections, section) && !has_released(use, section);
  }

  bool holds_overlap(const Use& use) const {
    return !use.entered || use.rear + 1 < static_cast<int>(paths_[use.route].size());
  }

  std::vector<Setting> held_points(const Use& use) const {
    const Route& route = layout_.routes[use.route];
    std::vector<Setting> held;
    for (const Setting& setting : route.points) {
      if (!has_released(use, *layout_.elements[setting.point].section)) held.push_back(setting);
    }
    if (holds_overlap(use)) held.insert(held.end(), route.overlap.points.begin(), route.overlap.points.end());
    held.insert(held.end(), route.flank.points.begin(), route.flank.points.end());
    return held;
  }

  bool is_pinned(const std::vector<Use>& uses, const Setting& wanted) const {
    for (const Use& use : uses) {
      for (const Setting& held : held_points(use)) {
        if (held.point == wanted.point && held.position != wanted.position) return true;
      }
    }
    return false;
  }

  bool is_occupied(const World& world, SectionId section) const {
    for (const Body& body : world.trains) {
      for (const Covered& part : body) {
        if ((part.route < 0 ? layout_.berth(part.index) : paths_[part.route][part.index].section) == section)
          return true;
      }
    }
    return false;
  }

  bool has_train(const World& world, ElementId point, bool or_approaching) const {
    for (const Body& body : world.trains) {
      for (const Covered& part : body) {
        if (part.route < 0) continue;
        const Path& path = paths_[part.route];
        for (std::size_t leg = part.index; leg < (or_approaching ? path.size() : part.index + 1U); ++leg) {
          for (const Passage& passage : path[leg].passages) {
            if (passage.element == point) return true;
          }
        }
      }
    }
    return false;
  }

  bool ends_at(RouteId route, SignalId signal) const {
    return !paths_[route].empty() && paths_[route].back().front() == layout_.signals[signal].at;
  }

  bool blocks(const Use& use, RouteId id) const {
    const Route& wanted = layout_.routes[id];
    const Route& holder = layout_.routes[use.route];
    if (use.route == id || mentions(wanted.conflicts, use.route) || mentions(holder.flank.signals, wanted.entry))
      return true;
    if (!use.entered && mentions(wanted.flank.signals, holder.entry)) return true;
    const auto taken = [&](const Mention& section) {
      return locks(use, section.id) ||
             (holds_overlap(use) && mentions(holder.overlap.sections, section.id) && !ends_at(use.route, wanted.entry));
    };
    return std::any_of(wanted.sections.begin(), wanted.sections.end(), taken) ||
           (!ends_at(id, holder.entry) &&
            std::any_of(wanted.overlap.sections.begin(), wanted.overlap.sections.end(), taken));
  }

  void start_train(World world, const std::vector<Use>& uses, SignalId signal) {
    if (world.trains.size() == trains_) return;
    if (const auto berth = layout_.berth(signal)) {
      if (is_occupied(world, *berth)) return;
      if (std::any_of(uses.begin(), uses.end(), [&](const Use& use) { return locks(use, *berth); })) return;
    }
    world.trains.push_back({{-1, static_cast<int>(signal)}});
    visit(std::move(world));
  }

  void set_route(World world, std::vector<Use> uses, RouteId id) {
    const Route& route = layout_.routes[id];
    const std::vector<Setting> settings = held_points({id});
    if (world.set[id] == 0) {
      if (std::any_of(uses.begin(), uses.end(), [&](const Use& use) { return blocks(use, id); })) return;
      uses.push_back({id});
      if (std::any_of(settings.begin(), settings.end(), [&](const Setting& s) { return is_pinned(uses, s); })) return;
      if (mentions(route.flank.signals, route.entry)) return;
    } else if (world.set[id] == 1) {
      for (const Setting& setting : settings) {
        if (world.lie[setting.point] != setting.position) return move_point(world, setting.point, setting.position);
      }
    } else {
      return;
    }
    for (const auto* list : {&route.sections, &route.overlap.sections, &route.flank.sections}) {
      if (std::any_of(list->begin(), list->end(), [&](const Mention& m) { return is_occupied(world, m.id); })) return;
    }
    ++world.set[id];
    visit(std::move(world));
  }

  void move_point(World world, ElementId point, PositionId position) {
    if (has_train(world, point, true)) {
      hazards_[1] = true;
      return;
    }
    world.lie[point] = position;
    visit(std::move(world));
  }

  void drive(const World& world, std::size_t train) {
    const Body& body = world.trains[train];
    const Covered front = body.back();
    const bool at_exit = front.route >= 0 && front.index + 1U == paths_[front.route].size();
    if (at_exit) travelled_.insert(front.route);
    if (body.size() > 1 || at_exit) {
      World next = world;
      next.trains[train].erase(next.trains[train].begin());
      std::erase(next.trains, Body{});
      visit(std::move(next));
    }
    if (body.size() == length_) return;
    if (front.route >= 0 && !at_exit) return advance(world, train, {front.route, front.index + 1});
    for (RouteId route = 0; route < paths_.size(); ++route) {
      const SignalId entry = layout_.routes[route].entry;
      if (world.set[route] != 2 || !(at_exit ? ends_at(front.route, entry) : front.index == static_cast<int>(entry)))
        continue;
      World next = world;
      next.set[route] = 0;
      advance(std::move(next), train, {static_cast<int>(route), 0});
    }
  }

  void advance(World world, std::size_t train, Covered front) {
    if (paths_[front.route].empty()) {
      hazards_[3] = true;
      return;
    }
    const Leg& leg = paths_[front.route][front.index];
    World others = world;
    others.trains[train].clear();
    const bool collides = is_occupied(others, leg.section);
    hazards_[0] = hazards_[0] || collides;
    for (const Passage& passage : leg.passages) {
      const auto out = way_out(layout_.elements[passage.element].positions[world.lie[passage.element]], passage.in);
      if (out == passage.out) continue;
      hazards_[out ? 3 : 2] = true;
      return;
    }
    world.trains[train].push_back(front);
    if (!collides) visit(std::move(world));
  }

  const Layout& layout_;
  std::size_t trains_;
  std::size_t length_;
  std::vector<Path> paths_;
  std::set<World> seen_;
  std::vector<const World*> pending_;
  /// In the order of `safety_properties`.
  std::array<bool, 4> hazards_{};
  std::set<int> travelled_;
};

}  // namespace

std::string naively_violated(const Layout& layout, std::size_t trains, std::size_t length) {
  return Simulation(layout, trains, length).run();
}

}  // namespace railcheck::station::test
