#include "checker/logic/coverage.hpp"

#include <algorithm>
#include <map>

namespace railcheck::logic {
namespace {

constexpr std::size_t max_dead_summand_warnings = 10;

ir::Expr is_enabled(const ir::Rule& rule) {
  if (rule.variables.empty()) return rule.guard;
  return ir::make_binder(ir::Op::exists, ir::bool_sort(), rule.variables, {rule.guard}, rule.span);
}

/// The summands that are part of a rule and yet never fire: one for each place in the text.
std::vector<const ir::Summand*> dead_summands(const ir::System& system, const Coverage& coverage) {
  std::vector<bool> in_a_rule(system.summands.size());
  for (const ir::Rule& rule : system.rules) {
    for (const ir::SummandId summand : rule.summands) in_a_rule[summand] = true;
  }
  // Several instances of a process share their text, and it is enough that one of them uses it.
  std::map<std::uint32_t, const ir::Summand*> by_place;
  for (ir::SummandId id = 0; id < system.summands.size(); ++id) {
    if (in_a_rule[id] && system.summands[id].span)
      by_place.emplace(system.summands[id].span.begin, &system.summands[id]);
  }
  for (ir::SummandId id = 0; id < system.summands.size(); ++id) {
    if (coverage.summand_fired[id]) by_place.erase(system.summands[id].span.begin);
  }
  std::vector<const ir::Summand*> dead;
  dead.reserve(by_place.size());
  for (const auto& [place, summand] : by_place) dead.push_back(summand);
  return dead;
}

}  // namespace

void CoverageProbe::request(search::Goals& goals) {
  goals.exhaustive = true;
  std::vector<std::vector<ir::Expr>> enabled(system_.summands.size());
  for (const ir::Rule& rule : system_.rules) {
    for (const ir::SummandId summand : rule.summands) {
      if (system_.summands[summand].applies) enabled[summand].push_back(is_enabled(rule));
    }
  }
  goals_.resize(system_.summands.size());
  for (ir::SummandId id = 0; id < system_.summands.size(); ++id) {
    if (enabled[id].empty()) continue;
    goals_[id] = goals.invariants.size();
    goals.invariants.push_back(
        ir::negation(ir::conjunction({system_.summands[id].applies, ir::disjunction(enabled[id])})));
  }
}

std::optional<Coverage> CoverageProbe::result(const search::Outcome& outcome) const {
  if (!outcome.statistics.complete || outcome.statistics.reduced || outcome.failure) return std::nullopt;
  const auto is_partial = [](const ir::Summand& summand) { return summand.applies != nullptr; };
  if (goals_.empty() && std::ranges::any_of(system_.summands, is_partial)) return std::nullopt;

  Coverage coverage{std::vector<bool>(system_.summands.size()), std::vector<bool>(system_.actions.size())};
  for (ir::RuleId id = 0; id < system_.rules.size(); ++id) {
    if (!outcome.fired[id]) continue;
    const ir::Rule& rule = system_.rules[id];
    for (const ir::SummandId summand : rule.summands) {
      coverage.summand_fired[summand] = !system_.summands[summand].applies || outcome.invariants[*goals_[summand]];
    }
    for (const ir::ActionTerm& term : rule.actions) coverage.action_fired[term.action] = true;
    for (const ir::ActionTerm& term : rule.hidden) coverage.action_fired[term.action] = true;
  }
  return coverage;
}

void warn_of_dead_summands(const ir::Model& model, const Coverage& coverage, source::Diagnostics& diagnostics) {
  // An FSP process offers all that it could do, and it is normal that a composition uses only a part of that.
  if (model.default_progress) return;
  const std::vector<const ir::Summand*> dead = dead_summands(model.system, coverage);
  const std::size_t shown = std::min(dead.size(), max_dead_summand_warnings);
  for (std::size_t index = 0; index < shown; ++index) {
    std::string message = "this `" + dead[index]->action + "` never happens in any reachable state";
    if (index + 1 == shown && dead.size() > shown) {
      message += "; --coverage lists " + std::to_string(dead.size() - shown) + " more like it";
    }
    diagnostics.warning("dead-summand", dead[index]->span, message);
  }
}

}  // namespace railcheck::logic
