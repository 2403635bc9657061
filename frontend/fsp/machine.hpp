#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "frontend/fsp/evaluator.hpp"

namespace railcheck::fsp {

using LocalState = std::uint32_t;
using LocalAction = std::uint32_t;

inline constexpr LocalState error_target = std::numeric_limits<LocalState>::max();

/// A label that is no longer in an alphabet.
struct RetiredLabel {
  std::string label;
  std::string because;
};

/// The new labels of a label.
using Renaming = std::function<Labels(const std::string&)>;
using LabelFilter = std::function<bool(const std::string&)>;

/// An explicit transition system with an alphabet: one sequential component. State 0 is the initial one.
struct Machine {
  struct Action {
    /// A hidden action is tau, and keeps its name for traces. It may have none.
    std::string label;
    bool hidden = false;
    const Node* site = nullptr;
  };
  struct Edge {
    LocalAction action = 0;
    LocalState target = 0;
    /// Null for the edges into ERROR that `property` adds.
    const Node* site = nullptr;
  };
  struct State {
    std::string name;
    const Node* site = nullptr;
    std::vector<Edge> edges;
  };

  const Node* definition = nullptr;
  std::vector<Action> actions;
  std::vector<State> states;
  std::optional<LocalState> end;
  /// The edges of states that cannot be reached. Their targets mean nothing.
  std::vector<Edge> unreachable_edges;
  std::vector<RetiredLabel> retired;
  bool is_property = false;

  /// Finds or adds an action.
  LocalAction action(const std::string& label, bool hidden, const Node* site);
  LocalState add_state(std::string name, const Node* site);

  /// By label, with a leading '\\' if hidden.
  std::unordered_map<std::string, LocalAction> action_index;
};

using MachinePtr = std::shared_ptr<const Machine>;

/// Renames the visible actions.
void rename(Machine& machine, const Renaming& renaming, Budget& budget);
void hide(Machine& machine, const LabelFilter& hides);
/// Keeps what `start` reaches, in breadth-first order and without repeated edges.
void keep_reachable(Machine& machine, LocalState start);
/// Replaces the behaviour by one tau step into ERROR.
void start_in_error(Machine& machine);
/// Makes every action that a state does not allow lead to ERROR. The machine must be deterministic.
void complete_as_property(Machine& machine, Budget& budget);

/// The relation of a `/{new/old, ...}`.
Renaming make_renaming(const Node& relabelling, Scope& scope, Evaluator& evaluator);
/// What a hiding or an interface hides, or what a priority lists.
LabelFilter make_filter(const Node& suffix, Scope& scope, Evaluator& evaluator);
/// Says that `label` was renamed, unless it is among its new labels.
void note_renaming(const std::string& label, const Labels& now, std::vector<RetiredLabel>& retired);

}  // namespace railcheck::fsp
