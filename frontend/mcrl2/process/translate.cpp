#include "frontend/mcrl2/process/translate.hpp"

#include <algorithm>

#include "frontend/mcrl2/process/alphabet.hpp"
#include "frontend/mcrl2/process/cluster.hpp"
#include "frontend/mcrl2/process/simplify.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2 {
namespace {

/// The steps of an inner composition cannot be clustered any more, so it may take a second attempt that clusters those
/// of each component from the start.
enum class Clustering { on_demand, from_the_start };
struct ClusteredTooLate {};

class Translator {
 public:
  Translator(const ProcessSpecification& specification, Symbols& symbols, ir::System& system, Clustering clustering)
      : clustering_(clustering),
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
      std::vector<Move> moves = std::move(components_.back().moves);
      return clustering_ == Clustering::from_the_start ? clustered(moves) : moves;
    }
    if (const ActionOperator* op = node.process->action_operator) {
      return composer_.apply(*node.process, moves_of(node.operands[0], filter.below(*op)), filter);
    }
    const Filter parts = filter.for_parts();
    std::vector<std::vector<Move>> operands;
    operands.reserve(node.operands.size());
    for (const Network::Node& operand : node.operands) operands.push_back(moves_of(operand, parts));
    return merged(operands, filter, node.process->span);
  }

  std::vector<Move> clustered(const std::vector<Move>& moves) {
    std::vector<const Move*> all;
    all.reserve(moves.size());
    for (const Move& move : moves) all.push_back(&move);
    return cluster_moves(all, components_, system_);
  }

  std::vector<Move> merged(const std::vector<std::vector<Move>>& operands, const Filter& filter,
                           const source::Span& span) {
    bool too_late = false;
    try {
      return composer_.merge(operands, filter, span, [&](const std::vector<const Move*>& moves) {
        for (const Move* move : moves) too_late = too_late || move->parts.size() > 1;
        return cluster_moves(moves, components_, system_);
      });
    } catch (const source::InputError&) {
      if (too_late && clustering_ == Clustering::on_demand) throw ClusteredTooLate{};
      throw;
    }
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

  Clustering clustering_;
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
  std::vector<ObservedInstance> observed;
  try {
    observed = Translator(specification, symbols, system, Clustering::on_demand).translate();
  } catch (const ClusteredTooLate&) {
    system = blank;
    observed = Translator(specification, symbols, system, Clustering::from_the_start).translate();
  }
  system.actions = symbols.actions;  // Now with `Terminate`.
  return observed;
}

}  // namespace railcheck::mcrl2
