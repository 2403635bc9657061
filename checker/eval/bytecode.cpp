#include "checker/eval/bytecode.hpp"

#include <algorithm>
#include <bit>

#include "checker/eval/circuit_evaluator.hpp"

namespace railcheck::eval {
namespace {

enum class BodyEnd { record, skipped, bail };

ir::Value pure_result(const Instruction& instruction, ir::Value a, ir::Value b, ir::Value c, const Word* state) {
  switch (instruction.opcode) {
    case Opcode::read_word:
      return static_cast<ir::Value>(state[instruction.index]);
    case Opcode::read_runs:
      return static_cast<ir::Value>(read_runs(instruction.runs, state));
    case Opcode::arithmetic:
      return compute(instruction.op, a, b);
    case Opcode::bit_and:
      return a & b;
    case Opcode::bit_or:
      return a | b;
    case Opcode::bit_xor:
      return a ^ b;
    case Opcode::shift_left:
      return static_cast<ir::Value>(static_cast<Word>(a) << static_cast<Word>(b));
    case Opcode::equal:
      return a == b ? 1 : 0;
    case Opcode::less:
      return a < b ? 1 : 0;
    case Opcode::select:
      return a != 0 ? b : c;
    case Opcode::table:
      return instruction.table[a];
    default:
      return a;
  }
}

BodyEnd run_body(const std::vector<Instruction>& body, Context& context, const Word* state, Word* out,
                 ir::Value* registers) {
  const auto read = [&](const Operand& operand) {
    return operand.is_register ? registers[operand.value] : operand.value;
  };
  for (auto next = body.begin(); next != body.end(); ++next) {
    const Instruction& instruction = *next;
    const ir::Value a = read(instruction.a);
    switch (instruction.opcode) {
      case Opcode::recall:
        registers[instruction.target.value] = context.recall(&context, state, instruction.index);
        break;
      case Opcode::bail_if_missing:
        if (a == bailed) return BodyEnd::bail;
        break;
      case Opcode::bail_if_above:
        if (static_cast<Word>(a) > static_cast<Word>(instruction.b.value)) return BodyEnd::bail;
        break;
      case Opcode::bail:
        return BodyEnd::bail;
      case Opcode::jump:
      case Opcode::jump_if_zero:
        while (a == 0 && (next->opcode != Opcode::mark || next->index != instruction.index)) ++next;
        break;
      case Opcode::mark:
        break;
      case Opcode::skip_if_zero:
        if (a == 0) return BodyEnd::skipped;
        break;
      case Opcode::write:
        out[instruction.index] = static_cast<Word>(a);
        break;
      default:
        registers[instruction.target.value] =
            pure_result(instruction, a, read(instruction.b), read(instruction.c), state);
    }
  }
  return BodyEnd::record;
}

}  // namespace

Word* run_bytecode(const Code& code, std::size_t stride, Context& context, const Word* state, Word* out,
                   ir::Value* registers) {
  const auto is_shut = [&](const Window& one) { return one.place.read(state) - one.low > one.high - one.low; };
  for (std::size_t next = 0; next < code.groups.size();) {
    const Group& group = code.groups[next++];
    if (const auto shut = std::ranges::find_if(group.windows, is_shut); shut != group.windows.end()) {
      next = shut->end_group;
      continue;
    }
    Word enabled = group.members;
    for (const Filter& filter : group.filters) enabled &= filter.masks[read_runs(filter.index, state) - filter.first];
    for (; enabled != 0; enabled &= enabled - 1) {
      const KernelId kernel = group.first + static_cast<KernelId>(std::countr_zero(enabled));
      const BodyEnd end = run_body(code.bodies[kernel], context, state, out, registers);
      if (end == BodyEnd::bail) return nullptr;
      if (end == BodyEnd::skipped) continue;
      context.fired[kernel] = 1;
      out += stride;
    }
  }
  return out;
}

}  // namespace railcheck::eval
