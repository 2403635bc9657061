#pragma once

#include <map>
#include <string>
#include <vector>

#include "frontend/fsp/network.hpp"
#include "frontend/fsp/program.hpp"
#include "frontend/ir/model.hpp"

namespace railcheck::fsp {

/// A definition with values for its parameters.
struct Instance {
  const Node* definition = nullptr;
  /// Such as "TRAIN(2)".
  std::string name;
  Scope parameters;
  /// Where it is asked for.
  const Node* call = nullptr;
};

/// Turns definitions into machines and networks. Mistakes throw source::InputError.
class Compiler {
 public:
  Compiler(Program& program, const ir::EngineServices& engine, source::Diagnostics& diagnostics)
      : program_(program), engine_(engine), diagnostics_(diagnostics) {}

  Instance instance(const Node& call, Scope& scope);
  Instance instance(const Node& definition, const std::vector<Value>& arguments, const Node& call);

  /// The explicit transition system. For a composite, that means exploring it.
  MachinePtr machine(const Instance& instance);
  /// Adds the components to `network`, without exploring what need not be.
  Group compose(const Instance& instance, Network& network);
  /// As `compose`, but for a composite stops before its own hiding and modifiers.
  Group compose_unhidden(const Instance& instance, Network& network);

  /// Records whether one instance of a local process is reached.
  void note_local(const Node& name, bool reached);
  /// Of the local processes that no instance of their process reached.
  void warn_of_unreachable_locals();

  Program& program() { return program_; }
  Evaluator& evaluator() { return program_.evaluator(); }
  source::Diagnostics& diagnostics() { return diagnostics_; }

 private:
  /// The components of one named composite that has no suffix: a relabelling treats them together.
  using Bundle = std::vector<Group>;
  class Descent;

  Machine build(const Instance& instance);
  Machine explore(const Instance& instance);
  Machine import(const Node& definition);
  Bundle bundle(const Instance& instance, Network& network);
  Bundle components(const Instance& instance, Network& network);
  Group compose_hidden(const Instance& instance, Network& network);
  void add_body(const Node& body, Scope& scope, Network& network, std::vector<Bundle>& bundles);
  std::vector<Bundle> element(const Node& element, Scope& scope, Network& network);

  Program& program_;
  const ir::EngineServices& engine_;
  source::Diagnostics& diagnostics_;
  std::map<std::pair<const Node*, std::string>, MachinePtr> machines_;
  std::vector<std::string> descent_;
  /// By their place in the text.
  std::map<std::uint32_t, std::pair<const Node*, bool>> locals_;
};

/// Whether a composite's own hiding or modifiers change what it shows.
bool conceals(const Node& definition);

/// A primitive process with its suffixes, but not yet its modifiers.
Machine compile_primitive(const Instance& instance, Compiler& compiler);

}  // namespace railcheck::fsp
