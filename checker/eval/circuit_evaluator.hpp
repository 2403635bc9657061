#pragma once

#include "checker/eval/circuit.hpp"
#include "checker/store/thread_vector.hpp"

namespace railcheck::eval {

/// The result of a node that bails. No value has this word.
inline constexpr ir::Value bailed = INT64_MIN;

/// An arithmetic gate.
ir::Value compute(ir::Op op, ir::Value left, ir::Value right);

/// Works out nodes directly: to fill tables, and for what compiled code leaves to the interpreter.
class CircuitEvaluator {
 public:
  explicit CircuitEvaluator(const Circuit& circuit)
      : circuit_(circuit), fields_(circuit.fields().all.size()), results_(circuit.size()) {}

  /// Drops the results so far. Call it when fields get other values.
  void forget() { ++epoch_; }
  void set_field(FieldId field, ir::Value value) { fields_[field] = value; }
  ir::Value evaluate(NodeId id);

 private:
  struct Result {
    std::uint64_t epoch = 0;
    ir::Value value = 0;
  };

  ir::Value evaluate_gate(const Node& node);
  ir::Value evaluate_strict(const Node& node);

  const Circuit& circuit_;
  store::ThreadVector<ir::Value> fields_;
  store::ThreadVector<Result> results_;
  std::uint64_t epoch_ = 1;
};

}  // namespace railcheck::eval
