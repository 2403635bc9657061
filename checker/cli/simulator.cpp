#include "checker/cli/simulator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>
#include <ostream>
#include <set>

#include "checker/cli/command.hpp"
#include "checker/cli/output_file.hpp"
#include "checker/relate/labels/spelling.hpp"
#include "checker/report/comparison.hpp"
#include "checker/report/replay.hpp"
#include "checker/report/table.hpp"
#include "checker/report/text.hpp"
#include "checker/report/words.hpp"

namespace railcheck::cli {
namespace {

constexpr std::string_view simulator_help =
    R"(  NUMBER, ACTION  take that step; the start of a name will do if only one action has it
  undo [N]        take back the last step, or N steps
  reset           go back to the initial state
  random [N]      take one step, or N steps, at random
  seed N          seed the random steps
  list            show what is enabled
  state           show where each component is
  trace           show the steps so far
  save FILE       write the steps so far, for `railcheck replay`
  quit            leave
If an enabled action has the name of a command, write the command with a colon, as in `:reset`.
)";

const std::vector<std::string>& simulator_commands() {
  static const std::vector<std::string> names{"undo",  "back",  "reset", "random", "seed", "list",
                                              "state", "trace", "save",  "help",   "quit", "exit"};
  return names;
}

/// Commands can be given by their first letter, where that is not taken.
std::string_view command_named(std::string_view word) {
  for (const std::string_view name : {"undo", "random", "list", "state", "trace", "help", "quit"}) {
    if (word == name.substr(0, 1)) return name;
  }
  const auto& names = simulator_commands();
  if (word == "?") return "help";
  return std::find(names.begin(), names.end(), word) == names.end() ? "" : word;
}

std::optional<std::uint64_t> typed_number(std::string_view text) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

std::uint64_t command_count(std::string_view name, std::string_view argument) {
  const auto number = argument.empty() && name != "seed" ? 1 : typed_number(argument);
  if (!number) usage_error(fmt::format("`{}` takes a whole number, as in `{} 10`", name, name));
  return *number;
}

/// Who takes part in a step, and what it changes.
std::string step_effect(const ir::System& system, const report::Step& step) {
  std::vector<std::string> phrases;
  for (const report::Update& update : step.updates) {
    std::vector<std::string> changes;
    if (update.moved && !update.state.location.empty()) changes.push_back("to " + update.state.location);
    for (const report::Change& change : update.changes) changes.push_back(change.name + " = " + change.after);
    phrases.push_back(system.components[update.component].name + (changes.empty() ? "" : " ") +
                      report::joined(changes, ", "));
  }
  if (step.error) phrases.emplace_back("to ERROR");
  return report::joined(phrases, "; ");
}

/// Tells apart steps that look alike.
std::string outlook(const ir::System& system, const eval::Step& step) {
  constexpr std::size_t most = 4;
  std::set<std::string> next;
  try {
    for (const eval::Step& after : eval::successors(system, step.target))
      next.insert(ir::to_string(after.label, system.actions));
  } catch (const source::InputError&) {
    return "then an error in the model";
  }
  return "then " + (next.empty() ? "nothing" : report::short_list({next.begin(), next.end()}, most));
}

}  // namespace

Simulator::Simulator(const ir::System& system, report::Run origin, std::uint64_t seed, std::ostream& out,
                     report::Style style)
    : system_(system),
      stepper_(system),
      origin_(std::move(origin)),
      random_(seed),
      out_(out),
      style_(style),
      initial_(eval::initial_state(system)),
      enabled_(stepper_.successors(initial_)) {}

bool Simulator::execute(std::string_view line) {
  line = relate::trimmed(line);
  if (line.empty() || line.starts_with('#')) return true;
  moved_ = false;
  const bool is_command = line.starts_with(':');
  if (is_command) line.remove_prefix(1);
  const std::string_view word = line.substr(0, line.find_first_of(" \t"));
  if (const auto choice = is_command || typed_number(line) ? std::nullopt : choice_named(line)) {
    take(enabled_[*choice]);
  } else if (const std::string_view name = command_named(word); !name.empty()) {
    if (!run_command(name, relate::trimmed(line.substr(word.size())))) return false;
  } else if (is_command) {
    usage_error(fmt::format("there is no command `{}`{}", word, source::did_you_mean(word, simulator_commands())));
  } else {
    take_by_number_or_prefix(line);
  }
  if (moved_) show_choices();
  return true;
}

bool Simulator::run_command(std::string_view name, std::string_view argument) {
  if (name == "undo" || name == "back") {
    if (run_.steps.empty()) usage_error("there is no step to take back");
    undo(command_count(name, argument));
  } else if (name == "reset") {
    undo(run_.steps.size());
  } else if (name == "random") {
    walk(command_count(name, argument));
  } else if (name == "seed") {
    random_.seed(command_count(name, argument));
  } else if (name == "list") {
    show_choices();
  } else if (name == "state") {
    show_state();
  } else if (name == "trace") {
    if (run_.steps.empty()) out_ << "No step has been taken.\n";
    report::print_trace(out_, trace(), style_);
  } else if (name == "save") {
    if (argument.empty()) usage_error("`save` takes the name of a file");
    save(std::string(argument));
  } else if (name == "help") {
    out_ << simulator_help;
  }
  return name != "quit" && name != "exit";
}

/// Of several steps with the name, the first.
std::optional<std::size_t> Simulator::choice_named(std::string_view text) const {
  if (text.size() > 1 && text.starts_with('"') && text.ends_with('"')) text = text.substr(1, text.size() - 2);
  const std::string wanted = relate::tidy_label(text);
  const auto is_wanted = [&](const ir::Label& label) {
    return relate::tidy_label(ir::to_string(label, system_.actions)) == wanted;
  };
  std::vector<std::size_t> matches;
  for (std::size_t index = 0; index < enabled_.size(); ++index) {
    const eval::Step& step = enabled_[index];
    if (is_wanted(step.label) || (step.label.empty() && is_wanted(step.hidden))) matches.push_back(index);
  }
  if (matches.empty()) return std::nullopt;
  if (matches.size() > 1) {
    out_ << style_.faint(
                fmt::format("{} steps have this name; this is the first. A number takes another.", matches.size()))
         << '\n';
  }
  return matches.front();
}

void Simulator::take_by_number_or_prefix(std::string_view text) {
  if (enabled_.empty()) usage_error(fmt::format("cannot take `{}`: no step is enabled", text));
  if (const auto number = typed_number(text)) {
    if (*number == 0 || *number > enabled_.size()) {
      usage_error(fmt::format("there is no step {}; the enabled ones are numbered 1 to {}", text, enabled_.size()));
    }
    take(enabled_[*number - 1]);
    return;
  }
  std::vector<std::string> names = enabled_actions();
  std::set<std::string> matches;
  for (const std::string& name : names) {
    if (relate::tidy_label(name).starts_with(relate::tidy_action(text))) matches.insert(name);
  }
  if (matches.size() > 1) {
    usage_error(fmt::format("`{}` could be {}", text, report::short_list({matches.begin(), matches.end()})));
  }
  if (matches.empty()) {
    names.insert(names.end(), simulator_commands().begin(), simulator_commands().end());
    usage_error(fmt::format("`{}` is not enabled here{}", text, source::did_you_mean(text, names)));
  }
  take(enabled_[choice_named(*matches.begin()).value()]);
}

void Simulator::take(eval::Step step) {
  source::stop_point();
  if (run_.steps.size() == max_simulated_steps) {
    usage_error("a simulation has at most " + report::counted(max_simulated_steps, "step"));
  }
  // This throws if the next state cannot be evaluated, and must do so before anything changes.
  std::vector<eval::Step> next = stepper_.successors(step.target);
  out_ << "Step " << run_.steps.size() + 1 << ": "
       << style_.strong(report::action_text(report::describe_step(system_, state(), step))) << '\n';
  run_.steps.push_back(std::move(step));
  enabled_ = std::move(next);
  moved_ = true;
}

void Simulator::take_all(const eval::Trace& trace) {
  for (const eval::Step& step : trace.steps) take(step);
}

/// The remainder is the same with every standard library, which a distribution is not.
void Simulator::walk(std::uint64_t steps) {
  for (; steps > 0 && !enabled_.empty(); --steps) take(enabled_[random_() % enabled_.size()]);
  moved_ = true;
}

void Simulator::undo(std::uint64_t steps) {
  run_.steps.resize(run_.steps.size() - std::min<std::uint64_t>(steps, run_.steps.size()));
  enabled_ = stepper_.successors(state());
  out_ << (run_.steps.empty() ? "Back in the initial state." : fmt::format("Back after step {}.", run_.steps.size()))
       << '\n';
  moved_ = true;
}

void Simulator::save(const std::string& path) const {
  std::error_code missing;
  if (std::filesystem::equivalent(path, origin_.model, missing)) usage_error("will not write over the model, " + path);
  report::Result result{status() == "deadlock" ? "deadlock" : "scenario"};
  result.trace = trace();
  write_atomically(path, [&](std::ostream& file) { report::write_trace(file, origin_, result); });
  out_ << "Saved " << report::counted(run_.steps.size(), "step") << " to " << report::printable(path) << ".\n";
}

void Simulator::show_choices() const {
  if (status() == "deadlock") {
    report::Trace stuck = report::describe_trace(system_, {});
    stuck.initial.clear();
    stuck.stuck = report::describe_offers(system_, state());
    out_ << style_.bad("Deadlock.") << '\n';
    report::print_trace(out_, stuck, style_);
    return;
  }
  if (enabled_.empty()) {
    out_ << (state().error ? style_.bad("The model is in ERROR.") : style_.good("The model has finished.")) << '\n';
    return;
  }
  std::vector<report::TableRow> rows;
  for (const eval::Step& choice : enabled_) {
    const report::Step step = report::describe_step(system_, state(), choice);
    rows.push_back({{std::to_string(rows.size() + 1)},
                    {report::action_text(step)},
                    {step_effect(system_, step), &report::Style::faint}});
  }
  std::map<std::pair<std::string, std::string>, std::size_t> alike;
  for (const report::TableRow& row : rows) ++alike[{row[1].text, row[2].text}];
  for (std::size_t index = 0; index < rows.size(); ++index) {
    report::TableRow& row = rows[index];
    if (alike[{row[1].text, row[2].text}] > 1)
      row.push_back({outlook(system_, enabled_[index]), &report::Style::faint});
  }
  out_ << "Enabled:\n";
  report::print_table(out_, rows, 2, style_);
}

void Simulator::show_state() const {
  if (state().error) out_ << "The model is in ERROR.\n";
  std::vector<report::TableRow> rows;
  for (const report::ComponentState& part : report::describe_state(system_, state())) {
    std::vector<std::string> values;
    values.reserve(part.variables.size());
    for (const report::Variable& variable : part.variables) values.push_back(variable.name + " = " + variable.value);
    rows.push_back({{system_.components[rows.size()].name, &report::Style::strong},
                    {part.location.empty() ? "" : "at " + part.location},
                    {report::file_and_line(part.span), &report::Style::faint},
                    {report::joined(values, ", ")}});
  }
  report::print_table(out_, rows, 2, style_);
}

report::Trace Simulator::trace() const { return report::describe_trace(system_, run_); }

std::vector<std::string> Simulator::enabled_actions() const {
  std::vector<std::string> actions;
  actions.reserve(enabled_.size());
  for (const eval::Step& step : enabled_) actions.push_back(ir::to_string(step.label, system_.actions));
  return actions;
}

std::string_view Simulator::status() const {
  if (state().error) return "error";
  if (!enabled_.empty()) return "running";
  return eval::is_deadlock(system_, state()) ? "deadlock" : "finished";
}

}  // namespace railcheck::cli
