#include "frontend/fsp/load.hpp"

#include <algorithm>

#include "frontend/fsp/limits.hpp"
#include "frontend/fsp/parser.hpp"
#include "frontend/fsp/requirements.hpp"
#include "frontend/source/stack.hpp"

namespace railcheck::fsp {
namespace {

using Overrides = std::map<std::string, Node>;

std::optional<Overrides> parse_overrides(const ir::LoadOptions& options, source::Diagnostics& diagnostics) {
  Overrides overrides;
  for (const auto& [name, text] : options.constants) {
    // A project file's Booleans. FSP has none of its own.
    const std::string spelling = text == "true" ? "1" : text == "false" ? "0" : text;
    if (std::optional<Node> value = parse_expression(source::make_file("-D " + name, spelling), diagnostics)) {
      overrides.emplace(name, std::move(*value));
    }
  }
  if (overrides.size() < options.constants.size()) return std::nullopt;
  return overrides;
}

const Node* last_definition(const Program& program, Syntax kind) {
  const std::vector<Node>& all = program.definitions();
  const auto found = std::find_if(all.rbegin(), all.rend(), [&](const Node& node) { return node.kind == kind; });
  return found == all.rend() ? nullptr : &*found;
}

class Loader {
 public:
  Loader(Program& program, const Overrides& overrides, const ir::LoadOptions& options, source::Diagnostics& diagnostics)
      : program_(program),
        overrides_(overrides),
        compiler_(program, options.engine, diagnostics),
        diagnostics_(diagnostics) {}

  /// `call` names the target, or is null for the default one.
  ir::Model run(const source::FilePtr& file, const Node* call) {
    const Instance target = call ? named_target(*call) : default_target(file);
    const Node& name = target.definition->name();
    Network network(program_.evaluator().budget());
    const Group group = compiler_.compose(target, network);
    if (group.leaves.empty()) fail("empty-target", name, quote(target.name) + " has no component");
    compiler_.warn_of_unreachable_locals();
    warn_of_unmatched_actions(group, network, diagnostics_);
    if (!group.finished) warn_of_instant_ends(network);
    Lowered lowered = lower(group, network, name);
    describe(network, lowered.system);
    ir::Model model;
    model.file = file;
    model.target = target.name;
    model.default_progress = default_progress(lowered, name);
    model.progress = read_progress(compiler_, lowered);
    check_fluents(compiler_);
    model.assertions = conceals(*target.definition) ? unhidden_assertions(target) : read_assertions(compiler_, lowered);
    model.system = std::move(lowered.system);
    return model;
  }

  /// Reports the mistakes of every process. LTSA compiles them all in a file without a composite.
  void try_all_processes(const ir::EngineServices& engine) {
    source::Diagnostics found;
    Compiler trial(program_, engine, found);
    std::size_t errors = 0;
    for (const Node& definition : program_.definitions()) {
      if (definition.kind != Syntax::process_definition || errors >= max_reported_errors) continue;
      if (&definition == last_definition(program_, Syntax::process_definition)) continue;
      try {
        trial.machine(trial.instance(definition, {}, definition.name()));
      } catch (const source::InputError& error) {
        diagnostics_.add(error.diagnostic());
        ++errors;
      }
    }
  }

 private:
  Instance named_target(const Node& call) {
    Scope none;
    if (call.children.size() == 1) return with_overrides(program_.component(call.name()));
    check_overrides(nullptr);
    return compiler_.instance(call, none);
  }

  Instance default_target(const source::FilePtr& file) {
    for (const Syntax kind : {Syntax::composite_definition, Syntax::process_definition, Syntax::import_definition,
                              Syntax::constraint_definition}) {
      if (const Node* definition = last_definition(program_, kind)) return with_overrides(*definition);
    }
    throw source::InputError("no-process", {file, 0, 0}, "this file defines no process");
  }

  /// `-D` also sets a parameter of the target, if no constant has that name.
  Instance with_overrides(const Node& definition) {
    const Node* parameters = definition.find(Syntax::parameters);
    check_overrides(parameters);
    Scope none;
    std::vector<Value> arguments;
    bool overridden = false;
    for (std::size_t i = 0; parameters && i < parameters->children.size(); i += 2) {
      const std::string_view name = (*parameters)[i].text();
      const auto given = overrides_.find(std::string(name));
      const bool applies = given != overrides_.end() && !program_.find(Syntax::constant_definition, name);
      arguments.push_back(program_.evaluator().value(applies ? given->second : (*parameters)[i + 1], none));
      overridden = overridden || applies;
    }
    if (!overridden) arguments.clear();
    return compiler_.instance(definition, arguments, definition.name());
  }

  void check_overrides(const Node* parameters) const {
    std::vector<std::string> known = program_.names({Syntax::constant_definition});
    for (std::size_t i = 0; parameters && i < parameters->children.size(); i += 2) {
      known.emplace_back((*parameters)[i].text());
    }
    for (const auto& [name, value] : overrides_) {
      if (std::find(known.begin(), known.end(), name) != known.end()) continue;
      fail("unknown-constant", value,
           "the model has no constant " + quote(name) + " to set" + source::did_you_mean(name, known));
    }
  }

  std::vector<ir::Assertion> unhidden_assertions(const Instance& target) {
    if (!last_definition(program_, Syntax::assert_definition)) return {};
    Network network(program_.evaluator().budget());
    Lowered lowered = lower(compiler_.compose_unhidden(target, network), network, target.definition->name());
    describe(network, lowered.system);
    std::vector<ir::Assertion> assertions = read_assertions(compiler_, lowered);
    const auto system = std::make_shared<const ir::System>(std::move(lowered.system));
    for (ir::Assertion& assertion : assertions) assertion.system = system;
    return assertions;
  }

  void warn_of_instant_ends(Network& network) {
    for (const Leaf& leaf : network.leaves()) {
      if (leaf.machine->end != 0) continue;
      diagnostics_.warning("starts-in-end", leaf.machine->definition->name().span,
                           quote(leaf.process) + " starts in END, which as in LTSA does not count as ending properly");
      return;
    }
  }

  Program& program_;
  const Overrides& overrides_;
  Compiler compiler_;
  source::Diagnostics& diagnostics_;
};

/// Without a target, reports those mistakes of the requirements that do not depend on it.
void try_requirements(Program& program, const ir::EngineServices& engine, source::Diagnostics& diagnostics) {
  source::Diagnostics found;
  Compiler trial(program, engine, found);
  Lowered no_target;
  read_progress(trial, no_target);
  check_fluents(trial);
  read_assertions(trial, no_target);
  for (const source::Diagnostic& diagnostic : found.all()) {
    if (diagnostic.severity == source::Severity::error) diagnostics.add(diagnostic);
  }
}

std::optional<ir::Model> load_here(const source::FilePtr& file, const ir::LoadOptions& options,
                                   source::Diagnostics& diagnostics) {
  std::optional<std::vector<Node>> definitions = parse_file(file, diagnostics);
  const std::optional<Overrides> overrides = parse_overrides(options, diagnostics);
  const bool is_named = !options.target.empty();
  const std::optional<Node> call =
      is_named ? parse_call(source::make_file("--target", options.target), diagnostics) : std::nullopt;
  if (!definitions || !overrides || (is_named && !call)) return std::nullopt;
  Program program(std::move(*definitions), *overrides, diagnostics);
  if (!program.valid()) return std::nullopt;
  try {
    Loader loader(program, *overrides, options, diagnostics);
    if (!is_named && !last_definition(program, Syntax::composite_definition)) loader.try_all_processes(options.engine);
    return loader.run(file, call ? &*call : nullptr);
  } catch (const source::InputError& error) {
    diagnostics.add(error.diagnostic());
    // Past that limit, all further work would fail too.
    if (error.diagnostic().code != "expansion-limit") try_requirements(program, options.engine, diagnostics);
    return std::nullopt;
  }
}

}  // namespace

std::optional<ir::Model> load(source::FilePtr file, const ir::LoadOptions& options, source::Diagnostics& diagnostics) {
  const source::FilePtr text = std::move(file);
  std::optional<ir::Model> model;
  source::Diagnostics found;
  source::run_on_large_stack([&] { model = load_here(text, options, found); });
  for (const source::Diagnostic& diagnostic : found.all()) diagnostics.add(diagnostic);
  if (found.has_errors()) return std::nullopt;
  return model;
}

}  // namespace railcheck::fsp
