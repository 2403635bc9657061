#include "checker/eval/native.hpp"

#if defined(__x86_64__) && !defined(_WIN32)

#include <asmjit/x86.h>

#include <algorithm>
#include <array>
#include <cstddef>

namespace railcheck::eval {
namespace {

namespace x86 = asmjit::x86;

// rax, rcx and rdx are scratch.
constexpr x86::Gp context_register = x86::rbx;
constexpr x86::Gp state_register = x86::rbp;
constexpr x86::Gp out_register = x86::r12;
constexpr x86::Gp enabled_register = x86::r13;
constexpr x86::Gp fired_register = x86::r14;
constexpr std::array<x86::Gp, 5> saved_registers{x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14};
/// For the first registers of the code. The rest are on the stack.
constexpr std::array<x86::Gp, 6> value_registers{x86::rsi, x86::rdi, x86::r8, x86::r9, x86::r10, x86::r11};

bool fits_immediate(ir::Value value) { return value == static_cast<std::int32_t>(value); }

/// AMD's processors before family 25 have the instruction, but take hundreds of cycles over it.
bool has_quick_pext() {
  const asmjit::CpuInfo& cpu = asmjit::CpuInfo::host();
  return cpu.features().x86().hasBMI2() && (cpu.isVendor("INTEL") || cpu.familyId() >= 25);
}

/// Whether they lie in one word, in the order in which they are joined.
bool are_in_order(const std::vector<BitRun>& runs) {
  const auto out_of_order = [](BitRun left, BitRun right) {
    return left.word != right.word || left.shift > right.shift;
  };
  return std::adjacent_find(runs.begin(), runs.end(), out_of_order) == runs.end();
}

class FailureFlag : public asmjit::ErrorHandler {
 public:
  void handleError(asmjit::Error /*error*/, const char* /*message*/, asmjit::BaseEmitter* /*origin*/) override {
    failed = true;
  }

  bool failed = false;
};

class Translator {
 public:
  Translator(asmjit::CodeHolder& holder, const Code& code, std::size_t stride)
      : as_(&holder), code_(code), stride_(stride), bail_(as_.newLabel()), recall_(as_.newLabel()) {}

  void translate() {
    // After the return address and five pushes the stack is aligned to 16 bytes, and the frame keeps it so.
    const std::uint32_t frame = (code_.register_count + 1) / 2 * 16;
    for (const x86::Gp& saved : saved_registers) as_.push(saved);
    as_.sub(x86::rsp, frame);
    as_.mov(context_register, x86::rdi);
    as_.mov(state_register, x86::rsi);
    as_.mov(out_register, x86::rdx);
    as_.mov(fired_register, x86::qword_ptr(context_register, offsetof(Context, fired)));
    for (std::size_t i = 0; i <= code_.groups.size(); ++i) group_starts_.push_back(as_.newLabel());
    for (std::size_t i = 0; i < code_.groups.size(); ++i) {
      as_.bind(group_starts_[i]);
      translate_group(code_.groups[i]);
    }
    as_.bind(group_starts_.back());
    const asmjit::Label leave = as_.newLabel();
    as_.mov(x86::rax, out_register);
    as_.bind(leave);
    as_.add(x86::rsp, frame);
    for (auto saved = saved_registers.rbegin(); saved != saved_registers.rend(); ++saved) as_.pop(*saved);
    as_.ret();
    as_.bind(bail_);
    as_.xor_(x86::eax, x86::eax);
    as_.jmp(leave);
    emit_recall_stub();
    for (const auto& [label, targets] : jump_tables_) {
      as_.align(asmjit::AlignMode::kData, sizeof(Word));
      as_.bind(label);
      for (const asmjit::Label& target : targets) as_.embedLabel(target);
    }
  }

 private:
  /// Takes the site in edx, and keeps the value registers.
  void emit_recall_stub() {
    as_.bind(recall_);
    for (const x86::Gp& value : value_registers) as_.push(value);
    as_.push(x86::rax);
    as_.mov(x86::rdi, context_register);
    as_.mov(x86::rsi, state_register);
    as_.call(x86::qword_ptr(context_register, offsetof(Context, recall)));
    as_.pop(x86::rcx);
    for (auto value = value_registers.rbegin(); value != value_registers.rend(); ++value) as_.pop(*value);
    as_.ret();
  }

  void translate_group(const Group& group) {
    for (const Window& window : group.windows) {
      emit_read_runs({window.place});
      as_.sub(x86::eax, static_cast<std::int32_t>(window.low));
      as_.cmp(x86::eax, static_cast<std::int32_t>(window.high - window.low));
      as_.ja(group_starts_[window.end_group]);
    }
    as_.mov(enabled_register, group.members);
    for (const Filter& filter : group.filters) {
      emit_read_runs(filter.index);
      as_.mov(x86::rcx, reinterpret_cast<std::uintptr_t>(filter.masks.data()) - filter.first * sizeof(Word));
      as_.and_(enabled_register, x86::qword_ptr(x86::rcx, x86::rax, 3));
    }
    auto& [table, bodies] = jump_tables_.emplace_back(as_.newLabel(), std::vector<asmjit::Label>{});
    const asmjit::Label done = as_.newLabel();
    emit_dispatch(table, done);
    for (KernelId kernel = group.first; kernel < std::min(group.first + group_size, code_.bodies.size()); ++kernel) {
      as_.bind(bodies.emplace_back(as_.newLabel()));
      translate_body(kernel);
      // Each body has its own jump to the next, which is easier to predict than one that all share.
      emit_dispatch(table, done);
    }
    as_.bind(done);
  }

  void emit_dispatch(const asmjit::Label& table, const asmjit::Label& done) {
    as_.test(enabled_register, enabled_register);
    as_.jz(done);
    as_.tzcnt(x86::rax, enabled_register);  // Older processors read this as bsf, which gives the same here.
    as_.lea(x86::rcx, x86::ptr(enabled_register, -1));
    as_.and_(enabled_register, x86::rcx);
    as_.lea(x86::rcx, x86::ptr(table));
    as_.jmp(x86::qword_ptr(x86::rcx, x86::rax, 3));
  }

  void translate_body(KernelId kernel) {
    marks_.clear();
    skip_ = as_.newLabel();
    for (const Instruction& instruction : code_.bodies[kernel]) {
      if (instruction.target.is_register) {
        emit_result(instruction);
        as_.emit(x86::Inst::kIdMov, place_of(instruction.target), x86::rax);
      } else {
        emit_effect(instruction);
      }
    }
    as_.mov(x86::byte_ptr(fired_register, static_cast<std::int32_t>(kernel)), 1);
    as_.add(out_register, stride_ * sizeof(Word));
    as_.bind(skip_);
  }

  static asmjit::Operand place_of(const Operand& operand) {
    const auto index = static_cast<std::size_t>(operand.value);
    if (index < value_registers.size()) return value_registers[index];
    return word_at(x86::rsp, index);
  }

  static x86::Mem word_at(const x86::Gp& base, std::size_t index) {
    return x86::qword_ptr(base, static_cast<std::int32_t>(index * sizeof(Word)));
  }

  void load(const x86::Gp& target, const Operand& operand) {
    if (operand.is_register) {
      as_.emit(x86::Inst::kIdMov, target, place_of(operand));
    } else {
      as_.mov(target, operand.value);
    }
  }

  /// rax = rax `id` operand.
  void combine(asmjit::InstId id, const Operand& operand) {
    if (!operand.is_register && fits_immediate(operand.value)) {
      as_.emit(id, x86::rax, asmjit::Imm(operand.value));
    } else {
      load(x86::rcx, operand);
      as_.emit(id, x86::rax, x86::rcx);
    }
  }

  void emit_read_runs(const std::vector<BitRun>& runs) {
    if (runs.size() > 1 && has_pext_ && are_in_order(runs)) {
      Word mask = 0;
      for (const BitRun& run : runs) mask |= run.mask();
      as_.mov(x86::rcx, mask);
      as_.mov(x86::rax, word_at(state_register, runs.front().word));
      as_.pext(x86::rax, x86::rax, x86::rcx);
      return;
    }
    if (runs.empty()) as_.xor_(x86::eax, x86::eax);
    std::uint32_t position = 0;
    for (const BitRun& run : runs) {
      const x86::Gp piece = position == 0 ? x86::rax : x86::rcx;
      as_.mov(piece, word_at(state_register, run.word));
      if (run.shift > position) as_.shr(piece, run.shift - position);
      if (run.shift < position) as_.shl(piece, position - run.shift);
      as_.and_(piece.r32(), static_cast<std::int32_t>(BitRun{0, position, run.bits}.mask()));
      if (position > 0) as_.or_(x86::eax, x86::ecx);
      position += run.bits;
    }
  }

  void emit_arithmetic(ir::Op op, const Operand& right) {
    if (op == ir::Op::add || op == ir::Op::subtract) {
      combine(op == ir::Op::add ? x86::Inst::kIdAdd : x86::Inst::kIdSub, right);
      return;
    }
    load(x86::rcx, right);
    if (op == ir::Op::multiply) {
      as_.imul(x86::rax, x86::rcx);
    } else if (op == ir::Op::minimum || op == ir::Op::maximum) {
      as_.cmp(x86::rax, x86::rcx);
      as_.emit(op == ir::Op::minimum ? x86::Inst::kIdCmovg : x86::Inst::kIdCmovl, x86::rax, x86::rcx);
    } else {
      // The processor rounds towards zero. A negative remainder shows that it rounded up.
      as_.cqo();
      as_.idiv(x86::rcx);
      if (op == ir::Op::modulo) as_.mov(x86::rax, x86::rdx);
      as_.sar(x86::rdx, 63);
      if (op == ir::Op::modulo) as_.and_(x86::rdx, x86::rcx);
      as_.add(x86::rax, x86::rdx);
    }
  }

  void emit_recall(std::uint32_t index) {
    const Site& site = code_.sites[index];
    const asmjit::Label known = as_.newLabel();
    if (site.table.data() != nullptr) {
      emit_read_runs(site.index);
      as_.mov(x86::rcx, reinterpret_cast<std::uintptr_t>(site.table.data()));
      as_.mov(x86::rcx, x86::qword_ptr(x86::rcx, x86::rax, 3));
      as_.mov(x86::rax, Memo::absent);
      as_.xor_(x86::rax, x86::rcx);
      as_.test(x86::rcx, x86::rcx);
      as_.jnz(known);
    }
    as_.mov(x86::edx, index);
    as_.call(recall_);
    as_.bind(known);
  }

  /// Leaves the result in rax.
  void emit_result(const Instruction& instruction) {
    switch (instruction.opcode) {
      case Opcode::read_word:
        as_.mov(x86::rax, word_at(state_register, instruction.index));
        break;
      case Opcode::read_runs:
        emit_read_runs(instruction.runs);
        break;
      case Opcode::recall:
        emit_recall(instruction.index);
        break;
      default:
        load(x86::rax, instruction.a);
        emit_operation(instruction);
    }
  }

  void emit_operation(const Instruction& instruction) {
    switch (instruction.opcode) {
      case Opcode::arithmetic:
        emit_arithmetic(instruction.op, instruction.b);
        break;
      case Opcode::bit_and:
        combine(x86::Inst::kIdAnd, instruction.b);
        break;
      case Opcode::bit_or:
        combine(x86::Inst::kIdOr, instruction.b);
        break;
      case Opcode::bit_xor:
        combine(x86::Inst::kIdXor, instruction.b);
        break;
      case Opcode::shift_left:
        as_.shl(x86::rax, instruction.b.value);
        break;
      case Opcode::equal:
      case Opcode::less:
        combine(x86::Inst::kIdCmp, instruction.b);
        as_.emit(instruction.opcode == Opcode::equal ? x86::Inst::kIdSete : x86::Inst::kIdSetl, x86::al);
        as_.movzx(x86::eax, x86::al);
        break;
      case Opcode::select:
        as_.test(x86::rax, x86::rax);
        load(x86::rax, instruction.b);
        load(x86::rcx, instruction.c);
        as_.cmovz(x86::rax, x86::rcx);
        break;
      case Opcode::table:
        as_.mov(x86::rcx, reinterpret_cast<std::uintptr_t>(instruction.table));
        as_.mov(x86::rax, x86::qword_ptr(x86::rcx, x86::rax, 3));
        break;
      default:
        break;
    }
  }

  const asmjit::Label& mark(std::uint32_t index) {
    while (marks_.size() <= index) marks_.push_back(as_.newLabel());
    return marks_[index];
  }

  void emit_effect(const Instruction& instruction) {
    if (instruction.opcode == Opcode::mark) {
      as_.bind(mark(instruction.index));
    } else if (instruction.opcode == Opcode::jump || instruction.opcode == Opcode::bail) {
      as_.jmp(instruction.opcode == Opcode::jump ? mark(instruction.index) : bail_);
    } else {
      load(x86::rax, instruction.a);
      emit_use(instruction);
    }
  }

  void emit_use(const Instruction& instruction) {
    if (instruction.opcode == Opcode::write) {
      as_.mov(word_at(out_register, instruction.index), x86::rax);
    } else if (instruction.opcode == Opcode::bail_if_missing) {
      as_.cmp(x86::rax, 1);  // Only the least number overflows.
      as_.jo(bail_);
    } else if (instruction.opcode == Opcode::bail_if_above) {
      combine(x86::Inst::kIdCmp, instruction.b);
      as_.ja(bail_);
    } else {
      as_.test(x86::rax, x86::rax);
      as_.jz(instruction.opcode == Opcode::skip_if_zero ? skip_ : mark(instruction.index));
    }
  }

  x86::Assembler as_;
  const Code& code_;
  std::size_t stride_;
  bool has_pext_ = has_quick_pext();
  asmjit::Label bail_;
  asmjit::Label recall_;
  asmjit::Label skip_;
  std::vector<asmjit::Label> marks_;
  std::vector<asmjit::Label> group_starts_;
  std::vector<std::pair<asmjit::Label, std::vector<asmjit::Label>>> jump_tables_;
};

}  // namespace

NativeCode compile_native(const Code& code, std::size_t stride) {
  const auto runtime = std::make_shared<asmjit::JitRuntime>();
  FailureFlag failure;
  asmjit::CodeHolder holder;
  holder.init(runtime->environment());
  holder.setErrorHandler(&failure);
  Translator(holder, code, stride).translate();
  NativeFunction function = nullptr;
  if (failure.failed || runtime->add(&function, &holder) != asmjit::kErrorOk) return {};
  return {function, runtime};
}

}  // namespace railcheck::eval

#else

namespace railcheck::eval {

NativeCode compile_native(const Code& /*code*/, std::size_t /*stride*/) { return {}; }

}  // namespace railcheck::eval

#endif
