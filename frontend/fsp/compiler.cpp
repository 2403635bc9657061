#include "frontend/fsp/compiler.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "frontend/aut/load.hpp"
#include "frontend/fsp/formula.hpp"
#include "frontend/fsp/limits.hpp"
#include "frontend/fsp/lower.hpp"
#include "frontend/fsp/reduce.hpp"
#include "frontend/source/read.hpp"

namespace railcheck::fsp {
namespace {

const Node* concealment_of(const Node& definition) {
  const Node* hiding = definition.find(Syntax::hiding);
  return hiding ? hiding : definition.find(Syntax::interface);
}

const Node* priority_of(const Node& definition) {
  const Node* high = definition.find(Syntax::high_priority);
  return high ? high : definition.find(Syntax::low_priority);
}

/// Whether it has to be an explicit machine.
bool is_explicit(const Node& definition) {
  return definition.kind != Syntax::composite_definition || definition.has_modifier("minimal") ||
         definition.has_modifier("deterministic") || definition.has_modifier("property");
}

}  // namespace

/// Marks an instance as being built, so that recursion without an end is refused.
class Compiler::Descent {
 public:
  Descent(Compiler& compiler, const Instance& instance) : names_(compiler.descent_) {
    compiler.evaluator().budget().spend(1 + names_.size() / 32, *instance.call);
    if (std::find(names_.begin(), names_.end(), instance.name) != names_.end()) {
      fail("unguarded-recursion", *instance.call, quote(instance.name) + " is built from itself, without an end");
    }
    if (names_.size() >= max_instantiation_depth) {
      fail("nesting-limit", *instance.call,
           "the recursion to " + quote(instance.name) + " is more than " + std::to_string(max_instantiation_depth) +
               " levels deep; does it have an end?");
    }
    names_.push_back(instance.name);
  }
  ~Descent() { names_.pop_back(); }
  Descent(const Descent&) = delete;
  Descent& operator=(const Descent&) = delete;

 private:
  std::vector<std::string>& names_;
};

bool conceals(const Node& definition) {
  return definition.kind == Syntax::composite_definition && (concealment_of(definition) || is_explicit(definition));
}

Instance Compiler::instance(const Node& call, Scope& scope) {
  return instance(program_.component(call.name()), evaluator().arguments(call, scope), call);
}

Instance Compiler::instance(const Node& definition, const std::vector<Value>& arguments, const Node& call) {
  std::string name(definition.name().text());
  for (const Value& argument : arguments) name += (&argument == arguments.data() ? "(" : ",") + to_text(argument);
  if (!arguments.empty()) name += ")";
  return {&definition, std::move(name), evaluator().bind_parameters(definition, arguments, call), &call};
}

MachinePtr Compiler::machine(const Instance& instance) {
  const std::pair key(instance.definition, instance.name);
  if (const auto known = machines_.find(key); known != machines_.end()) return known->second;
  return machines_[key] = std::make_shared<const Machine>(build(instance));
}

Machine Compiler::build(const Instance& instance) {
  const Node& definition = *instance.definition;
  if (definition.kind == Syntax::import_definition) return import(definition);
  if (definition.kind == Syntax::constraint_definition) return compile_constraint(instance, program_);
  if (definition.kind == Syntax::composite_definition) return explore(instance);
  const Descent descent(*this, instance);
  Machine machine = compile_primitive(instance, *this);
  if (definition.has_modifier("property")) complete_as_property(machine, evaluator().budget());
  if (definition.has_modifier("minimal")) minimise(machine, engine_);
  if (definition.has_modifier("deterministic")) determinise(machine, engine_, evaluator().budget(), diagnostics_);
  return machine;
}

Machine Compiler::explore(const Instance& instance) {
  const Node& definition = *instance.definition;
  Budget& budget = evaluator().budget();
  Network network(budget);
  const Group group = compose_hidden(instance, network);
  Lowered lowered = lower(group, network, definition.name());
  describe(network, lowered.system);
  Machine machine;
  machine.definition = &definition;
  machine.retired = group.retired;
  for (const Entry& entry : group.alphabet) machine.action(entry.label, false, entry.site);
  adopt_behaviour(machine, engine_.explore(lowered.system), lowered.system.actions);
  // A step that the composite has but never enables must not pass for one that it lacks.
  for (LocalAction action = 0; action < group.alphabet.size(); ++action) {
    const Entry& entry = group.alphabet[action];
    if (!entry.moves.empty()) machine.unreachable_edges.push_back({action, 0, entry.site});
  }
  const bool is_property = definition.has_modifier("property");
  if (is_property || definition.has_modifier("deterministic")) {
    determinise(machine, engine_, budget, diagnostics_);
  } else if (definition.has_modifier("minimal")) {
    bypass_silent_states(machine, budget);
    minimise(machine, engine_);
  }
  if (is_property) complete_as_property(machine, budget);
  return machine;
}

Machine Compiler::import(const Node& definition) {
  const Node& file_name = definition[1];
  const std::filesystem::path path = std::filesystem::path(file_name.span.file->path()).parent_path() /
                                     file_name.text().substr(1, file_name.text().size() - 2);
  const source::FilePtr file =
      source::read_file(path.string(), diagnostics_, {source::max_data_bytes, false, file_name.span});
  const std::optional<ir::Model> model = file ? aut::load(file, {}, diagnostics_) : std::nullopt;
  if (!model) fail("import", definition.name(), quote(definition.name().text()) + " cannot be imported");
  Machine machine;
  machine.definition = &definition;
  adopt_behaviour(machine, engine_.explore(model->system), model->system.actions);
  return machine;
}

Group Compiler::compose(const Instance& instance, Network& network) {
  Group group = network.parallel(bundle(instance, network), *instance.call);
  // Reduced to nothing but END, a target has still ended. Only a component that starts in END has not.
  const Node& definition = *instance.definition;
  if (definition.kind == Syntax::composite_definition && is_explicit(definition) && machine(instance)->end == 0) {
    group.finished = ir::boolean(true);
  }
  return group;
}

Compiler::Bundle Compiler::bundle(const Instance& instance, Network& network) {
  const Node& definition = *instance.definition;
  Bundle groups;
  if (is_explicit(definition)) {
    groups.push_back(network.add_leaf(machine(instance), instance.name, *instance.call));
  } else if (concealment_of(definition) || priority_of(definition) || definition.has_modifier("compose")) {
    groups.push_back(compose_hidden(instance, network));
  } else {
    groups = components(instance, network);
  }
  return groups;
}

Compiler::Bundle Compiler::components(const Instance& instance, Network& network) {
  const Descent descent(*this, instance);
  Scope scope = instance.parameters;
  std::vector<Bundle> bundles;
  add_body(instance.definition->body(), scope, network, bundles);
  Bundle groups;
  for (Bundle& inner : bundles) std::move(inner.begin(), inner.end(), std::back_inserter(groups));
  return groups;
}

Group Compiler::compose_unhidden(const Instance& instance, Network& network) {
  Group group = network.parallel(components(instance, network), instance.definition->name());
  if (const Node* priority = priority_of(*instance.definition)) {
    Scope scope = instance.parameters;
    network.prioritise(group, make_filter(*priority, scope, evaluator()), priority->kind == Syntax::high_priority,
                       *priority);
  }
  return group;
}

Group Compiler::compose_hidden(const Instance& instance, Network& network) {
  Group group = compose_unhidden(instance, network);
  if (const Node* concealment = concealment_of(*instance.definition)) {
    Scope scope = instance.parameters;
    network.hide(group, make_filter(*concealment, scope, evaluator()), instance.name, *concealment);
  }
  return group;
}

void Compiler::add_body(const Node& body, Scope& scope, Network& network, std::vector<Bundle>& bundles) {
  evaluator().budget().spend(1, body);
  if (body.kind == Syntax::conditional) {
    const std::size_t branch = evaluator().integer(body[0], scope) != 0 ? 1 : 2;
    if (branch < body.children.size()) add_body(body[branch], scope, network, bundles);
  } else if (body.kind == Syntax::forall) {
    evaluator().for_each_label(body[0], scope, [&](const std::string&) { add_body(body[1], scope, network, bundles); });
  } else {
    for (Bundle& inner : element(body, scope, network)) {
      if (!inner.empty()) bundles.push_back(std::move(inner));
    }
  }
}

std::vector<Compiler::Bundle> Compiler::element(const Node& element, Scope& scope, Network& network) {
  std::vector<Bundle> bundles;
  const auto for_each_group = [&](std::size_t first, const auto& visit) {
    for (std::size_t i = first; i < bundles.size(); ++i) std::for_each(bundles[i].begin(), bundles[i].end(), visit);
  };
  const auto add_copy = [&] {
    if (const Node* parallel = element.find(Syntax::parallel)) {
      for (const Node& body : parallel->children) add_body(body, scope, network, bundles);
    } else {
      bundles.push_back(bundle(instance(*element.find(Syntax::call), scope), network));
    }
  };
  if (const Node* prefix = element.find(Syntax::prefix)) {
    evaluator().for_each_label((*prefix)[0], scope, [&](const std::string& label) {
      const std::size_t first = bundles.size();
      add_copy();
      for_each_group(first, [&](Group& group) { network.label(group, label, *prefix); });
    });
  } else {
    add_copy();
  }
  if (const Node* share = element.find(Syntax::share)) {
    const Labels prefixes = evaluator().labels((*share)[0], scope);
    for_each_group(0, [&](Group& group) { network.share(group, prefixes, *share); });
  }
  if (const Node* relabelling = element.find(Syntax::relabelling)) {
    const Renaming renaming = make_renaming(*relabelling, scope, evaluator());
    for (Bundle& groups : bundles) {
      // As in LTSA, a relabelling makes no new synchronisation inside a named composite.
      if (groups.size() < 2 || !merges_labels(groups, renaming)) continue;
      Group whole = network.parallel(std::exchange(groups, {}), *relabelling);
      groups.push_back(std::move(whole));
    }
    for_each_group(0, [&](Group& group) { network.relabel(group, renaming, *relabelling); });
  }
  return bundles;
}

void Compiler::note_local(const Node& name, bool reached) {
  auto& [node, ever_reached] = locals_[name.span.begin];
  node = &name;
  ever_reached = ever_reached || reached;
}

void Compiler::warn_of_unreachable_locals() {
  std::size_t warnings = 0;
  for (const auto& [offset, local] : locals_) {
    if (local.second || ++warnings > max_reported_errors) continue;
    diagnostics_.warning("unreachable-process", local.first->span,
                         std::string(local.first->text()) + " is never reached");
  }
}

}  // namespace railcheck::fsp
