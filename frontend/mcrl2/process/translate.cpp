#include "frontend/mcrl2/process/translate.hpp"

#include <algorithm>

#include "frontend/mcrl2/process/alphabet.hpp"
#include "frontend/mcrl2/process/cluster.hpp"
#include "frontend/mcrl2/process/simplify.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2 {
namespace {

/// Once components move together in an inner composition, their moves cannot be clustered any more. So the translation
/// may start again, and cluster them from the start. These are their components and effects.
using EarlyMoves = std::set<std::pair<std::uint32_t, std::uint32_t>>;
struct ClusteredTooLate {};

class Translator {
 public:
  Translator(const ProcessSpecification& specification, Symbols& symbols, ir::System& system, EarlyMoves& early)
      : early_(early),
        symbols_(symbols),
        system_(system),
        composer_{symbols, specification.action_names},
        network_(split_into_instances(*specification.initial)) {}

  std::vector<ObservedInstance> translate() {
    const std::vector<ActionName>& names = composer_.action_names;
    for (Move& move : moves_of(network_.root, Filter::everything({names.begin(), names.end()})))
      add_rule(std::move(move));
    add_termination();
    std::vector<ObservedInstance> observed;
    for (std::size_t i = 0; i < components_.size(); ++i) {
      observed.push_back({std::move(network_.instances[i]), std::move(components_[i].parameters)});
    }
    return observed;
  }

 private:
  /// Meets the instances in their order, so each one's index is also its ComponentId.
  std::vector<Move> moves_of(const Network::Node& node, const Filter& filter) {
    if (!node.process) {
      const Instance& instance = network_.instances[node.instance];
      components_.push_back(add_component(instance, build_automaton(instance.start, composer_, filter), system_));
      return with_early_clusters(std::move(components_.back().moves));
    }
    if (const ActionOperator* op = node.process->action_operator) {
      return composer_.apply(*node.process, moves_of(node.operands[0], filter.below(*op)), filter);
    }
    const Filter parts = filter.for_parts();
    std::vector<std::vector<Move>> operands;
    operands.reserve(node.operands.size());
    for (const Network::Node& operand : node.operands) operands.push_back(moves_of(operand, parts));
    const Clusterer clusterer{[&](const auto& moves) { return cluster_moves(moves, components_, system_); },
                              [&](const auto& moves) { cluster_earlier(moves); }};
    return composer_.merge(operands, filter, node.process->span, &clusterer);
  }

  std::vector<Move> with_early_clusters(std::vector<Move> moves) {
    std::vector<Move> result;
    std::vector<const Move*> early;
    for (Move& move : moves) {
      if (early_.contains({move.parts[0].operand, move.parts[0].step})) {
        early.push_back(&move);
      } else {
        result.push_back(std::move(move));
      }
    }
    std::ranges::move(cluster_moves(early, components_, system_), std::back_inserter(result));
    return result;
  }

  void cluster_earlier(const std::vector<const Move*>& moves) {
    const std::size_t known = early_.size();
    for (const Move* move : moves) {
      if (move->parts.size() == 1) continue;
      for (const Move::Part& part : move->parts) {
        if (!components_[part.operand].effects[part.step].clustered) early_.emplace(part.operand, part.step);
      }
    }
    if (early_.size() > known) throw ClusteredTooLate{};
  }

  void add_rule(Move move) {
    source::stop_point();
    std::vector<const Effect*> effects;
    effects.reserve(move.parts.size());
    for (const Move::Part& part : move.parts) effects.push_back(&components_[part.operand].effects[part.step]);
    std::stable_partition(effects.begin(), effects.end(), [](const Effect* effect) { return !effect->receives; });
    ir::Rule rule{move.variables, nullptr, std::move(move.actions), std::move(move.hidden)};
    ExprList guard;
    for (const Effect* effect : effects) {
      guard.push_back(effect->at_place);
      rule.assignments.insert(rule.assignments.end(), effect->assignments.begin(), effect->assignments.end());
      rule.summands.insert(rule.summands.end(), effect->summands.begin(), effect->summands.end());
    }
    guard.insert(guard.end(), move.guard.begin(), move.guard.end());
    rule.guard = ir::conjunction(guard);
    if (!simplify_rule(rule)) return;
    rule.span = hardest_sum(rule, move);
    system_.rules.push_back(std::move(rule));
  }

  /// If the variables cannot be enumerated, a sum over an infinite sort is the one to blame.
  static source::Span hardest_sum(const ir::Rule& rule, const Move& move) {
    source::Span span;
    for (std::size_t i = 0; i < move.variables.size(); ++i) {
      const auto same = [&](const ir::Variable& variable) { return variable.id == move.variables[i].id; };
      if (std::none_of(rule.variables.begin(), rule.variables.end(), same)) continue;
      span = move.sums[i];
      if (!ir::is_listable(move.variables[i].sort)) break;
    }
    return span;
  }

  /// As in mCRL2, a model that has ended takes one more step, which no operator affects.
  void add_termination() {
    std::string name = "Terminate";
    for (int number = 1; symbols_.action_ids.contains(name); ++number) name = "Terminate" + std::to_string(number);
    const ir::ActionId action = symbols_.add_action({name, {}, {}, "the model never ends"});
    ExprList guard;
    for (const ComponentParts& component : components_) guard.push_back(component.ended);
    if (ir::is_constant(ir::conjunction(guard), 0)) return;
    symbols_.actions[action].impossible_because.clear();
    const auto slot = static_cast<ir::SlotId>(system_.slots.size());
    system_.slots.push_back({"terminated", ir::bool_sort(), 0, 0, std::nullopt});
    system_.finished = ir::read_slot(slot, ir::bool_sort());
    guard.push_back(ir::negation(system_.finished));
    system_.rules.push_back({{}, ir::conjunction(guard), {{action, {}}}, {}, {{slot, ir::boolean(true)}}});
  }

  EarlyMoves& early_;
  Symbols& symbols_;
  ir::System& system_;
  Composer composer_;
  Network network_;
  std::vector<ComponentParts> components_;
};

}  // namespace

std::vector<ObservedInstance> translate_processes(const ProcessSpecification& specification, Symbols& symbols,
                                                  ir::System& system, source::Diagnostics& diagnostics) {
  trace_actions(specification, symbols.actions, diagnostics);
  system.actions = symbols.actions;
  const ir::System blank = system;
  for (EarlyMoves early;; system = blank) {
    try {
      std::vector<ObservedInstance> observed = Translator(specification, symbols, system, early).translate();
      system.actions = symbols.actions;  // Now with `Terminate`.
      return observed;
    } catch (const ClusteredTooLate&) {
      continue;
    }
  }
}

}  // namespace railcheck::mcrl2
