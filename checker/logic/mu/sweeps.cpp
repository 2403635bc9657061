// Solves one block of mutually recursive nodes after another. States are numbered breadth first, so most transitions
// lead to a higher number, and a few sweeps from the last state to the first reach the fixpoint. If they do not, the
// counters of Cleaveland and Steffen, "A Linear-Time Model-Checking Algorithm for the Alternation-Free Modal
// Mu-Calculus", finish the positions that are still open. Where fixpoints alternate, the inner ones are solved again
// until the outer one stands, as in Emerson and Lei, "Efficient Model Checking in Fragments of the Propositional
// Mu-Calculus".

#include <algorithm>
#include <bit>
#include <memory>
#include <numeric>

#include "checker/logic/mu/sweep_plan.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::logic::mu {
namespace {

constexpr int max_sweeps = 12;
/// Of all alternating blocks together. Beyond that the game is likely to be quicker.
constexpr int max_rounds = 16;
constexpr unsigned word_bits = 64;

/// One bit for each position.
class Valuation {
 public:
  Valuation(std::size_t nodes, ir::StateId states) : words_(states / word_bits + 1), bits_(nodes * words_) {}

  bool at(NodeId node, ir::StateId state) const {
    return (word(node, state / word_bits) >> state % word_bits & 1U) != 0;
  }
  void flip(NodeId node, ir::StateId state) {
    bits_[node * words_ + state / word_bits] ^= std::uint64_t{1} << state % word_bits;
  }
  void fill(NodeId node, bool value) { std::fill_n(&bits_[node * words_], words_, value ? ~std::uint64_t{0} : 0); }
  std::uint64_t word(NodeId node, std::size_t index) const { return bits_[node * words_ + index]; }
  std::size_t words() const { return words_; }

 private:
  std::size_t words_;
  std::vector<std::uint64_t> bits_;
};

/// Numbers the positions of a block that still have their starting value.
class OpenPositions {
 public:
  OpenPositions(const Valuation& values, const Block& block, std::size_t node_count)
      : values_(values), start_(block.start), before_(node_count) {
    for (const NodeId node : block.nodes) {
      for (std::size_t index = 0; index < values.words(); ++index) {
        before_[node].push_back(static_cast<Vertex>(count_));
        count_ += static_cast<unsigned>(std::popcount(open_bits(node, index)));
      }
    }
    if (count_ >= no_vertex) throw source::Stopped(source::StopReason::max_memory);
  }

  std::size_t count() const { return count_; }
  bool has(NodeId node, ir::StateId state) const { return !before_[node].empty() && values_.at(node, state) == start_; }
  Vertex number(NodeId node, ir::StateId state) const {
    const std::uint64_t earlier = open_bits(node, state / word_bits) & ((std::uint64_t{1} << state % word_bits) - 1);
    return before_[node][state / word_bits] + static_cast<Vertex>(std::popcount(earlier));
  }

 private:
  std::uint64_t open_bits(NodeId node, std::size_t index) const {
    return start_ ? values_.word(node, index) : ~values_.word(node, index);
  }

  const Valuation& values_;
  bool start_;
  std::vector<std::vector<Vertex>> before_;
  std::size_t count_ = 0;
};

class Sweeper {
 public:
  Sweeper(const Plan& plan, Product& product)
      : plan_(plan),
        product_(product),
        lts_(product.graph().lts),
        expanded_(product.graph().expanded),
        values_(plan.nodes.size(), lts_.state_count()) {}

  /// `assumed` is the value of all that is unknown or unexplored. Nothing if alternation takes too many rounds.
  std::optional<Valuation> solve(bool assumed) {
    values_.fill(true_node, true);
    values_.fill(unknown_node, assumed);
    fill_given(assumed);
    if (!solve_each(plan_.blocks)) return std::nullopt;
    return std::move(values_);
  }

  /// After `solve`: whether the assumption played no part.
  bool was_exact() const { return product_.graph().complete() && !plan_.uses_unknown && !has_open_given_; }

 private:
  void fill_given(bool assumed) {
    for (NodeId id = 0; id < plan_.nodes.size(); ++id) {
      const std::optional<NodeId> given = plan_.nodes[id].given;
      for (ir::StateId state = 0; given && state < lts_.state_count(); ++state) {
        if (state % 4096 == 0) source::stop_point();
        const Truth truth = product_.local_truth({*given, state});
        has_open_given_ = has_open_given_ || truth == Truth::open;
        if (truth == Truth::open ? assumed : truth == Truth::yes) values_.flip(id, state);
      }
    }
  }

  bool solve_each(const std::vector<Block>& blocks) {
    for (const Block& block : blocks) {
      for (const NodeId node : block.nodes) values_.fill(node, block.start);
      while (true) {
        if (!solve_each(block.inner)) return false;
        // This changes inner nodes too, which saves rounds. Solved again, they would change at least as far.
        if (!settle(block) || block.inner.empty()) break;
        if (++rounds_ > max_rounds) return false;
      }
    }
    return true;
  }

  /// Changes each position that cannot keep its starting value. Returns whether there was one.
  bool settle(const Block& block) {
    // Nothing refers to the root, so it matters only in the initial state.
    const ir::StateId states = block.nodes.front() == root_node ? 1 : lts_.state_count();
    if (!sweep(block, states)) return false;
    for (int sweeps = 1; block.recursive && sweep(block, states);) {
      if (++sweeps < max_sweeps) continue;
      finish_by_counting(block);
      break;
    }
    return true;
  }

  /// Whether `test` is true of an operand, asked of each in turn.
  template <typename Test>
  bool any_operand(const FlatNode& node, ir::StateId state, const Test& test) const {
    for (const NodeId operand : node.here) {
      if (test(operand, state)) return true;
    }
    if (!node.has_steps()) return false;
    if (state >= expanded_) return test(unknown_node, state);
    for (ir::EdgeId edge = lts_.first_edge[state], end = lts_.first_edge[state + 1]; edge < end; ++edge) {
      for (const NodeId operand : node.after.successors(lts_.edge_label[edge])) {
        if (test(operand, lts_.edge_target[edge])) return true;
      }
    }
    return false;
  }

  /// Returns whether a value changed.
  bool sweep(const Block& block, ir::StateId states) {
    bool changed = false;
    for (ir::StateId state = states; state-- > 0;) {
      if (state % 4096 == 0) source::stop_point();
      for (const NodeId id : block.nodes) {
        if (values_.at(id, state) != block.start) continue;
        const FlatNode& node = plan_.nodes[id];
        const bool wanted = wanted_by(node.side);
        const bool found =
            any_operand(node, state, [&](NodeId to, ir::StateId at) { return values_.at(to, at) == wanted; });
        if ((found == wanted) == block.start) continue;
        values_.flip(id, state);
        changed = true;
      }
    }
    return changed;
  }

  template <typename Visit>
  void for_each_open(const Block& block, const OpenPositions& open, const Visit& visit) const {
    for (const NodeId node : block.nodes) {
      for (ir::StateId state = 0; state < lts_.state_count(); ++state) {
        source::stop_point();
        if (open.has(node, state)) visit(node, state, open.number(node, state));
      }
    }
  }

  /// From each open position to the open positions that have it as an operand.
  Digraph dependants(const Block& block, const OpenPositions& open) const {
    const auto for_each_dependency = [&](const auto& visit) {
      for_each_open(block, open, [&](NodeId node, ir::StateId state, Vertex dependant) {
        any_operand(plan_.nodes[node], state, [&](NodeId to, ir::StateId at) {
          if (open.has(to, at)) visit(open.number(to, at), dependant);
          return false;
        });
      });
    };
    Digraph graph{std::vector<std::uint32_t>(open.count() + 1), {}};
    std::size_t total = 0;
    for_each_dependency([&](Vertex operand, Vertex) {
      ++graph.first[operand];
      ++total;
    });
    if (total >= no_vertex) throw source::Stopped(source::StopReason::max_memory);
    std::partial_sum(graph.first.begin(), graph.first.end(), graph.first.begin());
    graph.targets.resize(total);
    for_each_dependency([&](Vertex operand, Vertex dependant) { graph.targets[--graph.first[operand]] = dependant; });
    return graph;
  }

  /// How many more operands must change before the position does.
  std::uint32_t changes_needed(const FlatNode& node, ir::StateId state, bool start) const {
    std::uint32_t unchanged = 0;
    bool any_changed = false;
    any_operand(node, state, [&](NodeId to, ir::StateId at) {
      unchanged += values_.at(to, at) == start ? 1 : 0;
      any_changed = any_changed || values_.at(to, at) != start;
      return false;
    });
    if (wanted_by(node.side) == start) return unchanged;
    return any_changed ? 0 : 1;
  }

  void finish_by_counting(const Block& block) {
    const OpenPositions open(values_, block, plan_.nodes.size());
    const Digraph users = dependants(block, open);
    std::vector<std::uint32_t> needed(open.count());
    std::vector<Vertex> changed;
    for_each_open(block, open, [&](NodeId node, ir::StateId state, Vertex position) {
      needed[position] = changes_needed(plan_.nodes[node], state, block.start);
      if (needed[position] == 0) changed.push_back(position);
    });
    while (!changed.empty()) {
      source::stop_point();
      const Vertex position = changed.back();
      changed.pop_back();
      for (const Vertex user : users.successors(position)) {
        if (needed[user] > 0 && --needed[user] == 0) changed.push_back(user);
      }
    }
    Valuation finished = values_;
    for_each_open(block, open, [&](NodeId node, ir::StateId state, Vertex position) {
      if (needed[position] == 0) finished.flip(node, state);
    });
    values_ = std::move(finished);
  }

  const Plan& plan_;
  Product& product_;
  const ir::Lts& lts_;
  ir::StateId expanded_;
  Valuation values_;
  int rounds_ = 0;
  bool has_open_given_ = false;
};

}  // namespace

std::optional<Decision> decide_by_sweeps(Product& product) {
  const std::optional<Plan> plan = make_plan(product);
  if (!plan) return std::nullopt;
  for (const bool assumed : {true, false}) {
    Sweeper sweeper(*plan, product);
    std::optional<Valuation> solved = sweeper.solve(assumed);
    if (!solved) return std::nullopt;
    auto values = std::make_shared<const Valuation>(std::move(*solved));
    const bool holds = values->at(root_node, 0);
    if (sweeper.was_exact() || holds != assumed) {
      return Decision{holds, [values, holds, numbers = plan->numbers](Position at) {
                        return values->at(numbers[at.node], at.state) == holds;
                      }};
    }
  }
  return Decision{};
}

}  // namespace railcheck::logic::mu
