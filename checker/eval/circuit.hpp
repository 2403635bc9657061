#pragma once

#include <tsl/robin_map.h>

#include <deque>
#include <map>
#include <vector>

#include "checker/eval/fields.hpp"
#include "checker/eval/memo.hpp"

namespace railcheck::eval {

using NodeId = std::uint32_t;
/// A set of fields, in rising order. Equal sets are the same pointer.
using Support = const std::vector<FieldId>*;

enum class Gate : std::uint8_t {
  constant,
  field,
  /// The circuit cannot tell the value, as for an undefined term. The interpreter then takes over the state.
  bail,
  /// A value with a form, made of its operands.
  aggregate,
  /// An expression for the interpreter, over the operands.
  opaque,
  lookup,
  /// `op` on two small integers.
  arithmetic,
  equal,
  less,
  invert,
  /// These two are settled by either operand alone, even if the other bails.
  and_then,
  or_else,
  /// The second operand if the first is not 0, else the third.
  choose,
};

/// Its operands are the values of `parameters`, and then those of the slots that `expr` reads.
struct Opaque {
  ir::Expr expr;
  std::vector<std::uint32_t> parameters;
  std::unique_ptr<Memo> results = std::make_unique<Memo>();

  ir::Value evaluate(std::span<const ir::Value> operands) const;
};

struct Node {
  Gate gate = Gate::constant;
  std::vector<NodeId> operands;
  /// The constant, the field, or a record's constructor.
  ir::Value value = 0;
  ir::Op op = ir::Op::constant;
  Form form = Form::scalar;
  ir::Sort sort = nullptr;
  const Opaque* opaque = nullptr;
  const ir::Table* table = nullptr;

  /// Bounded if the value is always a small integer.
  ir::Interval range;
  Support support = nullptr;
  /// Roughly, the instructions that it takes.
  std::uint32_t cost = 0;
  bool may_bail = false;
  /// Comparing words decides whether it equals another such node.
  bool exact = false;
  bool has_opaque = false;
  bool has_dictionary = false;
};

/// Expressions over the fields of a state, as a graph in which equal nodes are shared. Nodes are simplified as they are
/// made, but never so that a bail is lost where the interpreter would find an undefined term.
class Circuit {
 public:
  static constexpr NodeId no = 0;
  static constexpr NodeId yes = 1;
  static constexpr NodeId bail = 2;

  explicit Circuit(Fields fields);

  const Fields& fields() const { return fields_; }
  const Node& operator[](NodeId id) const { return nodes_[id]; }
  std::size_t size() const { return nodes_.size(); }
  bool is_constant(NodeId id) const { return nodes_[id].gate == Gate::constant; }
  bool is_integer(NodeId id) const { return nodes_[id].range.bounded(); }

  NodeId constant(ir::Value value);
  NodeId field(FieldId id);
  NodeId aggregate(Form form, ir::Sort sort, std::vector<NodeId> parts, std::uint32_t constructor = 0);
  const Opaque& add_opaque(Opaque opaque) { return opaques_.emplace_back(std::move(opaque)); }
  NodeId opaque(const Opaque& opaque, std::vector<NodeId> operands);
  NodeId lookup(const ir::Table& table, NodeId key);
  /// Nothing unless the operands and the result are sure to be small integers.
  std::optional<NodeId> arithmetic(ir::Op op, NodeId left, NodeId right);
  /// Of exact nodes.
  NodeId equal(NodeId left, NodeId right);
  /// Of integers.
  NodeId less(NodeId left, NodeId right);
  NodeId invert(NodeId operand);
  NodeId and_then(NodeId left, NodeId right) { return connect(Gate::and_then, left, right); }
  NodeId or_else(NodeId left, NodeId right) { return connect(Gate::or_else, left, right); }
  NodeId choose(NodeId condition, NodeId then, NodeId otherwise);
  /// `result`, but it bails if `needed` does.
  NodeId after(NodeId needed, NodeId result);

  Support unite(Support left, Support right);
  Support support_of(std::vector<FieldId> fields);

 private:
  NodeId connect(Gate gate, NodeId left, NodeId right);
  NodeId equal_to_constant(NodeId left, NodeId right);
  NodeId choice(NodeId condition, NodeId then, NodeId otherwise);
  NodeId add(Node node);

  Fields fields_;
  std::deque<Node> nodes_;
  std::deque<Opaque> opaques_;
  tsl::robin_map<std::vector<ir::Value>, NodeId, ir::ValuesHash> known_;
  std::set<std::vector<FieldId>> supports_;
};

}  // namespace railcheck::eval
