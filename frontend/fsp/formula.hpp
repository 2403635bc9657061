#pragma once

#include <functional>

#include "frontend/fsp/compiler.hpp"
#include "frontend/ir/fltl.hpp"

namespace railcheck::fsp {

/// The actions that a label of a requirement stands for.
using ActionResolver = std::function<std::vector<ir::ActionId>(const Labels&, const Node& site)>;

/// Translates asserts and constraints, with the fluents and asserts that they use. Mistakes throw source::InputError.
class FormulaTranslator {
 public:
  FormulaTranslator(Program& program, ActionResolver resolve) : program_(program), resolve_(std::move(resolve)) {}

  ir::Ltl translate(const Node& definition, Scope parameters);
  /// Looks for mistakes in each instance of a fluent.
  void check_fluent(const Node& definition);

 private:
  ir::LtlId formula(const Node& node, Scope& scope);
  ir::LtlId binary(const Node& chain, Scope& scope);
  ir::LtlId action_proposition(const Node& label, Scope& scope);
  ir::LtlId proposition(const Node& node, Scope& scope);
  ir::LtlId assertion(const Node& definition, const Node& use, Scope& scope);
  std::uint32_t fluent(const Node& use, const std::string& indices);
  const std::map<std::string, Scope>& instances(const Node& fluent);
  std::vector<ir::ActionId> actions(const Node& label, Scope& scope);
  ir::LtlId add(ir::LtlOp op, std::vector<ir::LtlId> operands, const Node& site, const Scope& scope);

  Program& program_;
  ActionResolver resolve_;
  /// Of each fluent definition: the variables of each of its instances, by their indices.
  std::map<const Node*, std::map<std::string, Scope>> instances_;
  ir::Ltl result_;
  std::map<std::string, std::uint32_t> fluent_numbers_;
  std::size_t depth_ = 0;
};

/// The process that blocks each action that would violate a safety formula.
Machine compile_constraint(const Instance& instance, Program& program);

}  // namespace railcheck::fsp
