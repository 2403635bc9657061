#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "frontend/mcrl2/types/symbols.hpp"

namespace railcheck::mcrl2 {

/// All actions of one name, whatever their sorts: the id of the first of them.
using ActionName = ir::ActionId;
/// The names of a multi-action, in rising order.
using NameBag = std::vector<ActionName>;

struct ActionOperator {
  enum class Kind { allow, block, hide, rename, comm };
  struct Entry {
    NameBag names;
    /// Of `rename` and `comm`.
    ActionName result = 0;
    source::Span span;
  };

  Kind kind = Kind::allow;
  std::vector<Entry> entries;
  /// The entry that has each name. For `allow`, one of them.
  std::map<ActionName, std::size_t> entry_of;
  /// What `rename` or `comm` makes of each action.
  std::map<ir::ActionId, ir::ActionId> image;
  /// Of `allow`.
  std::set<NameBag> allowed;
  /// The names that its operand may show.
  std::set<ActionName> operand_names;
};

struct ProcessEquation;

/// A typed process expression.
struct Process {
  enum class Kind {
    action,  ///< `actions`; none is tau
    delta,
    call,  ///< `callee` with the arguments `data`
    choice,
    sequence,   ///< two operands
    sum,        ///< over `bound`
    condition,  ///< `data[0]`, and one operand or two
    parallel,
    left_merge,
    synchronise,
    action_operator,
  };

  Kind kind = Kind::delta;
  source::Span span;
  std::vector<const Process*> operands;
  std::vector<ir::ActionTerm> actions;
  ExprList data;
  source::Span condition_span;
  std::vector<ir::Variable> bound;
  const ProcessEquation* callee = nullptr;
  ActionOperator* action_operator = nullptr;

  const ProcessEquation* owner = nullptr;
  /// What must be remembered to go on from here, by rising id.
  std::vector<const ir::Variable*> free;
  /// It ends with its first step.
  bool single_step = false;
  /// False only if it certainly never ends.
  bool may_end = false;
};

struct ProcessEquation {
  std::string name;
  source::Span span;
  std::vector<ir::Variable> parameters;
  /// The parameters that an invariant may read. They count as free throughout the body.
  std::vector<const ir::Variable*> observed;
  const Process* body = nullptr;
  /// It may be a parallel composition, or an operator such as `allow`, before it takes any step.
  bool composes = false;
};

/// Owns the processes, which point at each other.
struct ProcessSpecification {
  std::deque<Process> processes;
  std::deque<ProcessEquation> equations;
  std::deque<ActionOperator> operators;
  const ProcessEquation* initial = nullptr;
  /// By ActionId.
  std::vector<ActionName> action_names;
};

/// Checks the `proc` and `init` sections. Parameters with one of the `observed` names are kept for invariants.
void check_processes(const syntax::Specification& specification, Symbols& symbols,
                     const std::set<std::string>& observed, ProcessSpecification& into,
                     source::Diagnostics& diagnostics);

ActionOperator check_action_operator(const syntax::Node& node, Symbols& symbols);

/// Works out `may_end` and `composes`.
void classify_processes(ProcessSpecification& specification);

/// Visits once each process that `start` contains or calls, in the order of the text. `visit` says whether to go
/// inside.
void for_each_reachable(const Process& start, const std::function<bool(const Process&)>& visit);

/// The text on one line, cut short if long.
std::string brief_text(const source::Span& span);

}  // namespace railcheck::mcrl2
