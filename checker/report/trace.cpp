#include "checker/report/trace.hpp"

#include <algorithm>
#include <array>

#include "checker/report/words.hpp"
#include "frontend/ir/evaluate.hpp"
#include "frontend/ir/print.hpp"
#include "frontend/source/diagnostics.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::report {
namespace {

/// Nothing if the evaluation fails, which must not cost the user the trace.
std::optional<ir::Value> value_in(const ir::Expr& expr, const ir::State& state) {
  try {
    return ir::evaluate(expr, state.values);
  } catch (const source::InputError&) {
    return std::nullopt;
  }
}

std::string value_text(const std::optional<ir::Value>& value, ir::Sort sort) {
  return value ? ir::to_string(*value, sort) : "?";
}

const ir::Location& location_in(const ir::Component& component, const ir::State& state) {
  static const ir::Location nowhere;
  const ir::Value index = component.location ? value_in(component.location, state).value_or(-1) : 0;
  const bool known = index >= 0 && index < static_cast<ir::Value>(component.locations.size());
  return known ? component.locations[static_cast<std::size_t>(index)] : nowhere;
}

ComponentState state_at(const ir::Location& location, const ir::State& state) {
  ComponentState result{location.name, location.span};
  for (const ir::NamedValue& variable : location.variables) {
    result.variables.push_back({variable.name, value_text(value_in(variable.value, state), variable.value->sort)});
  }
  return result;
}

/// A function over a small domain changes entry by entry, as in `occupied(3)`.
void append_entry_changes(const std::string& name, ir::Sort sort, ir::Value before, ir::Value after,
                          std::vector<Change>& changes) {
  const auto old_entries = ir::box_of(before).items();
  const auto new_entries = ir::box_of(after).items();
  for (std::size_t entry = 0; entry < new_entries.size(); ++entry) {
    if (old_entries[entry] == new_entries[entry]) continue;
    std::vector<std::string> arguments;
    for (const ir::Value argument : ir::table_arguments(sort, entry)) {
      arguments.push_back(ir::to_string(argument, sort->domain[arguments.size()]));
    }
    changes.push_back({name + "(" + joined(arguments, ", ") + ")", ir::to_string(old_entries[entry], sort->element),
                       ir::to_string(new_entries[entry], sort->element)});
  }
}

std::vector<Change> changes_between(const ir::Location& from, const ir::State& before, const ir::Location& to,
                                    const ir::State& after) {
  std::vector<Change> changes;
  for (const ir::NamedValue& variable : to.variables) {
    const ir::Sort sort = variable.value->sort;
    const auto now = value_in(variable.value, after);
    const auto earlier = std::find_if(from.variables.begin(), from.variables.end(), [&](const ir::NamedValue& one) {
      return one.name == variable.name && one.value->sort->kind == sort->kind;
    });
    if (earlier == from.variables.end()) {
      changes.push_back({variable.name, std::nullopt, value_text(now, sort)});
      continue;
    }
    const auto then = value_in(earlier->value, before);
    const bool same_sort = earlier->value->sort == sort;
    if (then == now && same_sort) continue;
    if (same_sort && then && now && ir::has_kind(*then, ir::BoxKind::table) && ir::has_kind(*now, ir::BoxKind::table)) {
      append_entry_changes(variable.name, sort, *then, *now, changes);
    } else {
      changes.push_back({variable.name, value_text(then, earlier->value->sort), value_text(now, sort)});
    }
  }
  return changes;
}

/// Whether an action's name starts or ends with a customary word for sending, as `s_done`, `s1` and `done_send` do.
bool is_named_as_sending(std::string_view action) {
  constexpr std::array<std::string_view, 4> words{"s", "snd", "send", "put"};
  const std::string_view name = action.substr(0, action.find_first_of("(| "));
  const std::string_view first = name.substr(0, name.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
  const std::string_view last = name.substr(name.rfind('_') + 1);
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) { return word == first || word == last; });
}

/// A rule knows its sender only if just one partner supplies values, so the names count for more. A shared action, as
/// in FSP, has neither, and the partner with the fewest actions on offer is the nearest to a sender.
void put_initiator_first(const ir::System& system, const ir::State& before, std::vector<Participant>& participants) {
  if (participants.size() < 2) return;
  const bool shared = std::all_of(participants.begin(), participants.end(),
                                  [&](const Participant& one) { return one.action == participants.front().action; });
  const auto rank = [&](const Participant& one) -> std::size_t {
    const ir::Component& component = system.components[one.component];
    if (component.observer) return SIZE_MAX;
    if (!shared) return is_named_as_sending(one.action) ? 0 : 1;
    const std::size_t offers = location_in(component, before).offers.size();
    return offers == 0 ? SIZE_MAX - 1 : offers;  // A very large component lists none.
  };
  const auto initiator = std::min_element(participants.begin(), participants.end(),
                                          [&](const auto& one, const auto& other) { return rank(one) < rank(other); });
  std::rotate(participants.begin(), initiator, initiator + 1);
}

std::vector<Participant> participants_in(const ir::System& system, const ir::Rule& rule, const ir::State& before) {
  std::vector<Participant> participants;
  for (const ir::SummandId id : rule.summands) {
    const ir::Summand& summand = system.summands[id];
    const auto is_same = [&](const Participant& one) { return one.component == summand.component; };
    if (summand.applies && value_in(summand.applies, before) != 1) continue;
    if (std::none_of(participants.begin(), participants.end(), is_same)) {
      participants.push_back({summand.component, summand.action, summand.span});
    }
  }
  put_initiator_first(system, before, participants);
  return participants;
}

bool ends_in_deadlock(const ir::System& system, const ir::State& state) {
  try {
    return eval::is_deadlock(system, state);
  } catch (const source::InputError&) {
    return false;  // The trace leads to this very failure.
  }
}

}  // namespace

std::vector<ComponentState> describe_state(const ir::System& system, const ir::State& state) {
  const source::StopShield shield;
  std::vector<ComponentState> states;
  if (state.error) return states;
  for (const ir::Component& component : system.components) {
    states.push_back(state_at(location_in(component, state), state));
  }
  return states;
}

Step describe_step(const ir::System& system, const ir::State& before, const eval::Step& step) {
  const source::StopShield shield;
  Step result{ir::to_string(step.label, system.actions)};
  if (!step.hidden.empty()) result.hidden = ir::to_string(step.hidden, system.actions);
  result.participants = participants_in(system, system.rules[step.rule], before);
  result.error = step.target.error;
  for (std::size_t index = 0; !result.error && index < system.components.size(); ++index) {
    const ir::Location& from = location_in(system.components[index], before);
    const ir::Location& to = location_in(system.components[index], step.target);
    std::vector<Change> changes = changes_between(from, before, to, step.target);
    if (&from != &to || !changes.empty()) {
      result.updates.push_back({index, state_at(to, step.target), &from != &to, std::move(changes)});
    }
  }
  return result;
}

std::vector<Stuck> describe_offers(const ir::System& system, const ir::State& state) {
  const source::StopShield shield;
  std::vector<Stuck> all;
  for (std::size_t index = 0; index < system.components.size(); ++index) {
    if (system.components[index].observer) continue;
    const ir::Location& location = location_in(system.components[index], state);
    Stuck stuck{index, state_at(location, state), location.final};
    for (const ir::Offer& offer : location.offers) {
      const bool enabled = !offer.condition || value_in(offer.condition, state) == 1;
      stuck.offers.push_back({offer.action, offer.span, enabled, offer.condition_span});
    }
    all.push_back(std::move(stuck));
  }
  return all;
}

Trace describe_trace(const ir::System& system, const eval::Trace& trace) {
  const source::StopShield shield;
  Trace result;
  for (const ir::Component& component : system.components) {
    result.components.push_back({component.name, component.span, component.observer});
  }
  const ir::State initial = eval::initial_state(system);
  result.initial = describe_state(system, initial);
  const ir::State* state = &initial;
  for (const eval::Step& step : trace.steps) {
    result.steps.push_back(describe_step(system, *state, step));
    state = &step.target;
  }
  result.loop_start = trace.loop_start;
  if (ends_in_deadlock(system, *state)) result.stuck = describe_offers(system, *state);
  return result;
}

Trace trace_of_actions(const std::vector<std::string>& actions) {
  Trace trace;
  for (const std::string& action : actions) trace.steps.push_back({action});
  return trace;
}

}  // namespace railcheck::report
