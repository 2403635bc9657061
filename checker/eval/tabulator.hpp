#pragma once

#include "checker/eval/circuit_evaluator.hpp"
#include "checker/eval/layout.hpp"

namespace railcheck::eval {

/// Where a condition is not false. An index is the codes of its fields, joined as `read_runs` joins them.
struct Truth {
  std::vector<std::uint32_t> possible;
  /// It bails at some of them.
  bool doubtful = false;
};

/// Works out nodes that read few bits, for all values of those bits.
class Tabulator {
 public:
  Tabulator(const Circuit& circuit, const Layout& layout) : circuit_(circuit), layout_(layout), evaluator_(circuit) {}

  /// Whether the node reads at most `max_bits` bits, needs no interpreter, and the budget allows it.
  bool can_tabulate(NodeId node, std::uint32_t max_bits) const;
  /// The node's value at each index. Nothing at an index that is no valid code.
  std::vector<std::optional<ir::Value>> values(NodeId node);
  /// Null if the condition is too wide for a table.
  const Truth* truth(NodeId condition);
  /// Reads off `location == k` and a sparse table over a location, however wide that is. Nothing for other conditions.
  std::optional<Truth> sparse_truth(NodeId condition) const;

 private:
  const Circuit& circuit_;
  const Layout& layout_;
  CircuitEvaluator evaluator_;
  std::map<NodeId, std::optional<Truth>> truths_;
  /// In gates to evaluate.
  std::int64_t budget_ = 40'000'000;
};

}  // namespace railcheck::eval
