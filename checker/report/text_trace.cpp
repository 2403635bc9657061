#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <set>

#include "checker/report/table.hpp"
#include "checker/report/text.hpp"
#include "checker/report/text_source.hpp"
#include "checker/report/words.hpp"

namespace railcheck::report {
namespace {

/// Joins phrases with commas into lines of a readable length.
std::vector<std::string> wrapped(const std::vector<std::string>& phrases) {
  constexpr std::size_t width = 70;
  std::vector<std::string> lines;
  for (const std::string& phrase : phrases) {
    if (!lines.empty() && lines.back().size() + phrase.size() < width) {
      lines.back() += ", " + phrase;
    } else {
      if (!lines.empty()) lines.back() += ",";
      lines.push_back(phrase);
    }
  }
  return lines;
}

std::vector<std::string> assignments(const std::vector<Variable>& variables) {
  std::vector<std::string> phrases;
  phrases.reserve(variables.size());
  for (const Variable& variable : variables) phrases.push_back(variable.name + " = " + variable.value);
  return phrases;
}

/// "at Idle". A place inside the process that gives a component its name is just "before go" or "after go".
std::string whereabouts(const std::string& location, const Component& component) {
  for (const char* relation : {" before ", " after "}) {
    if (location.starts_with(component.name + relation)) return location.substr(component.name.size() + 1);
  }
  return "at " + location;
}

/// The rows of a trace: number, action, component, and what changed for it.
class TraceRows {
 public:
  explicit TraceRows(const Trace& trace) : trace_(trace), digits_(std::to_string(trace.steps.size()).size()) {
    for (const ComponentState& state : trace.initial) locations_.push_back(state.location);
    add_start();
    for (std::size_t index = 0; index < trace.steps.size(); ++index) {
      if (index == trace.loop_start) rows_.push_back({{}, {"-- and then for ever: --", &Style::caution}});
      add_step(index);
    }
  }

  const std::vector<TableRow>& rows() const { return rows_; }

 private:
  void add_start() {
    const std::size_t first = rows_.size();
    for (std::size_t component = 0; component < trace_.initial.size(); ++component) {
      const std::vector<Variable>& variables = trace_.initial[component].variables;
      if (!variables.empty() && !trace_.components[component].observer)
        add_component(component, assignments(variables));
    }
    if (rows_.size() > first) rows_[first][1] = {"(start)", &Style::faint};
  }

  void add_step(std::size_t index) {
    const Step& step = trace_.steps[index];
    const std::size_t first = rows_.size();
    if (step.story.empty()) add_components(step);
    if (rows_.size() == first) rows_.emplace_back(2);
    rows_[first][0] = {fmt::format("{:>{}}", index + 1, digits_)};
    rows_[first][1] = {step.story.empty() ? action_text(step) : step.story, &Style::strong};
    if (step.error) rows_.push_back({{}, {"ERROR", &Style::bad}});
  }

  void add_components(const Step& step) {
    std::vector<std::size_t> involved;
    for (const Participant& participant : step.participants) {
      if (step.error || !trace_.components[participant.component].observer) involved.push_back(participant.component);
    }
    for (const Update& update : step.updates) {
      if (std::count(involved.begin(), involved.end(), update.component) == 0) involved.push_back(update.component);
    }
    for (const std::size_t component : involved) {
      const auto update = std::find_if(step.updates.begin(), step.updates.end(),
                                       [&](const Update& one) { return one.component == component; });
      add_component(component, update == step.updates.end() ? std::vector<std::string>{} : phrases_for(*update));
    }
  }

  std::vector<std::string> phrases_for(const Update& update) {
    std::vector<std::string> phrases;
    const std::string& location = update.state.location;
    locations_.resize(trace_.components.size());
    if (locations_[update.component] != location && !location.empty())
      phrases.push_back("now " + whereabouts(location, trace_.components[update.component]));
    locations_[update.component] = location;
    for (const Change& change : update.changes) phrases.push_back(change.name + " = " + change.after);
    return phrases;
  }

  void add_component(std::size_t component, const std::vector<std::string>& phrases) {
    const std::vector<std::string> lines = wrapped(phrases);
    const Component& who = trace_.components[component];
    const Paint paint = who.observer ? &Style::faint : nullptr;
    rows_.push_back({{}, {}, {who.name, paint}, {lines.empty() ? "" : lines.front(), paint}});
    for (std::size_t line = 1; line < lines.size(); ++line) rows_.push_back({{}, {}, {}, {lines[line], paint}});
  }

  const Trace& trace_;
  std::size_t digits_;
  std::vector<std::string> locations_;
  std::vector<TableRow> rows_;
};

/// The distinct actions of the offers that pass `wanted`, cut short if there are many.
template <typename Wanted>
std::vector<std::string> offered_actions(const Stuck& stuck, const Wanted& wanted) {
  constexpr std::size_t most = 12;
  std::set<std::string> seen;
  std::vector<std::string> actions;
  for (const Offer& offer : stuck.offers) {
    if (wanted(offer) && seen.insert(offer.action).second && actions.size() < most) actions.push_back(offer.action);
  }
  if (seen.size() > most) actions.push_back(fmt::format("and {} more", seen.size() - most));
  return actions;
}

/// The conditions that shut out every offer under them. One with an else leaves an offer open.
std::vector<source::Span> blocking_conditions(const Stuck& stuck) {
  std::set<std::uint32_t> seen;
  for (const Offer& offer : stuck.offers) {
    if (offer.enabled && offer.condition) seen.insert(offer.condition.begin);
  }
  std::vector<source::Span> conditions;
  for (const Offer& offer : stuck.offers) {
    if (offer.condition && seen.insert(offer.condition.begin).second) conditions.push_back(offer.condition);
  }
  return conditions;
}

void print_blocking_conditions(std::ostream& out, const Stuck& stuck, bool has_no_offer, const Style& style) {
  constexpr std::size_t most = 6;
  const std::vector<source::Span> conditions = blocking_conditions(stuck);
  for (std::size_t index = 0; index < std::min(conditions.size(), most); ++index) {
    const source::Span& condition = conditions[index];
    const auto actions = offered_actions(
        stuck, [&](const Offer& offer) { return offer.condition && offer.condition.begin == condition.begin; });
    out << "      " << printable(fmt::format("cannot do {}: ", joined(actions, ", ")))
        << style.caution("`" + excerpt(condition) + "` is false") << (has_no_offer ? ", and there is no else" : "")
        << "  " << style.faint(file_and_line(condition)) << '\n';
    if (has_no_offer && conditions.size() == 1) print_source_line(out, condition, 6, style);
  }
  if (conditions.size() > most)
    out << "      and " << counted(conditions.size() - most, "more false condition") << '\n';
}

void print_stuck(std::ostream& out, const Stuck& stuck, const Component& component, const Style& style) {
  const ComponentState& state = stuck.state;
  out << "    " << style.strong(component.name);
  if (stuck.finished) {
    out << " has finished\n";
    return;
  }
  const bool is_named = !state.location.empty() && state.location != component.name;
  out << " is stuck" << (is_named ? " " + printable(whereabouts(state.location, component)) : "");
  out << (state.span ? "  " + style.faint(file_and_line(state.span)) : "") << '\n';
  const auto print_list = [&](std::string lead, const std::vector<std::string>& phrases) {
    for (const std::string& line : wrapped(phrases)) {
      out << "      " << lead << printable(line) << '\n';
      lead.assign(lead.size(), ' ');
    }
  };
  print_list("with ", assignments(state.variables));
  const auto awaited = offered_actions(stuck, [](const Offer& offer) { return offer.enabled; });
  print_list("waits for ", awaited);
  if (stuck.offers.empty()) out << "      has no step to take\n";
  print_blocking_conditions(out, stuck, awaited.empty(), style);
}

}  // namespace

void print_trace(std::ostream& out, const Trace& trace, const Style& style) {
  print_table(out, TraceRows(trace).rows(), 4, style);
  if (trace.stuck.empty()) return;
  out << "  No step is possible from here:\n";
  for (const Stuck& stuck : trace.stuck) print_stuck(out, stuck, trace.components[stuck.component], style);
}

}  // namespace railcheck::report
