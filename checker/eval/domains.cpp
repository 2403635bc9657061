// An abstract interpretation that keeps a set of values for each field, and no relation between fields.

#include "checker/eval/domains.hpp"

#include <algorithm>
#include <bit>

#include "checker/eval/circuit_evaluator.hpp"

namespace railcheck::eval {
namespace {

/// Words in rising order, or nothing for too many to track.
using ValueSet = std::optional<std::vector<ir::Value>>;

constexpr std::size_t max_tracked_values = 64;
constexpr ir::Value max_assigned_range = 1 << 12;
constexpr std::size_t max_combinations = 256;
constexpr std::int64_t max_analysis_steps = 3'000'000;

ValueSet normalised(std::vector<ir::Value> values) {
  std::erase(values, bailed);
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  if (values.size() > max_tracked_values || !std::all_of(values.begin(), values.end(), ir::is_exact))
    return std::nullopt;
  return values;
}

ValueSet united(ValueSet left, const ValueSet& right) {
  if (!left || !right) return std::nullopt;
  left->insert(left->end(), right->begin(), right->end());
  return normalised(std::move(*left));
}

ValueSet values_within(ir::Interval range) {
  if (!range.bounded() || range.high - range.low >= ir::Value{max_tracked_values}) return std::nullopt;
  std::vector<ir::Value> values;
  for (ir::Value value = range.low; value <= range.high; ++value) values.push_back(value);
  return values;
}

ValueSet declared_values(const Field& field) {
  if (field.kind == Field::Kind::listed) return normalised(field.values);
  return field.kind == Field::Kind::range ? values_within(field.range) : std::nullopt;
}

std::vector<ir::Value> initial_fields(const ir::System& system, const Fields& fields) {
  std::vector<ir::Value> initial(fields.all.size());
  for (ir::SlotId slot = 0; slot < system.slots.size(); ++slot)
    scatter(fields.slots[slot], system.slots[slot].initial, initial);
  return initial;
}

/// The fields that an interpreted kernel may set to anything.
std::vector<FieldId> fields_left_to_interpreter(const ir::System& system, const Fields& fields, const Kernel& kernel) {
  if (kernel.kind != Kernel::Kind::interpreted) return {};
  return fields_assigned(system.rules[kernel.origin], fields);
}

class DomainAnalysis {
 public:
  DomainAnalysis(const ir::System& system, const Kernels& kernels)
      : system_(system),
        kernels_(kernels),
        circuit_(kernels.circuit),
        fields_(circuit_.fields()),
        evaluator_(circuit_) {
    const std::vector<ir::Value> initial = initial_fields(system, fields_);
    for (FieldId id = 0; id < initial.size(); ++id) {
      domains_.push_back(fields_.all[id].may_narrow ? normalised({initial[id]}) : declared_values(fields_.all[id]));
    }
  }

  /// False if it gave up.
  bool run() {
    for (changed_ = true; changed_;) {
      changed_ = false;
      for (const Kernel& kernel : kernels_.all) {
        visit(kernel);
        if (steps_ > max_analysis_steps) return false;
      }
    }
    return true;
  }

  const ValueSet& domain(FieldId field) const { return domains_[field]; }

 private:
  bool is_tracked(FieldId field) const { return fields_.all[field].may_narrow && domains_[field]; }

  void widen(FieldId field, const ValueSet& values) {
    if (!is_tracked(field)) return;
    ValueSet wider = united(domains_[field], values);
    if (!wider) wider = declared_values(fields_.all[field]);
    changed_ |= wider != domains_[field];
    domains_[field] = std::move(wider);
  }

  void visit(const Kernel& kernel) {
    const auto matters = [&](const Update& update) { return is_tracked(update.field); };
    if (kernel.kind == Kernel::Kind::step && std::none_of(kernel.updates.begin(), kernel.updates.end(), matters))
      return;
    if (kernel.kind == Kernel::Kind::violation || !assume(kernel.conditions)) return;
    for (const Update& update : kernel.updates) {
      if (matters(update)) widen(update.field, possible(update.value));
    }
    for (const FieldId field : fields_left_to_interpreter(system_, fields_, kernel)) widen(field, std::nullopt);
  }

  /// Confines each field by the conditions on it alone. False if one cannot hold.
  bool assume(const std::vector<NodeId>& conditions) {
    assumed_.clear();
    known_.clear();
    for (const NodeId condition : conditions) {
      const Node& node = circuit_[condition];
      if (node.support->size() != 1 || node.has_opaque) continue;
      const FieldId field = node.support->front();
      ValueSet values = current(field);
      if (!values) continue;
      std::erase_if(*values, [&](ir::Value value) {
        evaluator_.set_field(field, value);
        return evaluate(condition) == 0;
      });
      if (values->empty()) return false;
      assumed_[field] = std::move(values);
    }
    return true;
  }

  const ValueSet& current(FieldId field) const {
    const auto assumed = assumed_.find(field);
    return assumed == assumed_.end() ? domains_[field] : assumed->second;
  }

  ir::Value evaluate(NodeId id) {
    steps_ += std::min<std::int64_t>(circuit_[id].cost, 100) + 1;
    evaluator_.forget();
    return evaluator_.evaluate(id);
  }

  ValueSet possible(NodeId id) {
    if (const auto known = known_.find(id); known != known_.end()) return known->second;
    ++steps_;
    ValueSet values = by_structure(id);
    return known_[id] = values ? std::move(values) : values_within(circuit_[id].range);
  }

  ValueSet by_structure(NodeId id) {
    const Node& node = circuit_[id];
    if (!node.has_opaque && (node.support->size() <= 1 || node.gate == Gate::aggregate)) {
      if (ValueSet values = by_trying(id)) return values;
    }
    if (node.gate == Gate::choose) return united(possible(node.operands[1]), possible(node.operands[2]));
    if (node.gate != Gate::arithmetic) return std::nullopt;
    const ValueSet left = possible(node.operands[0]);
    const ValueSet right = possible(node.operands[1]);
    if (!left || !right) return std::nullopt;
    std::vector<ir::Value> values;
    for (const ir::Value first : *left) {
      for (const ir::Value second : *right) values.push_back(compute(node.op, first, second));
    }
    steps_ += std::ssize(values);
    return normalised(std::move(values));
  }

  ValueSet by_trying(NodeId id) {
    std::size_t combinations = 1;
    for (const FieldId field : *circuit_[id].support) {
      if (!current(field)) return std::nullopt;
      combinations *= current(field)->size();
      if (combinations > max_combinations) return std::nullopt;
    }
    std::vector<ir::Value> values;
    for (std::size_t combination = 0; combination < combinations; ++combination) {
      std::size_t rest = combination;
      for (const FieldId field : *circuit_[id].support) {
        const std::vector<ir::Value>& domain = *current(field);
        evaluator_.set_field(field, domain[rest % domain.size()]);
        rest /= domain.size();
      }
      values.push_back(evaluate(id));
    }
    return normalised(std::move(values));
  }

  const ir::System& system_;
  const Kernels& kernels_;
  const Circuit& circuit_;
  const Fields& fields_;
  CircuitEvaluator evaluator_;
  std::vector<ValueSet> domains_;
  std::map<FieldId, ValueSet> assumed_;
  std::map<NodeId, ValueSet> known_;
  std::int64_t steps_ = 0;
  bool changed_ = false;
};

void confine(Field& field, std::vector<ir::Value> values) {
  const ir::Interval range{values.front(), values.back()};
  const bool is_number = ir::is_integer_sort(field.sort);
  if (is_number && (range.low < -max_native_number || range.high > max_native_number)) return;
  const auto gaps = range.bounded() ? static_cast<std::size_t>(range.high - range.low) + 1 - values.size() : SIZE_MAX;
  // Arithmetic on a range needs no table, so a number may keep gaps that cost no bit.
  if (gaps == 0 || (is_number && std::bit_ceil(values.size() + gaps) == std::bit_ceil(values.size()))) {
    field.kind = Field::Kind::range;
    field.range = range;
    field.values.clear();
  } else {
    field.kind = Field::Kind::listed;
    std::sort(values.begin(), values.end(), ir::ValueOrder{});
    field.values = std::move(values);
  }
}

/// For each field, a range that holds its initial value and all that is assigned to it, as `n mod 1000` has.
std::vector<ir::Interval> assigned_ranges(const ir::System& system, const Kernels& kernels) {
  const Fields& fields = kernels.circuit.fields();
  std::vector<ir::Interval> ranges;
  for (const ir::Value value : initial_fields(system, fields)) ranges.push_back({value, value});
  for (const Kernel& kernel : kernels.all) {
    for (const Update& update : kernel.updates) {
      ranges[update.field] = ir::hull(ranges[update.field], kernels.circuit[update.value].range);
    }
    for (const FieldId field : fields_left_to_interpreter(system, fields, kernel)) ranges[field] = {};
  }
  return ranges;
}

}  // namespace

std::optional<Fields> narrow_domains(const ir::System& system, const Kernels& kernels) {
  Fields fields = kernels.circuit.fields();
  if (std::none_of(fields.all.begin(), fields.all.end(), [](const Field& field) { return field.may_narrow; })) {
    return std::nullopt;
  }
  DomainAnalysis analysis(system, kernels);
  const bool has_finished = analysis.run();
  const std::vector<ir::Interval> ranges = assigned_ranges(system, kernels);
  bool narrowed = false;
  for (FieldId id = 0; id < fields.all.size(); ++id) {
    Field& field = fields.all[id];
    const ValueSet& values = analysis.domain(id);
    if (field.may_narrow && has_finished && values && values != declared_values(field)) {
      confine(field, *values);
      narrowed = true;
    } else if (field.kind == Field::Kind::number && ranges[id].high - ranges[id].low < max_assigned_range) {
      field.kind = Field::Kind::range;
      field.range = ranges[id];
      narrowed = true;
    }
  }
  return narrowed ? std::optional(std::move(fields)) : std::nullopt;
}

}  // namespace railcheck::eval
