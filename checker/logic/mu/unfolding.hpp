#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "checker/logic/mu/actions.hpp"
#include "checker/logic/mu/terms.hpp"
#include "frontend/ir/evaluate.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::logic::mu {

using NodeId = std::uint32_t;
inline constexpr NodeId false_node = 0;
inline constexpr NodeId true_node = 1;
/// Stands for whatever could not be worked out. A verdict counts only if it is the same for both of its values.
inline constexpr NodeId unknown_node = 2;
inline constexpr NodeId root_node = 3;

/// The constant that settles a choice of this side.
constexpr NodeId goal_of(Side side) { return wanted_by(side) ? true_node : false_node; }

constexpr NodeId node_of(Truth truth) {
  if (truth == Truth::open) return unknown_node;
  return truth == Truth::yes ? true_node : false_node;
}

/// Adds an operand to what is known of a choice of this side. It is not asked for once the choice is settled.
template <typename Operand>
void weigh(Side side, Truth& choice, const Operand& operand) {
  if (choice == truth_of(wanted_by(side))) return;
  if (const Truth truth = operand(); truth != truth_of(!wanted_by(side))) choice = truth;
}

/// How many combinations of a subformula and values for its variables may arise.
inline constexpr std::size_t max_formula_instances = 250'000;

/// A term with a value for each of its free variables.
struct Instance {
  TermId term = 0;
  std::vector<ir::Value> values;

  bool operator==(const Instance&) const = default;
};

struct Targets {
  /// In rising order.
  std::vector<NodeId> nodes;
  /// Those met on the way.
  std::vector<TriggerId> triggers;
};

/// A formula without data: all or any of some nodes in the same state, and of others after each transition.
struct Node {
  Instance instance;
  Side side = Side::all;
  Priority priority = no_priority;
  Targets here;
  /// What `Unfolding::after` looks at.
  std::vector<Instance> steps;
  bool expanded = false;
};

/// A term that was passed, with the values that it gave to its variables, or for a call to the loop's.
struct Passage {
  TermId term = 0;
  std::vector<std::pair<ir::Variable, ir::Value>> bindings;
};

/// Takes the data out of a formula, as far as it is asked to. Parameters may take endlessly many values, of which a
/// system needs just a few.
class Unfolding {
 public:
  /// `labels` has all that the system's transitions show, or is null if that is not known. Both must outlive this.
  Unfolding(const Terms& terms, const std::vector<ir::Label>* labels);

  const Terms& terms() const { return terms_; }
  std::size_t size() const { return nodes_.size(); }
  const Term& term_of(NodeId id) const { return terms_[nodes_[id].instance.term]; }
  /// The reference stays valid.
  const Node& operator[](NodeId id);
  /// The node's operands at the far end of a transition.
  Targets after(NodeId id, const ir::Label& label);
  /// All that `after` can give for any label, but for constants. Nothing if that depends on the labels.
  std::optional<std::vector<NodeId>> after_any_label(NodeId id);
  /// The terms between a node and an operand: one in the same state, or with a label one after that transition.
  std::vector<Passage> way(NodeId from, const ir::Label* label, NodeId to);
  /// The first reason why `unknown_node` was needed.
  const std::optional<source::Diagnostic>& obstacle() const { return obstacle_; }

 private:
  /// Collects the operands of one choice.
  struct Gathering {
    Side side = Side::all;
    Targets targets;
    /// Steps of this side go here if it is set, and otherwise become nodes.
    std::vector<Instance>* steps = nullptr;
  };

  /// While this is set, gathering notes the way to a node.
  struct Search {
    NodeId wanted = 0;
    const ir::Label* label = nullptr;
    std::vector<Passage> way;
    std::optional<std::vector<Passage>> found;
  };

  struct InstanceHash {
    std::size_t operator()(const Instance& instance) const { return ir::hash_values(instance.values, instance.term); }
  };

  using Visit = std::function<void(std::span<const ir::Variable> bound)>;

  ir::Value value_of(std::uint32_t variable);
  Instance instance_of(TermId id);
  void bind(const Instance& instance);
  Truth decide(const ir::Expr& condition, const Term& term);
  void obstruct(std::string code, const source::Span& span, std::string message);
  template <typename Work>
  Targets collect(Gathering gathering, const Work& work);
  template <typename Work>
  void pass(TermId id, std::span<const ir::Variable> bound, const Work& work);

  void add(NodeId node, Gathering& into);
  void add_node_for(TermId id, Gathering& into);
  void expand(NodeId id, Gathering& into);
  void gather(TermId id, Gathering& into);
  void gather_junction(TermId id, Gathering& into);
  void gather_call(TermId id, Gathering& into);
  void gather_step(TermId id, Gathering& into);
  void take_step(TermId id, const ir::Label& label, Gathering& into);
  void gather_instances(TermId id, const ir::Expr& condition, Gathering& into);
  Truth settle(TermId id);
  bool gather_for_any_values(TermId id, std::span<const ir::Variable> open, Gathering& into);

  // In instances.cpp. These bind the variables, call `visit`, and return whether they left nothing out.
  std::optional<std::vector<std::vector<ir::Value>>> solutions(std::span<const ir::Variable> variables,
                                                               const ir::Expr& condition);
  bool for_each_instance(const Term& term, std::vector<ir::Variable> open, const ir::Expr& condition,
                         std::vector<ir::Variable> bound, const Visit& visit);
  bool split_on_a_variable(const Term& term, std::vector<ir::Variable> open, const ir::Expr& condition,
                           std::vector<ir::Variable> bound, const Visit& visit);

  const Terms& terms_;
  const std::vector<ir::Label>* labels_;
  ir::Evaluator evaluator_;
  std::deque<Node> nodes_;
  std::unordered_map<Instance, NodeId, InstanceHash> ids_;
  std::unordered_map<std::uint32_t, ir::Expr> readers_;
  std::optional<Search> search_;
  std::optional<source::Diagnostic> obstacle_;
};

}  // namespace railcheck::logic::mu
