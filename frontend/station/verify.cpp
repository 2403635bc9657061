#include "frontend/station/verify.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/source/stop.hpp"
#include "frontend/station/static_checks.hpp"
#include "frontend/station/story.hpp"

namespace railcheck::station {
namespace {

static_assert(safety_properties.size() == hazard_count);

Finding finding_for(const Property& property, Answer answer) {
  return {std::string(property.name), std::string(property.claim), answer};
}

Finding check_statically(const Interlocking& interlocking, source::Diagnostics& diagnostics) {
  Finding finding = finding_for(static_property, Answer::holds);
  for (Flaw& flaw : find_flaws(interlocking)) {
    if (flaw.serious) {
      finding.answer = Answer::violated;
      finding.flaws.push_back(std::move(flaw));
    } else {
      const std::string& path = flaw.origin.json_path;
      diagnostics.warning(flaw.code, flaw.origin.span, path + (path.empty() ? "" : ": ") + flaw.message);
    }
  }
  return finding;
}

/// Whether each point on the route's path is set its way and held until the train is past. It then cannot move or lie
/// wrong, since two routes never hold a point in different positions.
bool holds_its_points(const Interlocking& interlocking, RouteId route) {
  for (const Leg& leg : interlocking[route].path) {
    for (const Passage& passage : leg.passages) {
      if (point_flaw(interlocking, route, passage)) return false;
    }
  }
  return !interlocking[route].path.empty() && interlocking.exposed_points(route).empty();
}

class Verifier {
 public:
  Verifier(const Interlocking& interlocking, const Options& options, const Search& search)
      : interlocking_(interlocking), options_(options), search_(search), travelled_(interlocking.route_count()) {}

  void run(Findings& findings) {
    const bool finished = search_all(findings);
    const source::StopShield shield;
    for (std::size_t hazard = 0; hazard < hazard_count; ++hazard) findings.results.push_back(safety(hazard, finished));
    findings.results.push_back(usability(finished));
  }

 private:
  bool search_all(Findings& findings) {
    try {
      const std::vector<Case> cases =
          options_.decompose ? decompose(interlocking_) : std::vector{whole_station(interlocking_)};
      findings.cases = cases.size();
      for (const Case& scope : cases) {
        if (!search_case(scope)) return false;
        ++findings.cases_done;
      }
      return true;
    } catch (const source::Stopped&) {
      return false;
    }
  }

  /// A widened case can be large, so it is asked only what is still open. The others may still give a shorter story.
  bool is_worth_seeking(Hazard hazard, const Case& scope) const {
    if (!scope.widened) return true;
    if (runs_[static_cast<std::size_t>(hazard)]) return false;
    if (hazard == Hazard::collision) return options_.trains > 1;
    return !std::all_of(scope.routes.begin(), scope.routes.end(),
                        [&](RouteId route) { return holds_its_points(interlocking_, route); });
  }

  bool search_case(const Case& scope) {
    const unsigned trains = options_.decompose ? std::min(options_.trains, trains_per_case) : options_.trains;
    const Translation translation = translate(interlocking_, scope, trains);
    Quest quest;
    for (ir::FaultId fault = 0; fault < hazard_count; ++fault) {
      if (is_worth_seeking(static_cast<Hazard>(fault), scope)) quest.faults.push_back(fault);
    }
    std::vector<RouteId> watched;
    for (const auto& [route, condition] : translation.not_travelled) {
      if (travelled_[route]) continue;
      watched.push_back(route);
      quest.invariants.push_back(condition);
    }
    if (quest.faults.empty() && watched.empty()) return true;

    const Haul haul = search_(translation.system, quest);
    for (std::size_t i = 0; i < watched.size(); ++i) travelled_[watched[i]] = haul.broken[i];
    for (std::size_t i = 0; i < quest.faults.size(); ++i) {
      std::optional<std::vector<Event>>& best = runs_[quest.faults[i]];
      if (!haul.runs[i] || (best && best->size() <= haul.runs[i]->size())) continue;
      best.emplace();
      for (const ir::RuleId rule : *haul.runs[i]) best->push_back(translation.events[rule]);
    }
    return haul.finished;
  }

  Finding safety(std::size_t hazard, bool finished) {
    if (!runs_[hazard]) {
      Finding finding = finding_for(safety_properties[hazard], finished ? Answer::holds : Answer::inconclusive);
      if (finished) finding.vacuous_because = vacuity(static_cast<Hazard>(hazard));
      return finding;
    }
    if (!whole_) whole_ = translate(interlocking_, whole_station(interlocking_), options_.trains);
    Finding finding = finding_for(safety_properties[hazard], Answer::violated);
    tell(interlocking_, *whole_, *runs_[hazard], finding);
    return finding;
  }

  std::string vacuity(Hazard hazard) const {
    if (hazard == Hazard::collision) return options_.trains == 1 ? "there is only one train" : "";
    const std::vector<Element>& elements = interlocking_.layout().elements;
    const bool has_points =
        std::any_of(elements.begin(), elements.end(), [](const Element& e) { return e.is_movable(); });
    return has_points || hazard == Hazard::off_route ? "" : "the station has no points";
  }

  Finding usability(bool finished) const {
    Finding finding = finding_for(usable_property, Answer::holds);
    for (RouteId route = 0; route < interlocking_.route_count(); ++route) {
      if (travelled_[route]) continue;
      finding.answer = finished ? Answer::violated : Answer::inconclusive;
      if (finished) finding.flaws.push_back(why_unusable(route));
    }
    return finding;
  }

  Flaw why_unusable(RouteId route) const {
    const Route& row = interlocking_.layout().routes[route];
    Flaw result{"route-unusable", route, row.origin, fmt::format("no train can travel route {}", row.name)};
    const auto berth = interlocking_.layout().berth(row.entry);
    if (berth && mentions(row.sections, *berth)) {
      result.origin = row.sections_origin;
      result.message += fmt::format(": it needs section {} clear, in which its own train waits",
                                    interlocking_.layout().sections[*berth].name);
      return result;
    }
    for (const Flaw& flaw : find_flaws(interlocking_, route)) {
      if (flaw.code != "point-wrong" && flaw.code != "contradiction" && flaw.code != "exit-unreachable") continue;
      result.origin = flaw.origin;
      result.message = flaw.message + ", so no train can travel it";
      break;
    }
    return result;
  }

  const Interlocking& interlocking_;
  const Options& options_;
  const Search& search_;
  std::vector<bool> travelled_;
  /// For each hazard, the shortest run into it so far.
  std::array<std::optional<std::vector<Event>>, hazard_count> runs_;
  std::optional<Translation> whole_;
};

}  // namespace

std::vector<std::string> assumptions(const Layout& layout, const Options& options) {
  std::string bound = options.trains == 1 ? "There is one train at a time."
                                          : fmt::format("There are up to {} trains at a time.", options.trains);
  if (options.decompose && options.trains > 1)
    bound += " No hazard needs more than two, so any number gives these verdicts.";
  std::vector<std::string> all = {
      bound,
      options.decompose ? "Each route, and each two that meet, are searched apart. Other routes only hold trains back."
                        : "All routes and points are searched together.",
      "A train starts at any entry signal whose approach is clear and not locked, and may end at any exit.",
      "Trains stop at signals and never roll back, so overlaps and flanks are locked but never needed.",
      "A train is in one section at a time. That is the worst case: a longer one only holds more locks.",
      "Detection, signals and points never fail. A point that is not locked may move, if no train is on it.",
      "A route is never cancelled. Its own train releases it by section, and its overlap once wholly at the exit.",
  };
  all.insert(all.end(), layout.assumptions.begin(), layout.assumptions.end());
  return all;
}

Findings verify(const Layout& layout, const Options& options, const Search& search, source::Diagnostics& diagnostics) {
  const Interlocking interlocking(layout);
  Findings findings;
  findings.assumptions = assumptions(layout, options);
  if (options.static_checks) findings.results.push_back(check_statically(interlocking, diagnostics));
  Verifier(interlocking, options, search).run(findings);
  return findings;
}

}  // namespace railcheck::station
