#pragma once

#include <memory>

#include "checker/eval/circuit.hpp"

namespace railcheck::eval {

using KernelId = std::uint32_t;

struct Update {
  FieldId field = 0;
  NodeId value = 0;
};

struct KernelAction {
  ir::ActionId action = 0;
  std::vector<NodeId> arguments;
};

/// A rule with a value for each of its variables, in terms of fields.
struct Kernel {
  enum class Kind : std::uint8_t {
    step,
    /// The rule could not be unrolled. Where the conditions hold, the interpreter gives its steps.
    interpreted,
    /// No step: where the conditions hold, an invariant is false.
    violation,
  };

  Kind kind = Kind::step;
  /// The rule, or the invariant.
  std::uint32_t origin = 0;
  /// All must hold. Those that read the same fields are one.
  std::vector<NodeId> conditions;
  std::vector<Update> updates;
  std::vector<KernelAction> actions;
};

/// By its conditions and its updates. A label changes no state, so what it reads does not count.
std::set<FieldId> fields_read(const Kernel& kernel, const Circuit& circuit);

struct Kernels {
  explicit Kernels(Fields fields) : circuit(std::move(fields)) {}

  Circuit circuit;
  /// In the order of the rules.
  std::vector<Kernel> all;
};

std::unique_ptr<Kernels> specialise_rules(const ir::System& system, const std::vector<ir::Expr>& invariants,
                                          Fields fields);

}  // namespace railcheck::eval
