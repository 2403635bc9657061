#include "checker/eval/body_builder.hpp"

#include <algorithm>

namespace railcheck::eval {
namespace {

constexpr std::uint32_t small_table_bits = 8;
constexpr std::uint32_t large_table_bits = 12;
constexpr std::uint32_t cost_for_large_table = 16;
/// Up to here, working out both sides of a choice is cheaper than a branch that may be mispredicted.
constexpr std::uint32_t max_eager_cost = 24;
constexpr ir::Value max_range_table = 4096;
/// Branches repeat what they share. Past this length a body leaves the rest to sites, which share everything.
constexpr std::size_t max_body_length = 20'000;

/// Maps registers onto as few as possible, the lowest first. All jumps go forwards, so a register is live from its
/// first mention to its last.
std::uint32_t allocate_registers(std::vector<Instruction>& body, std::uint32_t count) {
  std::vector<std::size_t> last_mention(count);
  const auto operands_of = [](Instruction& one) { return std::array{&one.a, &one.b, &one.c, &one.target}; };
  for (std::size_t i = 0; i < body.size(); ++i) {
    for (const Operand* operand : operands_of(body[i])) {
      if (operand->is_register) last_mention[operand->value] = i;
    }
  }
  std::vector<std::optional<std::size_t>> assigned(count);
  std::vector<std::size_t> busy_until;
  for (std::size_t i = 0; i < body.size(); ++i) {
    for (Operand* operand : operands_of(body[i])) {
      if (!operand->is_register) continue;
      std::optional<std::size_t>& place = assigned[operand->value];
      if (!place) {
        place = std::find_if(busy_until.begin(), busy_until.end(), [&](std::size_t end) { return end <= i; }) -
                busy_until.begin();
        busy_until.resize(std::max(busy_until.size(), *place + 1));
        busy_until[*place] = last_mention[operand->value];
      }
      operand->value = static_cast<ir::Value>(*place);
    }
  }
  return static_cast<std::uint32_t>(busy_until.size());
}

}  // namespace

std::vector<Instruction> BodyBuilder::finish() {
  code_.register_count = std::max(code_.register_count, allocate_registers(body_, registers_));
  available_.clear();
  history_.clear();
  registers_ = marks_ = 0;
  return std::exchange(body_, {});
}

Operand BodyBuilder::result(Instruction instruction) {
  instruction.target = {true, registers_++};
  append(std::move(instruction));
  return body_.back().target;
}

Operand BodyBuilder::offset(Operand operand, ir::Value amount) {
  return amount == 0 ? operand : binary(Opcode::arithmetic, operand, constant(amount));
}

Operand BodyBuilder::bail() {
  code_.may_interpret = true;
  append({.opcode = Opcode::bail});
  return constant(0);
}

Operand BodyBuilder::once(Wanted wanted, const std::function<Operand()>& make) {
  if (const auto known = available_.find(wanted); known != available_.end()) return known->second;
  const Operand operand = make();
  history_.push_back(wanted);
  return available_[wanted] = operand;
}

Operand BodyBuilder::value_of(NodeId node) {
  if (circuit_.is_constant(node)) return constant(circuit_[node].value);
  return node == Circuit::bail ? bail() : once({node, no_field}, [&] { return new_value(node); });
}

Operand BodyBuilder::code_of(NodeId node, FieldId field) {
  if (!circuit_.is_constant(node) && node != Circuit::bail)
    return once({node, field}, [&] { return new_code(node, field); });
  const ir::Value code = node == Circuit::bail ? bailed : encoded(circuit_[node].value, field);
  return code == bailed ? bail() : constant(code);
}

ir::Value BodyBuilder::encoded(ir::Value value, FieldId field) const {
  if (value == bailed || field == no_field) return value;
  const auto code = layout_.encode(field, value);
  return code ? static_cast<ir::Value>(*code) : bailed;
}

bool BodyBuilder::is_worth_a_table(NodeId id) const {
  const Node& node = circuit_[id];
  if (node.gate == Gate::field) return circuit_.fields().all[node.value].kind == Field::Kind::listed;
  return tabulator_.can_tabulate(id, node.cost >= cost_for_large_table ? large_table_bits : small_table_bits);
}

bool BodyBuilder::is_cheap(NodeId id) const {
  const Node& node = circuit_[id];
  return !node.may_bail && (is_worth_a_table(id) || (node.cost <= max_eager_cost && node.range.bounded()));
}

bool BodyBuilder::needs_site(NodeId id) const {
  const Node& node = circuit_[id];
  if (node.gate == Gate::opaque || node.gate == Gate::aggregate || body_.size() > max_body_length) return true;
  if (node.gate == Gate::field) return node.has_dictionary;
  // One site for the whole is as good as one for an operand that reads as much.
  return std::any_of(node.operands.begin(), node.operands.end(), [&](NodeId operand) {
    return circuit_[operand].support == node.support &&
           (circuit_[operand].has_dictionary || circuit_[operand].gate == Gate::opaque);
  });
}

Operand BodyBuilder::new_value(NodeId id) {
  if (is_worth_a_table(id)) return tabulated({id, no_field});
  return needs_site(id) ? recall({.kind = Site::Kind::value, .node = id, .support = *circuit_[id].support})
                        : by_gate(id);
}

Operand BodyBuilder::new_code(NodeId id, FieldId field) {
  const Node& node = circuit_[id];
  const Field::Kind kind = circuit_.fields().all[field].kind;
  const bool is_offset = kind == Field::Kind::range || kind == Field::Kind::number;
  // A table for a dictionary would fill it with values that never occur.
  if (kind != Field::Kind::dictionary &&
      (is_worth_a_table(id) || (!is_offset && tabulator_.can_tabulate(id, small_table_bits)))) {
    return tabulated({id, field});
  }
  if (is_offset && node.range.bounded()) {
    const Operand code = offset(value_of(id), -layout_.origin(field));
    const auto last = static_cast<ir::Value>(layout_.code_count(field)) - 1;
    if (node.range.low < layout_.origin(field) || node.range.high > layout_.origin(field) + last) {
      append({.opcode = Opcode::bail_if_above, .a = code, .b = constant(last)});
    }
    return code;
  }
  if (node.gate == Gate::field && node.value == field)
    return result({.opcode = Opcode::read_runs, .runs = layout_.runs({field})});
  if (node.gate == Gate::choose && !needs_site(id))
    return choice(node, [&](NodeId arm) { return code_of(arm, field); });
  if (kind == Field::Kind::listed && node.range.bounded() && node.range.high - node.range.low < max_range_table) {
    return by_range({id, field}, id, [&](ir::Value value) { return encoded(value, field); });
  }
  return recall({.kind = Site::Kind::code, .node = id, .field = field, .support = *node.support});
}

Operand BodyBuilder::by_gate(NodeId id) {
  const Node& node = circuit_[id];
  switch (node.gate) {
    case Gate::field: {
      const auto field = static_cast<FieldId>(node.value);
      return offset(result({.opcode = Opcode::read_runs, .runs = layout_.runs({field})}), layout_.origin(field));
    }
    case Gate::lookup: {
      const ir::Interval keys = circuit_[node.operands[0]].range;
      if (!keys.bounded() || keys.high - keys.low >= std::max(max_range_table, 8 * std::ssize(node.table->entries))) {
        return recall({.kind = Site::Kind::value, .node = id, .support = *node.support});
      }
      // The keys come in rising order, so no entry is searched for.
      auto entry = node.table->entries.begin();
      return by_range({id, no_field}, node.operands[0], [&](ir::Value key) {
        while (entry != node.table->entries.end() && entry->first < key) ++entry;
        return entry != node.table->entries.end() && entry->first == key ? entry->second : node.table->otherwise;
      });
    }
    case Gate::invert:
      return binary(Opcode::bit_xor, value_of(node.operands[0]), constant(1));
    case Gate::and_then:
    case Gate::or_else:
      return connective(node);
    case Gate::choose:
      return choice(node, [&](NodeId arm) { return value_of(arm); });
    default: {
      const Operand left = value_of(node.operands[0]);
      const Operand right = value_of(node.operands[1]);
      if (node.gate == Gate::arithmetic)
        return result({.opcode = Opcode::arithmetic, .a = left, .b = right, .op = node.op});
      return binary(node.gate == Gate::equal ? Opcode::equal : Opcode::less, left, right);
    }
  }
}

Operand BodyBuilder::connective(const Node& node) {
  const Operand left = value_of(node.operands[0]);
  const auto right = [&] { return value_of(node.operands[1]); };
  if (is_cheap(node.operands[1]))
    return binary(node.gate == Gate::and_then ? Opcode::bit_and : Opcode::bit_or, left, right());
  if (node.gate == Gate::and_then) return branch(left, right, [] { return constant(0); });
  return branch(
      left, [] { return constant(1); }, right);
}

Operand BodyBuilder::choice(const Node& node, const std::function<Operand(NodeId)>& lower_branch) {
  const Operand condition = value_of(node.operands[0]);
  const auto then = [&] { return lower_branch(node.operands[1]); };
  const auto otherwise = [&] { return lower_branch(node.operands[2]); };
  if (node.operands[1] == node.operands[2]) return then();
  if (is_cheap(node.operands[1]) && is_cheap(node.operands[2])) {
    // Coding a value can bail even where the value cannot, and then the branch must not be run for nothing.
    const std::size_t start = body_.size();
    const std::size_t known = history_.size();
    const bool may_interpret = code_.may_interpret;
    const Operand first = then();
    const Operand second = otherwise();
    const auto can_bail = [](const Instruction& one) {
      return one.opcode >= Opcode::recall && one.opcode <= Opcode::bail;
    };
    if (std::none_of(body_.begin() + static_cast<std::ptrdiff_t>(start), body_.end(), can_bail)) {
      return result({.opcode = Opcode::select, .a = condition, .b = first, .c = second});
    }
    body_.resize(start);
    code_.may_interpret = may_interpret;
    for (; history_.size() > known; history_.pop_back()) available_.erase(history_.back());
  }
  return branch(condition, then, otherwise);
}

Operand BodyBuilder::branch(Operand condition, const std::function<Operand()>& then,
                            const std::function<Operand()>& otherwise) {
  const Operand target{true, registers_++};
  const std::uint32_t other_arm = marks_++;
  const std::uint32_t end = marks_++;
  const auto arm = [&](const std::function<Operand()>& make) {
    const std::size_t known = history_.size();
    const Operand value = make();
    append({.opcode = Opcode::move, .target = target, .a = value});
    for (; history_.size() > known; history_.pop_back()) available_.erase(history_.back());
  };
  append({.opcode = Opcode::jump_if_zero, .a = condition, .index = other_arm});
  arm(then);
  append({.opcode = Opcode::jump, .index = end});
  append({.opcode = Opcode::mark, .index = other_arm});
  arm(otherwise);
  append({.opcode = Opcode::mark, .index = end});
  return target;
}

Operand BodyBuilder::tabulated(Wanted wanted) {
  const Operand index = result({.opcode = Opcode::read_runs, .runs = layout_.runs(*circuit_[wanted.first].support)});
  return look_up(wanted, index, [&] {
    std::vector<ir::Value> entries;
    for (const auto& value : tabulator_.values(wanted.first)) {
      code_.may_interpret |= value == bailed;
      entries.push_back(value ? encoded(*value, wanted.second) : 0);
    }
    return entries;
  });
}

Operand BodyBuilder::by_range(Wanted wanted, NodeId key, const std::function<ir::Value(ir::Value)>& entry) {
  const ir::Interval range = circuit_[key].range;
  // Such a table has another index than one over the node's fields, so it goes by another name.
  return look_up({~wanted.first, wanted.second}, offset(value_of(key), -range.low), [&] {
    std::vector<ir::Value> entries;
    entries.reserve(static_cast<std::size_t>(range.high - range.low) + 1);
    for (ir::Value value = range.low; value <= range.high; ++value) entries.push_back(entry(value));
    return entries;
  });
}

Operand BodyBuilder::look_up(Wanted wanted, Operand index, const std::function<std::vector<ir::Value>()>& fill) {
  auto& [table, can_bail] = tables_[wanted];
  if (table == nullptr) {
    const std::vector<ir::Value>& entries = code_.tables.emplace_back(fill());
    table = entries.data();
    can_bail = std::find(entries.begin(), entries.end(), bailed) != entries.end();
  }
  const Operand entry = result({.opcode = Opcode::table, .a = index, .table = table});
  if (can_bail) append({.opcode = Opcode::bail_if_missing, .a = entry});
  return entry;
}

Operand BodyBuilder::recall(Site site) {
  code_.may_interpret |= site.kind == Site::Kind::label || circuit_[site.node].may_bail;
  const auto [place, added] = sites_.try_emplace({site.kind, site.node, site.field, site.kernel},
                                                 static_cast<std::uint32_t>(code_.sites.size()));
  if (added) code_.sites.push_back(std::move(site));
  const Operand value = result({.opcode = Opcode::recall, .index = place->second});
  append({.opcode = Opcode::bail_if_missing, .a = value});
  return value;
}

}  // namespace railcheck::eval
