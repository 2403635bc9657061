#include "frontend/fsp/lower.hpp"

#include <algorithm>

#include "frontend/fsp/limits.hpp"

namespace railcheck::fsp {
namespace {

/// Past this many combinations of nondeterministic choices, rule variables select them.
constexpr std::size_t max_unrolled_choices = 64;
/// A rule costs about as much memory as this many labels.
constexpr std::size_t work_per_rule = 12;

bool is_never(const ir::Expr& condition) { return ir::is_constant(condition, 0); }

class RuleWriter {
 public:
  RuleWriter(Network& network, ir::System& system, const Node& where)
      : network_(network), system_(system), where_(where), fault_of_(network.leaves().size()) {
    for (ir::ComponentId id = 0; id < fault_of_.size(); ++id) {
      const Leaf& leaf = network.leaves()[id];
      const auto size = static_cast<std::uint32_t>(leaf.machine->states.size());
      system.slots.push_back({unique_name(leaf.name()), ir::nat_sort(), 0, id, size});
      if (!leaf.machine->is_property) continue;
      fault_of_[id] = static_cast<ir::FaultId>(system.faults.size());
      system.faults.push_back({system.slots.back().name, leaf.machine->definition->name().span, id});
    }
  }

  /// `shape` has the label.
  void write(const Move& move, const ir::Rule& shape) {
    move_ = &move;
    shape_ = &shape;
    transfers_.clear();
    for (const Move::Part& part : move.parts) transfers_.push_back(&network_.transfer(part));
    write_combinations(std::nullopt);
    for (std::size_t part = 0; part < transfers_.size(); ++part) {
      if (is_never(transfers_[part]->failing.guard)) continue;
      if (observes(part)) {
        write_violations(part);
      } else {
        write_error(part);
      }
    }
  }

 private:
  std::string unique_name(const std::string& name) {
    const std::size_t copy = ++name_uses_[name];
    return copy == 1 ? name : name + "#" + std::to_string(copy);
  }

  ir::ComponentId leaf_of(std::size_t part) const { return move_->parts[part].leaf; }
  bool observes(std::size_t part) const { return fault_of_[leaf_of(part)].has_value(); }

  /// A rule for each combination of the participants' choices. With a `violated` property, these are its fault rules:
  /// they still move the others, so that dropping the fault gives the system without that property.
  void write_combinations(std::optional<std::size_t> violated) {
    std::vector<const Choices*> choices(transfers_.size());
    std::size_t combinations = 1;
    std::size_t choosers = 0;
    for (std::size_t part = 0; part < choices.size(); ++part) {
      if (part == violated) continue;
      choices[part] = violated && observes(part) ? &transfers_[part]->tolerant : &transfers_[part]->safe;
      const std::size_t degree = choices[part]->branches.size();
      if (degree == 0) return;
      combinations = std::min(combinations * degree, max_unrolled_choices + 1);
      choosers += degree > 1 ? 1 : 0;
    }
    const bool selects = choosers > 1 && combinations > max_unrolled_choices;
    std::vector<Branch> selecting(choices.size());
    std::vector<std::span<const Branch>> options;
    for (std::size_t part = 0; part < choices.size(); ++part) {
      if (part == violated) {
        options.emplace_back(&transfers_[part]->failing, 1);
      } else if (selects && choices[part]->branches.size() > 1) {
        network_.budget().spend(choices[part]->rows.size() + choices[part]->branches.size(), where_);
        selecting[part] = network_.leaves()[leaf_of(part)].stepper.selecting_branch(*choices[part]);
        options.emplace_back(&selecting[part], 1);
      } else {
        options.emplace_back(choices[part]->branches);
      }
    }
    write_product(options, violated ? fault_of_[leaf_of(*violated)] : std::nullopt);
  }

  void write_product(const std::vector<std::span<const Branch>>& options, std::optional<ir::FaultId> fault) {
    std::vector<std::size_t> picked(options.size());
    std::vector<const Branch*> branches(options.size());
    for (bool more = true; more;) {
      for (std::size_t part = 0; part < options.size(); ++part) branches[part] = &options[part][picked[part]];
      write_rule(branches, {}, fault);
      more = false;
      for (std::size_t part = options.size(); !more && part-- > 0;) {
        more = ++picked[part] < options[part].size();
        if (!more) picked[part] = 0;
      }
    }
  }

  /// The part fails, and the others join in without moving.
  std::vector<const Branch*> failing_alone(std::size_t failing) const {
    std::vector<const Branch*> branches;
    branches.reserve(transfers_.size());
    for (const Transfer* transfer : transfers_) branches.push_back(&transfer->enabled);
    branches[failing] = &transfers_[failing]->failing;
    return branches;
  }

  void write_violations(std::size_t property) {
    const std::size_t before = system_.rules.size();
    const ir::FaultId fault = *fault_of_[leaf_of(property)];
    write_combinations(property);
    for (std::size_t part = 0; part < transfers_.size(); ++part) {
      if (observes(part) || is_never(transfers_[part]->only_failing)) continue;
      write_rule(failing_alone(property), {transfers_[part]->only_failing}, fault);
    }
    if (system_.rules.size() > before) return;
    // The text has this step, though only where no run gets. That the property forbids it is no empty promise.
    ir::Rule& never = system_.rules.emplace_back(*shape_);
    never.guard = ir::boolean(false);
    never.fault = fault;
  }

  void write_error(std::size_t failing) {
    std::vector<ir::Expr> no_earlier_error;
    for (std::size_t part = 0; part < failing; ++part) {
      if (!observes(part)) no_earlier_error.push_back(ir::negation(transfers_[part]->failing.guard));
    }
    if (!error_fault_) {
      error_fault_ = static_cast<ir::FaultId>(system_.faults.size());
      system_.faults.push_back({"ERROR", network_.leaves()[leaf_of(failing)].machine->definition->name().span, {}});
    }
    const std::size_t before = system_.rules.size();
    write_rule(failing_alone(failing), no_earlier_error, error_fault_);
    if (system_.rules.size() == before) return;
    // Explanations blame the first participant.
    const std::vector<ir::SummandId>& own = transfers_[failing]->failing.summands;
    std::vector<ir::SummandId>& summands = system_.rules.back().summands;
    std::stable_partition(summands.begin(), summands.end(),
                          [&](ir::SummandId id) { return std::binary_search(own.begin(), own.end(), id); });
  }

  void write_rule(const std::vector<const Branch*>& branches, const std::vector<ir::Expr>& extra,
                  std::optional<ir::FaultId> fault) {
    ir::Rule rule = *shape_;
    rule.fault = fault;
    std::vector<ir::Expr> conditions;
    for (std::size_t part = 0; part < branches.size(); ++part) {
      const Branch& branch = *branches[part];
      conditions.push_back(branch.guard);
      if (branch.target) rule.assignments.push_back({leaf_of(part), branch.target});
      if (branch.variable) rule.variables.push_back(*branch.variable);
      rule.summands.insert(rule.summands.end(), branch.summands.begin(), branch.summands.end());
    }
    network_.budget().spend(work_per_rule + branches.size() + rule.summands.size() / 16, where_);
    conditions.insert(conditions.end(), extra.begin(), extra.end());
    conditions.insert(conditions.end(), move_->conditions.begin(), move_->conditions.end());
    rule.guard = ir::conjunction(conditions);
    if (is_never(rule.guard)) return;
    if (!rule.variables.empty()) rule.span = where_.span;
    check_limit(system_.rules.size() + 1, max_synchronisations, where_, "synchronisations");
    system_.rules.push_back(std::move(rule));
  }

  Network& network_;
  ir::System& system_;
  const Node& where_;
  std::vector<std::optional<ir::FaultId>> fault_of_;
  std::optional<ir::FaultId> error_fault_;
  std::unordered_map<std::string, std::size_t> name_uses_;

  const Move* move_ = nullptr;
  const ir::Rule* shape_ = nullptr;
  std::vector<const Transfer*> transfers_;
};

}  // namespace

ir::ActionId Lowered::action(const std::string& label, const source::Span& span,
                             const std::string& impossible_because) {
  const auto [entry, is_new] = action_ids.try_emplace(label, static_cast<ir::ActionId>(system.actions.size()));
  if (is_new) system.actions.push_back({label, {}, span, impossible_because});
  return entry->second;
}

Lowered lower(const Group& group, Network& network, const Node& where) {
  Lowered lowered;
  RuleWriter writer(network, lowered.system, where);
  for (const Entry& entry : group.alphabet) {
    const std::string blocked = entry.moves.empty() ? quote(lowered.system.slots[entry.blocker].name) +
                                                          " has it in its alphabet, but no step for it"
                                                    : "";
    ir::Rule shape;
    shape.actions.push_back({lowered.action(entry.label, entry.site->span, blocked), {}});
    for (const Move& move : entry.moves) writer.write(move, shape);
  }
  lowered.alphabet_size = group.alphabet.size();
  for (const RetiredLabel& retired : group.retired) lowered.action(retired.label, where.span, retired.because);
  for (const Move& move : group.silent) {
    ir::Rule shape;
    if (!move.hidden.empty()) shape.hidden.push_back({lowered.action(move.hidden, where.span, "it is hidden"), {}});
    writer.write(move, shape);
  }
  if (group.finished) lowered.system.finished = group.finished;
  return lowered;
}

}  // namespace railcheck::fsp
