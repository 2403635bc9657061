#include <algorithm>

#include "frontend/ir/rewrite.hpp"
#include "frontend/mcrl2/process/move.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2 {
namespace {

using Actions = std::vector<ir::ActionTerm>;

/// Splits a move into one for each way in which the data of its actions can match. Actions that can communicate must,
/// and it does not matter which of two equal ones does, so each action takes the first partners that match.
class Communicator {
 public:
  Communicator(const Composer& composer, const Process& comm, const Filter& filter, std::vector<Move>& into)
      : composer_(composer), comm_(comm), op_(*comm.action_operator), survivors_(filter.names()), into_(into) {}

  void add(Move move) {
    Actions pending = std::exchange(move.actions, {});
    resolve(std::move(move), std::move(pending));
  }

 private:
  ActionName name_of(const ir::ActionTerm& action) const { return composer_.action_names[action.action]; }

  void resolve(Move move, Actions pending) {
    source::stop_point();
    while (!pending.empty()) {
      ir::ActionTerm action = std::move(pending.front());
      pending.erase(pending.begin());
      if (op_.image.contains(action.action) && !communicate(move, action, pending)) return;
      if (!survivors_.contains(name_of(action))) return;
      move.actions.push_back(std::move(action));
    }
    into_.push_back(std::move(move));
    check_move_count(into_.size(), comm_.span);
  }

  /// Adds the moves in which `action` finds partners, and narrows `move` to where it finds none. False if it always
  /// does.
  bool communicate(Move& move, const ir::ActionTerm& action, const Actions& pending) {
    NameBag needed = op_.entries[op_.entry_of.at(name_of(action))].names;
    needed.erase(std::find(needed.begin(), needed.end(), name_of(action)));
    std::vector<std::size_t> partners;
    const auto try_partners = [&] {
      const ir::Expr matching = data_match(action, pending, partners);
      if (ir::is_constant(matching, 0)) return true;
      Move joined = move;
      joined.guard.push_back(matching);
      joined.actions.push_back({op_.image.at(action.action), known_arguments(action, pending, partners)});
      if (survivors_.contains(name_of(joined.actions.back()))) resolve(std::move(joined), without(pending, partners));
      move.guard.push_back(ir::negation(matching));
      return !ir::is_constant(matching, 1);
    };
    return for_each_partners(action, pending, needed, partners, try_partners);
  }

  bool for_each_partners(const ir::ActionTerm& action, const Actions& pending, const NameBag& needed,
                         std::vector<std::size_t>& partners, const std::function<bool()>& visit) const {
    const std::size_t next = partners.size();
    if (next == needed.size()) return visit();
    const bool repeated = next > 0 && needed[next - 1] == needed[next];
    const auto same_name = static_cast<std::size_t>(
        std::count(needed.begin() + static_cast<std::ptrdiff_t>(next), needed.end(), needed[next]));
    std::vector<std::size_t> candidates;
    for (std::size_t i = repeated ? partners.back() + 1 : 0; i < pending.size(); ++i) {
      const auto image = op_.image.find(pending[i].action);
      if (name_of(pending[i]) == needed[next] && image != op_.image.end() &&
          image->second == op_.image.at(action.action)) {
        candidates.push_back(i);
      }
    }
    for (std::size_t i = 0; i + same_name <= candidates.size(); ++i) {
      partners.push_back(candidates[i]);
      const bool go_on = for_each_partners(action, pending, needed, partners, visit);
      partners.pop_back();
      if (!go_on) return false;
    }
    return true;
  }

  /// For each argument the version that says most, so that constants that differ are compared with each other.
  static ExprList known_arguments(const ir::ActionTerm& action, const Actions& pending,
                                  const std::vector<std::size_t>& partners) {
    const auto unknowns = [](const ir::Expr& expr) {
      return std::pair(!expr->free_variables.empty(), expr->op != ir::Op::constant);
    };
    ExprList best = action.arguments;
    for (const std::size_t partner : partners) {
      for (std::size_t i = 0; i < best.size(); ++i) {
        if (unknowns(pending[partner].arguments[i]) < unknowns(best[i])) best[i] = pending[partner].arguments[i];
      }
    }
    return best;
  }

  ir::Expr data_match(const ir::ActionTerm& action, const Actions& pending,
                      const std::vector<std::size_t>& partners) const {
    const ExprList known = known_arguments(action, pending, partners);
    ExprList equalities;
    const auto compare = [&](const ir::ActionTerm& party) {
      for (std::size_t i = 0; i < known.size(); ++i) {
        if (party.arguments[i] != known[i]) equalities.push_back(equal(party.arguments[i], known[i]));
      }
    };
    compare(action);
    for (const std::size_t partner : partners) compare(pending[partner]);
    return ir::conjunction(equalities);
  }

  /// The text's own `==` could not give a receiver of an infinite sort its value, so there values must be the same.
  ir::Expr equal(const ir::Expr& left, const ir::Expr& right) const {
    const ir::Sort sort = left->sort;
    const bool own = !composer_.symbols.extended_builtins.empty() && ir::is_listable(sort);
    return ir::fold_constants(own ? composer_.symbols.builtin("==", {{sort, sort}, ir::bool_sort()}, {left, right}, {})
                                  : ir::equality(left, right));
  }

  static Actions without(const Actions& actions, const std::vector<std::size_t>& taken) {
    Actions rest;
    for (std::size_t i = 0; i < actions.size(); ++i) {
      if (std::find(taken.begin(), taken.end(), i) == taken.end()) rest.push_back(actions[i]);
    }
    return rest;
  }

  const Composer& composer_;
  const Process& comm_;
  const ActionOperator& op_;
  std::set<ActionName> survivors_;
  std::vector<Move>& into_;
};

}  // namespace

std::vector<Move> Composer::apply(const Process& action_operator, std::vector<Move> moves, const Filter& filter) const {
  const ActionOperator& op = *action_operator.action_operator;
  const auto listed = [&](const ir::ActionTerm& action) { return op.entry_of.contains(action_names[action.action]); };
  switch (op.kind) {
    case ActionOperator::Kind::allow:
      std::erase_if(moves,
                    [&](const Move& move) { return !move.actions.empty() && !op.allowed.contains(names_of(move)); });
      return moves;
    case ActionOperator::Kind::block:
      std::erase_if(moves,
                    [&](const Move& move) { return std::any_of(move.actions.begin(), move.actions.end(), listed); });
      return moves;
    case ActionOperator::Kind::hide:
      for (Move& move : moves) {
        std::copy_if(move.actions.begin(), move.actions.end(), std::back_inserter(move.hidden), listed);
        std::erase_if(move.actions, listed);
      }
      return moves;
    case ActionOperator::Kind::rename:
      for (Move& move : moves) {
        for (ir::ActionTerm& action : move.actions)
          action.action = listed(action) ? op.image.at(action.action) : action.action;
      }
      return moves;
    case ActionOperator::Kind::comm:
      break;
  }
  std::vector<Move> resolved;
  Communicator communicator(*this, action_operator, filter, resolved);
  for (Move& move : moves) communicator.add(std::move(move));
  return resolved;
}

}  // namespace railcheck::mcrl2
