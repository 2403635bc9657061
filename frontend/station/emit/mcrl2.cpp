#include "frontend/station/emit/mcrl2.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "frontend/source/stop.hpp"
#include "frontend/station/cases.hpp"
#include "frontend/station/emit/rules.hpp"

namespace railcheck::station {
namespace {

using Terms = std::vector<std::string>;

constexpr std::size_t line_width = 116;

/// Breaks lines between the terms. `start` is what the first line has before them.
std::string wrapped(const std::string& start, const Terms& terms, std::string_view separator) {
  std::string text = start;
  std::size_t line_start = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (i > 0) {
      text += separator;
      const bool breaks = text.size() - line_start + terms[i].size() >= line_width;
      if (breaks) line_start = text.size() + 1;
      text += breaks ? "\n         " : " ";
    }
    text += terms[i];
  }
  return text;
}

std::string list_term(const Terms& terms) {
  std::string text;
  for (const std::string& term : terms) text += (text.empty() ? "" : ", ") + term;
  return "[" + text + "]";
}

template <typename Items, typename Convert>
Terms terms_of(const Items& items, const Convert& convert) {
  Terms terms;
  terms.reserve(items.size());
  for (const auto& item : items) terms.push_back(convert(item));
  return terms;
}

class Emitter {
 public:
  Emitter(const Layout& layout, const Options& options) : layout_(layout), interlocking_(layout), options_(options) {
    sections_ = terms_of(layout.sections, [&](const Section& section) { return identifier("sec_", section.name); });
    signals_ = terms_of(layout.signals, [&](const Signal& signal) { return identifier("sig_", signal.name); });
    routes_ = terms_of(layout.routes, [&](const Route& route) { return identifier("rt_", route.name); });
    for (ElementId id = 0; id < layout.elements.size(); ++id) {
      if (!layout.elements[id].is_movable()) continue;
      points_[id] = identifier("pt_", layout.elements[id].name);
      for (const Position& position : layout.elements[id].positions) {
        if (!positions_.contains(position.name)) positions_[position.name] = identifier("pos_", position.name);
      }
    }
  }

  std::string run() {
    heading();
    sorts();
    track();
    table();
    cases();
    return text_ += mcrl2_rules;
  }

 private:
  std::string identifier(const std::string& prefix, const std::string& name) {
    std::string base = prefix;
    for (const char c : name) {
      const bool kept = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
      if (kept || base.back() != '_') base += kept ? c : '_';
    }
    // A prime keeps the number apart from any name.
    const std::size_t earlier = uses_[base]++;
    return earlier == 0 ? base : fmt::format("{}'{}", base, earlier + 1);
  }

  void heading() {
    text_ += "% A station and its interlocking, written by `railcheck station --emit mcrl2`.\n";
    text_ += "% The model deadlocks just where there is a hazard. These formulas tell which:\n";
    for (const NamedFormula& formula : mcrl2_formulas())
      text_ += fmt::format("%   {}: {}\n", formula.name, formula.text);
    text_ += "% Assumptions:\n";
    for (const std::string& assumption : assumptions(layout_, options_)) text_ += fmt::format("%   {}\n", assumption);
  }

  void sort(std::string_view name, const Terms& members) {
    // A sort cannot be empty.
    const Terms some = members.empty() ? Terms{fmt::format("no_{}", name)} : members;
    text_ += wrapped(fmt::format("sort {} = struct ", name), some, " |") + ";\n";
  }

  void sorts() {
    const unsigned count = options_.decompose ? std::min(options_.trains, trains_per_case) : options_.trains;
    Terms trains;
    for (unsigned train = 1; train <= count; ++train) trains.push_back(fmt::format("train{}", train));
    const auto second = [](const auto& entry) { return entry.second; };
    text_ += "\n";
    sort("Section", sections_);
    sort("Point", terms_of(points_, second));
    sort("Position", terms_of(positions_, second));
    sort("Signal", signals_);
    sort("Route", routes_);
    sort("Train", trains);
  }

  void equation(std::string_view function, const std::string& argument, const Terms& list) {
    text_ += wrapped(fmt::format("     {}({}) = [", function, argument), list, ",") + "];\n";
  }

  const std::string& position_name(ElementId point, PositionId position) const {
    return positions_.at(layout_.elements[point].positions[position].name);
  }

  std::string leg_term(const Leg& leg) const {
    Terms passages;
    for (const Passage& passage : leg.passages) {
      const Element& element = layout_.elements[passage.element];
      if (!element.is_movable()) continue;
      Terms along;
      Terms astray;
      for (const Position& position : element.positions) {
        const auto out = way_out(position, passage.in);
        if (out) (out == passage.out ? along : astray).push_back(positions_.at(position.name));
      }
      passages.push_back(
          fmt::format("passage({}, {}, {})", points_.at(passage.element), list_term(along), list_term(astray)));
    }
    return fmt::format("leg({}, {})", sections_[leg.section], list_term(passages));
  }

  void track() {
    text_ +=
        "\n% ---- The track ----\n\n"
        "map  positions: Point -> List(Position);\n"
        "     berth: Signal -> List(Section);  % where a train waits at it; none at the edge of the plan\n"
        "     path: Route -> List(Leg);        % the track from its entry to its exit\n"
        "eqn\n";
    if (points_.empty()) equation("positions", "no_Point", {"no_Position"});
    for (const auto& [id, name] : points_) {
      equation("positions", name,
               terms_of(layout_.elements[id].positions, [&](const Position& p) { return positions_.at(p.name); }));
    }
    for (SignalId signal = 0; signal < signals_.size(); ++signal) {
      const auto berth = layout_.berth(signal);
      equation("berth", signals_[signal], berth ? Terms{sections_[*berth]} : Terms{});
    }
    for (RouteId route = 0; route < routes_.size(); ++route) {
      equation("path", routes_[route], terms_of(interlocking_[route].path, [&](const Leg& l) { return leg_term(l); }));
    }
  }

  Terms locks(RouteId id) const {
    const Route& route = layout_.routes[id];
    const Locking& locking = interlocking_[id];
    Terms terms;
    const auto add = [&](const std::string& item, Stage until) {
      terms.push_back(fmt::format("lock({}, {})", item, until));
    };
    add("in_use", locking.until);
    add(fmt::format("entry_signal({})", signals_[route.entry]), before_entry);
    for (const SectionLock& lock : locking.sections) add(fmt::format("track({})", sections_[lock.section]), lock.until);
    for (const SectionLock& lock : locking.overlap) {
      add(fmt::format("overlap_track({})", sections_[lock.section]), lock.until);
    }
    for (const PointLock& lock : locking.points) {
      add(fmt::format("set_to({}, {})", points_.at(lock.point), position_name(lock.point, lock.position)), lock.until);
    }
    for (const Mention& signal : route.flank.signals)
      add(fmt::format("at_stop({})", signals_[signal.id]), locking.until);
    return terms;
  }

  void row(RouteId id) {
    source::stop_point();
    const Route& route = layout_.routes[id];
    const Locking& locking = interlocking_[id];
    const std::string& name = routes_[id];
    const auto named = [](const std::vector<Mention>& list, const Terms& names) {
      return terms_of(list, [&](const Mention& mention) { return names[mention.id]; });
    };
    text_ += fmt::format("\n     % Line {}\n", route.origin.span.position().line);
    text_ += fmt::format("     entry({}) = {};\n", name, signals_[route.entry]);
    equation("exit", name, locking.exit_signal ? Terms{signals_[*locking.exit_signal]} : Terms{});
    equation("sections", name, named(route.sections, sections_));
    equation("overlap", name, named(route.overlap.sections, sections_));
    equation("must_be_clear", name, terms_of(locking.must_be_clear, [&](SectionId s) { return sections_[s]; }));
    equation("settings", name, terms_of(locking.points, [&](const PointLock& lock) {
               return fmt::format("setting({}, {})", points_.at(lock.point), position_name(lock.point, lock.position));
             }));
    equation("conflicts", name, named(route.conflicts, routes_));
    equation("flank_signals", name, named(route.flank.signals, signals_));
    equation("locks", name, locks(id));
    text_ += fmt::format("     impossible({}) = {};\n", name, locking.impossible);
  }

  void table() {
    text_ +=
        "\n% ---- The route table ----\n\n"
        "map  entry: Route -> Signal;\n"
        "     exit, flank_signals: Route -> List(Signal);  % no exit signal at a buffer or a boundary\n"
        "     sections, overlap, must_be_clear: Route -> List(Section);\n"
        "     settings: Route -> List(Setting);            % of the route, its overlap and its flank\n"
        "     conflicts: Route -> List(Route);\n"
        "     locks: Route -> List(Lock);\n"
        "     impossible: Route -> Bool;                   % the row contradicts itself\n"
        "eqn\n";
    for (RouteId route = 0; route < routes_.size(); ++route) row(route);
  }

  void cases() {
    const std::vector<Case> all =
        options_.decompose ? decompose(interlocking_) : std::vector{whole_station(interlocking_)};
    const Terms terms = terms_of(all, [&](const Case& scope) {
      return fmt::format("case({}, {})", list_term(terms_of(scope.routes, [&](RouteId r) { return routes_[r]; })),
                         list_term(terms_of(scope.keyed, [&](ElementId point) { return points_.at(point); })));
    });
    text_ += "\n% ---- Each run keeps to one case: some routes, and the points that may be moved singly ----\n\n";
    text_ += "map  cases: List(Case);\n" + wrapped("eqn  cases = [", terms, ",") + "];\n";
  }

  const Layout& layout_;
  Interlocking interlocking_;
  const Options& options_;
  std::map<std::string, std::size_t> uses_;
  Terms sections_;
  Terms signals_;
  Terms routes_;
  std::map<ElementId, std::string> points_;
  std::map<std::string, std::string> positions_;
  std::string text_;
};

}  // namespace

std::string to_mcrl2(const Layout& layout, const Options& options) { return Emitter(layout, options).run(); }

std::vector<NamedFormula> mcrl2_formulas() {
  const auto name = [](std::size_t hazard) { return std::string(safety_properties[hazard].name); };
  return {
      {name(0), "[true* . exists s: Section . collision(s)] false"},
      {name(1), "[true* . exists p: Point . point_moved(p)] false"},
      {name(2), "[true* . exists p: Point . run_through(p)] false"},
      {name(3), "[true* . exists r: Route . off_route(r)] false"},
      {std::string(usable_property.name), "forall r: Route . <true* . exists t: Train . leave(t, r)> true"},
  };
}

}  // namespace railcheck::station
