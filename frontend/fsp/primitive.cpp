#include <unordered_set>

#include "frontend/fsp/compiler.hpp"
#include "frontend/fsp/limits.hpp"

namespace railcheck::fsp {
namespace {

/// Unfolds every instance of every local process, reachable or not, since all of them add to the alphabet.
class Unfolder {
 public:
  Unfolder(const Instance& instance, Compiler& compiler)
      : definition_(*instance.definition),
        compiler_(compiler),
        evaluator_(compiler.evaluator()),
        scope_(instance.parameters) {
    machine_.definition = &definition_;
  }

  Machine run() {
    if (const std::string_view name = definition_.name().text(); name == "STOP" || name == "END" || name == "ERROR") {
      fail("reserved-name", definition_.name(), quote(name) + " is predefined, and cannot be defined again");
    }
    for_each_local([&](const Node& name, const std::string& indices, const Node&) { declare(name, indices); });
    LocalState state = 0;
    for_each_local([&](const Node&, const std::string&, const Node& body) { define(state++, body); });
    note_reached_locals();
    const LocalState start = resolve_aliases();
    apply_suffixes();
    if (start == error_target) {
      start_in_error(machine_);
    } else {
      keep_reachable(machine_, start);
    }
    return std::move(machine_);
  }

 private:
  template <typename Visit>
  void for_each_local(const Visit& visit) {
    visit(definition_.name(), "", definition_.body());
    for (const Node& local : definition_.children) {
      if (local.kind != Syntax::local) continue;
      if (local.children.size() == 2) {
        visit(local[0], "", local[1]);
        continue;
      }
      evaluator_.for_each_label(local[1], scope_,
                                [&](const std::string& indices) { visit(local[0], indices, local[2]); });
    }
  }

  LocalState add_state(std::string name, const Node& site) {
    evaluator_.budget().spend(2 + name.size() / 16, site);
    check_limit(machine_.states.size() + 1, max_process_states, site, "states in a process");
    alias_.emplace_back();
    return machine_.add_state(std::move(name), &site);
  }

  void declare(const Node& name, const std::string& indices) {
    std::string key = indexed_name(name.text(), indices);
    const auto [entry, is_new] = locals_.try_emplace(key, static_cast<LocalState>(machine_.states.size()));
    if (!is_new) {
      fail("duplicate-definition", name,
           quote(key) + " is already defined on line " +
               std::to_string(local_names_[entry->second]->span.position().line));
    }
    add_state(std::move(key), name);
    local_names_.push_back(&name);
  }

  /// Null for an `if` without `else` whose condition fails.
  const Node* past_conditions(const Node& process) {
    const Node* branch = &process;
    while (branch && branch->kind == Syntax::conditional) {
      const bool holds = evaluator_.integer((*branch)[0], scope_) != 0;
      branch = holds ? &(*branch)[1] : branch->children.size() > 2 ? &(*branch)[2] : nullptr;
    }
    return branch;
  }

  void define(LocalState state, const Node& body) {
    current_ = state;
    const Node* branch = past_conditions(body);
    if (branch && branch->kind == Syntax::choice) {
      add_choice(state, *branch);
    } else {
      const LocalState target = branch ? start_of(*branch, "") : stop_state(body);
      alias_[state] = target;
    }
  }

  /// The state in which a local process starts, after the action `label`.
  LocalState start_of(const Node& process, const std::string& label) {
    const Node* branch = past_conditions(process);
    if (!branch) return stop_state(process);
    if (branch->kind == Syntax::reference) return refer(*branch);
    if (branch->kind == Syntax::choice) {
      const LocalState state = state_after(label, *branch);
      add_choice(state, *branch);
      return state;
    }
    LocalState next = refer(branch->children.back());
    for (std::size_t i = branch->children.size() - 1; i-- > 0;) next = splice((*branch)[i], next);
    return next;
  }

  LocalState state_after(const std::string& label, const Node& site) {
    return add_state(machine_.states[current_].name + " after " + label, site);
  }

  void add_choice(LocalState state, const Node& choice) {
    for (const Node& alternative : choice.children) {
      const bool guarded = alternative[0].kind == Syntax::guard;
      evaluator_.budget().spend(guarded ? 1 : 0, alternative);
      if (!guarded || evaluator_.integer(alternative[0][0], scope_) != 0)
        add_prefix(state, alternative, guarded ? 1 : 0);
    }
  }

  void add_prefix(LocalState state, const Node& alternative, std::size_t position) {
    const Node& site = alternative[position];
    const Node& rest = alternative[position + 1];
    evaluator_.for_each_label(site, scope_, [&](const std::string& label) {
      const LocalAction action = machine_.action(label, false, &site);
      const bool goes_on = rest.kind == Syntax::label;
      const LocalState target = goes_on ? state_after(label, rest) : start_of(rest, label);
      if (goes_on) add_prefix(target, alternative, position + 1);
      add_edge(state, {action, target, &site});
    });
  }

  void add_edge(LocalState state, const Machine::Edge& edge) {
    check_limit(++transitions_, max_process_transitions, definition_.name(), "transitions in a process");
    machine_.states[state].edges.push_back(edge);
  }

  LocalState stop_state(const Node& site) {
    if (!stop_) stop_ = add_state("STOP", site);
    // All STOPs are one state, so with several there is no telling which was reached.
    if (machine_.states[*stop_].site != &site) machine_.states[*stop_].site = &definition_.name();
    return *stop_;
  }

  LocalState refer(const Node& reference) {
    std::string indices;
    for (std::size_t i = 1; i < reference.children.size(); ++i) {
      indices += (i > 1 ? "." : "") + to_text(evaluator_.value(reference[i], scope_));
    }
    const std::string key = indexed_name(reference[0].text(), indices);
    if (const auto found = locals_.find(key); found != locals_.end()) return found->second;
    if (key == "STOP") return stop_state(reference);
    if (key == "END") {
      if (!machine_.end) machine_.end = add_state("END", reference);
      return *machine_.end;
    }
    if (key != "ERROR" && warned_.insert(&reference).second) warn_of_undefined(reference, key);
    return error_target;
  }

  void warn_of_undefined(const Node& reference, const std::string& key) {
    if (warned_.size() > max_reported_errors) return;
    const std::string_view name = reference[0].text();
    std::vector<std::string> known{"STOP", "END", "ERROR", std::string(definition_.name().text())};
    for (const Node& local : definition_.children) {
      if (local.kind == Syntax::local) known.emplace_back(local[0].text());
    }
    std::string message = quote(key) + " is not defined in " + quote(definition_.name().text()) + ", so it is ERROR";
    if (std::find(known.begin(), known.end(), name) == known.end()) {
      message += compiler_.program().has_component(name)
                     ? "; a process cannot refer to another, unless that one ends and is followed by `;`"
                     : source::did_you_mean(name, known);
    }
    compiler_.diagnostics().warning("undefined-local-process", reference.span, std::move(message));
  }

  /// Copies a process in, with `next` in place of its END.
  LocalState splice(const Node& call, LocalState next) {
    const Instance instance = compiler_.instance(call, scope_);
    const MachinePtr part = compiler_.machine(instance);
    if (!part->end) {
      fail("not-sequential", call, quote(instance.name) + " never reaches END, so nothing can follow it");
    }
    if (*part->end == 0) return next;
    std::vector<LocalAction> actions;
    for (const Machine::Action& action : part->actions) {
      actions.push_back(machine_.action(action.label, action.hidden, action.site));
    }
    const auto base = static_cast<LocalState>(machine_.states.size());
    for (const Machine::State& state : part->states) {
      const LocalState copy = add_state(state.name, *state.site);
      evaluator_.budget().spend(state.edges.size(), call);
      for (const Machine::Edge& edge : state.edges) {
        add_edge(copy,
                 {actions[edge.action], edge.target == error_target ? error_target : base + edge.target, edge.site});
      }
    }
    for (const Machine::Edge& edge : part->unreachable_edges) {
      machine_.unreachable_edges.push_back({actions[edge.action], 0, edge.site});
    }
    evaluator_.budget().spend(part->actions.size() + part->unreachable_edges.size(), call);
    alias_[base + *part->end] = next;
    return base;
  }

  void note_reached_locals() {
    std::vector<bool> reached(machine_.states.size());
    for (std::vector<LocalState> pending{0}; !pending.empty();) {
      const LocalState state = pending.back();
      pending.pop_back();
      if (state == error_target || reached[state]) continue;
      reached[state] = true;
      if (alias_[state]) pending.push_back(*alias_[state]);
      for (const Machine::Edge& edge : machine_.states[state].edges) pending.push_back(edge.target);
    }
    for (std::size_t local = 0; local < local_names_.size(); ++local) {
      compiler_.note_local(*local_names_[local], reached[local]);
    }
  }

  /// Follows a chain such as `P = Q, Q = R` to its end, and shortens it.
  LocalState resolve(LocalState state) {
    std::vector<LocalState> chain;
    for (; state != error_target && alias_[state]; state = *alias_[state]) {
      if (*alias_[state] == state) {
        alias_[state].reset();
        compiler_.diagnostics().warning("unguarded-recursion", machine_.states[state].site->span,
                                        quote(machine_.states[state].name) + " is defined as itself, so it is STOP");
        break;
      }
      if (chain.size() > alias_.size()) {
        fail("unguarded-recursion", *machine_.states[state].site,
             quote(machine_.states[state].name) + " leads back to itself through " +
                 quote(machine_.states[*alias_[state]].name) + " without an action in between");
      }
      chain.push_back(state);
    }
    for (const LocalState passed : chain) alias_[passed] = state;
    return state;
  }

  /// Returns the initial state.
  LocalState resolve_aliases() {
    for (Machine::State& state : machine_.states) {
      for (Machine::Edge& edge : state.edges) edge.target = resolve(edge.target);
    }
    return resolve(0);
  }

  void apply_suffixes() {
    for (const Node& suffix : definition_.children) {
      if (suffix.kind == Syntax::extension) {
        for (const std::string& label : evaluator_.labels(suffix[0], scope_)) machine_.action(label, false, &suffix);
      } else if (suffix.kind == Syntax::relabelling) {
        rename(machine_, make_renaming(suffix, scope_, evaluator_), evaluator_.budget());
      } else if (suffix.kind == Syntax::hiding || suffix.kind == Syntax::interface) {
        hide(machine_, make_filter(suffix, scope_, evaluator_));
      }
    }
  }

  const Node& definition_;
  Compiler& compiler_;
  Evaluator& evaluator_;
  Scope scope_;
  Machine machine_;
  /// The first states are the instances of the local processes.
  std::unordered_map<std::string, LocalState> locals_;
  std::vector<const Node*> local_names_;
  std::vector<std::optional<LocalState>> alias_;
  std::optional<LocalState> stop_;
  LocalState current_ = 0;
  std::size_t transitions_ = 0;
  std::unordered_set<const Node*> warned_;
};

}  // namespace

Machine compile_primitive(const Instance& instance, Compiler& compiler) { return Unfolder(instance, compiler).run(); }

}  // namespace railcheck::fsp
