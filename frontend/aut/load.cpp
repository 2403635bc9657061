#include "frontend/aut/load.hpp"

#include <algorithm>
#include <set>

#include "frontend/aut/menus.hpp"
#include "frontend/aut/parse.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::aut {
namespace {

using Transitions = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

/// A state's first few transitions with a label each have a rule of their own, which needs no variable.
constexpr std::size_t direct_choices = 4;

/// Up to this many rules, trying them all is as quick as an index.
constexpr std::size_t few_rules = 12;

const Label* find_label(const Automaton& automaton, std::string_view text) {
  const auto found = std::find_if(automaton.labels.begin(), automaton.labels.end(),
                                  [&](const Label& label) { return label.text == text; });
  return found == automaton.labels.end() ? nullptr : &*found;
}

/// The states without transitions that only this label leads to.
std::set<std::uint32_t> ended_by(const Automaton& automaton, std::string_view text) {
  const Label* ending = find_label(automaton, text);
  if (ending == nullptr) return {};
  std::set<std::uint32_t> states;
  for (const auto& [from, to] : ending->transitions) states.insert(to);
  states.erase(automaton.initial);
  for (const Label& label : automaton.labels) {
    source::stop_point();
    for (const auto& [from, to] : label.transitions) {
      states.erase(from);
      if (&label != ending) states.erase(to);
    }
  }
  return states;
}

ir::Expr natural(ir::Value value) { return ir::constant(value, ir::nat_sort()); }
ir::Expr is_below(const ir::Expr& left, const ir::Expr& right) {
  return ir::make(ir::Op::less, ir::bool_sort(), {left, right});
}

/// One slot holds the state, and each label has a few rules that look it up in tables.
class SystemBuilder {
 public:
  explicit SystemBuilder(Automaton automaton) : automaton_(std::move(automaton)) {}

  ir::System build() && {
    system_.slots.push_back({"state", ir::nat_sort(), automaton_.initial, 0, automaton_.state_count});
    system_.components.push_back({"lts", automaton_.header, natural(0), {}});
    system_.components[0].locations.push_back({"lts", automaton_.header, {{"state", state_}}, {}});
    if (const auto finished = ended_by(automaton_, "Terminate"); !finished.empty())
      system_.finished = is_one_of(finished);
    const std::set<std::uint32_t> errors = ended_by(automaton_, "ERROR");
    for (Label& label : automaton_.labels) {
      source::stop_point();
      if (label.transitions.empty()) continue;
      const ir::Rule blank = declare(label);
      if (label.text == "ERROR") add_fault(blank, label, errors);
      add_rules(blank, std::move(label.transitions));
    }
    if (system_.rules.size() > few_rules) add_menus(system_, sources_);
    return std::move(system_);
  }

 private:
  /// Gives a rule with the label, and neither guard nor effect.
  ir::Rule declare(const Label& label) {
    ir::Rule rule;
    rule.span = label.span;
    rule.summands.push_back(static_cast<ir::SummandId>(system_.summands.size()));
    system_.summands.push_back({0, std::string(label.text), label.span, nullptr});
    if (label.text != "tau") {
      rule.actions.push_back({static_cast<ir::ActionId>(system_.actions.size()), {}});
      system_.actions.push_back({std::string(label.text), {}, label.span, ""});
    }
    return rule;
  }

  void add_fault(ir::Rule rule, Label& label, const std::set<std::uint32_t>& errors) {
    if (errors.empty()) return;
    std::set<std::uint32_t> sources;
    std::erase_if(label.transitions, [&](const auto& transition) {
      if (errors.contains(transition.second)) sources.insert(transition.first);
      return errors.contains(transition.second);
    });
    rule.guard = is_one_of(sources);
    sources_.emplace_back(sources.begin(), sources.end());
    rule.fault = 0;
    system_.faults.push_back({"ERROR", label.span, std::nullopt});
    system_.rules.push_back(std::move(rule));
  }

  void add_rules(const ir::Rule& blank, Transitions transitions) {
    if (!std::is_sorted(transitions.begin(), transitions.end())) std::sort(transitions.begin(), transitions.end());
    transitions.erase(std::unique(transitions.begin(), transitions.end()), transitions.end());
    std::vector<ir::Table> direct;
    Transitions others;
    std::size_t choice = 0;
    for (std::size_t index = 0; index < transitions.size(); ++index) {
      const auto [from, to] = transitions[index];
      choice = index > 0 && transitions[index - 1].first == from ? choice + 1 : 0;
      if (choice >= direct_choices) {
        others.emplace_back(from, to);
        continue;
      }
      if (choice == direct.size()) direct.push_back({{}, automaton_.state_count});
      direct[choice].entries.emplace_back(from, to);
    }
    for (ir::Table& table : direct) add_direct_rule(blank, std::move(table));
    if (!others.empty()) add_choosing_rule(blank, others);
  }

  void add_direct_rule(ir::Rule rule, ir::Table targets) {
    note_sources(targets);
    if (targets.entries.size() == 1) {
      rule.guard = ir::equality(state_, natural(targets.entries[0].first));
      rule.assignments.push_back({0, natural(targets.entries[0].second)});
    } else {
      const ir::Expr target = look_up(std::move(targets), state_);
      rule.guard = is_below(target, natural(automaton_.state_count));
      rule.assignments.push_back({0, target});
    }
    system_.rules.push_back(std::move(rule));
  }

  void add_choosing_rule(ir::Rule rule, const Transitions& transitions) {
    ir::Table first;
    ir::Table count;
    ir::Table targets;
    for (const auto& [from, to] : transitions) {
      const auto position = static_cast<ir::Value>(targets.entries.size());
      if (first.entries.empty() || first.entries.back().first != from) {
        first.entries.emplace_back(from, position);
        count.entries.emplace_back(from, 0);
      }
      ++count.entries.back().second;
      targets.entries.emplace_back(position, to);
    }
    note_sources(first);
    rule.variables.push_back(ir::fresh_variable("choice", ir::nat_sort()));
    const ir::Expr choice = ir::read_variable(rule.variables[0]);
    rule.guard = is_below(choice, look_up(std::move(count), state_));
    const ir::Expr position = ir::make(ir::Op::add, ir::nat_sort(), {look_up(std::move(first), state_), choice});
    rule.assignments.push_back({0, look_up(std::move(targets), position)});
    system_.rules.push_back(std::move(rule));
  }

  void note_sources(const ir::Table& table) {
    std::vector<std::uint32_t>& states = sources_.emplace_back();
    for (const auto& [state, value] : table.entries) states.push_back(static_cast<std::uint32_t>(state));
  }

  static ir::Expr look_up(ir::Table table, const ir::Expr& key, ir::Sort sort = ir::nat_sort()) {
    table.entries.shrink_to_fit();
    return ir::lookup(std::make_shared<const ir::Table>(std::move(table)), key, sort);
  }

  ir::Expr is_one_of(const std::set<std::uint32_t>& states) const {
    ir::Table table;
    for (const std::uint32_t state : states) table.entries.emplace_back(state, 1);
    return look_up(std::move(table), state_, ir::bool_sort());
  }

  Automaton automaton_;
  ir::System system_;
  /// For each rule, the states that enable it.
  std::vector<std::vector<std::uint32_t>> sources_;
  ir::Expr state_ = ir::read_slot(0, ir::nat_sort());
};

/// Returns whether the options ask for nothing that an .aut file lacks.
bool accepts_options(const source::FilePtr& file, const ir::LoadOptions& options, source::Diagnostics& diagnostics) {
  if (!options.target.empty()) {
    diagnostics.error("unknown-target", {},
                      file->path() + " is one transition system, and has no target `" + options.target + '`');
  }
  for (const auto& [name, value] : options.constants) {
    diagnostics.error("unknown-constant", {},
                      file->path() + " is a transition system, and has no constant `" + name + '`');
  }
  return options.target.empty() && options.constants.empty();
}

}  // namespace

std::optional<ir::Model> load(source::FilePtr file, const ir::LoadOptions& options, source::Diagnostics& diagnostics) {
  std::optional<Automaton> automaton = parse(file, diagnostics);
  if (!accepts_options(file, options, diagnostics) || !automaton) return std::nullopt;
  ir::Model model;
  model.system = SystemBuilder(std::move(*automaton)).build();
  model.file = std::move(file);
  return model;
}

}  // namespace railcheck::aut
