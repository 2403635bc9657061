#pragma once

#include <functional>

#include "checker/eval/code.hpp"
#include "checker/eval/tabulator.hpp"

namespace railcheck::eval {

/// Writes the instructions for nodes, one kernel's body after another. A node becomes a table look-up if it reads few
/// bits, a site if it needs the interpreter, and plain instructions otherwise.
class BodyBuilder {
 public:
  BodyBuilder(const Circuit& circuit, const Layout& layout, Tabulator& tabulator, Code& code)
      : circuit_(circuit), layout_(layout), tabulator_(tabulator), code_(code) {}

  static Operand constant(ir::Value value) { return {false, value}; }

  Operand value_of(NodeId node);
  /// The node's value as the field codes it.
  Operand code_of(NodeId node, FieldId field);
  Operand recall(Site site);
  /// Appends an instruction that gives a result.
  Operand result(Instruction instruction);
  Operand binary(Opcode opcode, Operand left, Operand right) {
    return result({.opcode = opcode, .a = left, .b = right});
  }
  void append(Instruction instruction) { body_.push_back(std::move(instruction)); }

  /// The body so far, with its registers allocated. The next one starts empty.
  std::vector<Instruction> finish();

 private:
  static constexpr FieldId no_field = UINT32_MAX;
  using Wanted = std::pair<NodeId, FieldId>;

  Operand once(Wanted wanted, const std::function<Operand()>& make);
  Operand new_value(NodeId id);
  Operand new_code(NodeId id, FieldId field);
  Operand by_gate(NodeId id);
  Operand connective(const Node& node);
  Operand choice(const Node& node, const std::function<Operand(NodeId)>& lower_branch);
  Operand branch(Operand condition, const std::function<Operand()>& then, const std::function<Operand()>& otherwise);
  Operand tabulated(Wanted wanted);
  Operand by_range(Wanted wanted, NodeId key, const std::function<ir::Value(ir::Value)>& entry);
  Operand look_up(Wanted wanted, Operand index, const std::function<std::vector<ir::Value>()>& fill);
  Operand offset(Operand operand, ir::Value amount);
  Operand bail();
  ir::Value encoded(ir::Value value, FieldId field) const;
  bool is_worth_a_table(NodeId id) const;
  bool is_cheap(NodeId id) const;
  bool needs_site(NodeId id) const;

  const Circuit& circuit_;
  const Layout& layout_;
  Tabulator& tabulator_;
  Code& code_;
  std::vector<Instruction> body_;
  /// What has been worked out on every path to this point, and the order in which it was.
  std::map<Wanted, Operand> available_;
  std::vector<Wanted> history_;
  std::uint32_t registers_ = 0;
  std::uint32_t marks_ = 0;
  /// Each table, and whether it has an entry that bails.
  std::map<Wanted, std::pair<const ir::Value*, bool>> tables_;
  std::map<std::tuple<Site::Kind, NodeId, FieldId, KernelId>, std::uint32_t> sites_;
};

}  // namespace railcheck::eval
