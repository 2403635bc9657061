#pragma once

#include <map>
#include <vector>

#include "frontend/fsp/machine.hpp"
#include "frontend/ir/system.hpp"

namespace railcheck::fsp {

/// One component's part in a rule, as expressions over its own slot.
struct Branch {
  ir::Expr guard;
  /// Null if the component stays where it is.
  ir::Expr target;
  std::vector<ir::SummandId> summands;
  std::optional<ir::Variable> variable;
};

/// The ways in which a component can take one step.
struct Choices {
  struct Target {
    LocalState state = 0;
    std::optional<ir::SummandId> summand;
  };
  /// The targets of each state that has one.
  std::map<LocalState, std::vector<Target>> rows;
  /// Branch i takes each state's target i.
  std::vector<Branch> branches;
};

/// What a component does on one label.
struct Transfer {
  /// The steps that do not lead to ERROR.
  Choices safe;
  /// Of a property: as `safe`, but a state that would only fail stays where it is.
  Choices tolerant;
  /// The steps into ERROR.
  Branch failing;
  /// Any step at all.
  Branch enabled;
  ir::Expr only_failing;
};

/// A component's slot and summands, and its Transfers.
class Stepper {
 public:
  /// A prefix in the text, with one of the actions that it stands for.
  struct Origin {
    LocalAction action = 0;
    const Node* site = nullptr;
    std::vector<LocalState> sources;
    /// Some rule that lists it also fires where another prefix takes the step.
    bool shares_a_rule = false;
  };

  Stepper(MachinePtr machine, ir::SlotId slot, ir::SummandId first_summand);

  const ir::Expr& slot() const { return slot_; }
  /// Origin i is summand `first_summand` + i.
  const std::vector<Origin>& origins() const { return origins_; }
  /// Whether the text has a step for the action, reachable or not.
  bool has_step(LocalAction action) const { return written_[action]; }
  /// For one label that stands for all of `actions`.
  const Transfer& transfer(const std::vector<LocalAction>& actions);
  /// One branch for all choices, which a rule variable selects.
  Branch selecting_branch(const Choices& choices) const;
  /// `states` are in rising order.
  ir::Expr is_among(const std::vector<LocalState>& states) const;

 private:
  struct Arrow {
    LocalState source = 0;
    Choices::Target target;
  };

  void add_branches(Choices& choices) const;
  Branch test(const std::vector<Arrow>& arrows) const;

  MachinePtr machine_;
  ir::Expr slot_;
  ir::SummandId first_summand_;
  std::vector<Origin> origins_;
  std::vector<std::vector<Arrow>> arrows_;
  std::vector<bool> written_;
  std::map<std::vector<LocalAction>, Transfer> transfers_;
};

}  // namespace railcheck::fsp
