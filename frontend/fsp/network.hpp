#pragma once

#include <deque>
#include <string>
#include <vector>

#include "frontend/fsp/transfer.hpp"

namespace railcheck::fsp {

/// One copy of a machine in a composition.
struct Leaf {
  struct Alias {
    std::string label;
    bool hidden = false;
  };

  MachinePtr machine;
  Stepper stepper;
  /// Such as "train.1" and "TRAIN(2)".
  std::string prefix;
  std::string process;
  /// What the composition calls each of the machine's actions.
  std::vector<std::vector<Alias>> aliases;

  std::string name() const { return prefix.empty() ? process : prefix + ":" + process; }
};

/// One way in which components step together.
struct Move {
  struct Part {
    ir::ComponentId leaf = 0;
    /// Several, if a relabelling has merged them.
    std::vector<LocalAction> actions;
  };

  std::vector<Part> parts;
  /// What priorities add to the guard.
  std::vector<ir::Expr> conditions;
  /// Of a tau move: its label before it was hidden, if it had one.
  std::string hidden;
};

/// A label in the alphabet of a group.
struct Entry {
  std::string label;
  const Node* site = nullptr;
  std::vector<Move> moves;
  /// If there is no move: a leaf that has the label in its alphabet, but no step for it.
  ir::ComponentId blocker = 0;
  /// If properties alone have the label: one of them.
  std::optional<ir::ComponentId> only_watcher;
};

/// Components composed in parallel, as a table of their synchronisations. No state is ever multiplied out.
struct Group {
  std::vector<ir::ComponentId> leaves;
  std::vector<Entry> alphabet;
  std::vector<Move> silent;
  std::vector<RetiredLabel> retired;
  /// When a stuck state is END. Null if none is.
  ir::Expr finished;
};

/// Owns the leaves of one composition, and applies FSP's operators to groups of them.
class Network {
 public:
  explicit Network(Budget& budget) : budget_(budget) {}

  Group add_leaf(const MachinePtr& machine, std::string process, const Node& where);
  Group parallel(std::vector<Group> groups, const Node& where);
  void label(Group& group, const std::string& prefix, const Node& where);
  void share(Group& group, const Labels& prefixes, const Node& where);
  void relabel(Group& group, const Renaming& renaming, const Node& where);
  void hide(Group& group, const LabelFilter& hides, const std::string& by, const Node& where);
  /// The actions for which `listed` holds come first if `high`, or else last.
  void prioritise(Group& group, const LabelFilter& listed, bool high, const Node& where);

  std::deque<Leaf>& leaves() { return leaves_; }
  const Transfer& transfer(const Move::Part& part) { return leaves_[part.leaf].stepper.transfer(part.actions); }
  /// The labels that were hidden while properties alone had them.
  const std::vector<Entry>& hidden_unmatched() const { return hidden_unmatched_; }
  Budget& budget() { return budget_; }

 private:
  void rename(Group& group, const Renaming& renaming, const Node& where);
  Entry synchronise(const std::vector<Entry*>& partners, std::size_t& count, const Node& where);
  ir::Expr enabled(const Move& move);

  Budget& budget_;
  std::deque<Leaf> leaves_;
  ir::SummandId summands_ = 0;
  std::vector<Entry> hidden_unmatched_;
};

/// Whether the renaming gives two labels of the groups the same name.
bool merges_labels(const std::vector<Group>& groups, const Renaming& renaming);

}  // namespace railcheck::fsp
