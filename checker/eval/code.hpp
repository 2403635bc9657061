#pragma once

#include <deque>

#include "checker/eval/kernels.hpp"
#include "checker/eval/layout.hpp"
#include "checker/eval/memo.hpp"

/// The successor function over packed states, as instructions. The bytecode interpreter runs them, or they are
/// translated one for one into machine code.
///
/// The function writes a record for each enabled kernel: the words of the successor, then a tag with the kernel in its
/// low half and the label in its high half.
namespace railcheck::eval {

inline constexpr unsigned tag_label_shift = 32;

enum class Opcode : std::uint8_t {
  move,        ///< target = a
  read_word,   ///< target = word `index` of the state
  read_runs,   ///< target = the state's `runs`, joined
  arithmetic,  ///< target = a `op` b
  bit_and,
  bit_or,
  bit_xor,
  shift_left,  ///< b is a constant
  equal,
  less,
  select,           ///< target = a ? b : c
  table,            ///< target = `table`[a]
  recall,           ///< target = the value of site `index`
  bail_if_missing,  ///< if a is `bailed`
  bail_if_above,    ///< if a, as an unsigned number, is above b
  bail,
  jump,          ///< to mark `index`, which comes later
  jump_if_zero,  ///< if a is 0
  mark,
  skip_if_zero,  ///< leaves the kernel if a is 0
  write,         ///< word `index` of the record = a
};

struct Operand {
  bool is_register = false;
  /// The register's number, or the constant.
  ir::Value value = 0;
};

struct Instruction {
  Opcode opcode = Opcode::move;
  /// A register. Those that give no result have none.
  Operand target, a, b, c;
  std::uint32_t index = 0;
  ir::Op op = ir::Op::add;
  const ir::Value* table = nullptr;
  std::vector<BitRun> runs;
};

/// Tells by one look-up which of a group's kernels some fields leave enabled.
struct Filter {
  std::vector<BitRun> index;
  std::vector<Word> masks;
  /// The index of the first mask. It is 0 unless a window of the group rules out the rest.
  Word first = 0;
};

/// Unless `place` holds a code from `low` to `high`, no kernel is enabled from this group up to `end_group`.
struct Window {
  BitRun place;
  Word low = 0;
  Word high = 0;
  std::size_t end_group = 0;
};

inline constexpr std::size_t group_size = 64;

/// Consecutive kernels, one for each bit of a mask.
struct Group {
  KernelId first = 0;
  Word members = 0;
  /// The outermost first.
  std::vector<Window> windows;
  std::vector<Filter> filters;
};

/// A value that the interpreter works out, and that is remembered by the state's bits that it depends on.
struct Site {
  enum class Kind : std::uint8_t {
    value,  ///< of `node`
    code,   ///< of `node`'s value in `field`
    label,  ///< of `kernel`
  };

  Kind kind = Kind::value;
  NodeId node = 0;
  FieldId field = 0;
  KernelId kernel = 0;
  std::vector<FieldId> support;

  /// If those bits are few, they index `table`. Its entries are xored with `Memo::absent`, so that they start as that.
  std::vector<BitRun> index;
  SharedWords table;
  /// Otherwise they are the key.
  WordMasks masks;
  std::unique_ptr<Memo> memo;
};

struct Code {
  std::vector<Group> groups;
  /// For each kernel, what runs when its filters pass. If that runs to its end, the record counts.
  std::vector<std::vector<Instruction>> bodies;
  std::vector<Site> sites;
  std::deque<std::vector<ir::Value>> tables;
  std::uint32_t register_count = 0;
  /// Whether a state may need the interpreter for another reason than a number that outgrows its field.
  bool may_interpret = false;
};

/// What running code needs from its thread.
struct Context {
  /// For each kernel, set when it gives a record.
  std::uint8_t* fired = nullptr;
  /// Gives `bailed` instead of throwing.
  ir::Value (*recall)(Context* context, const Word* state, std::uint32_t site) = nullptr;
  void* owner = nullptr;
};

}  // namespace railcheck::eval
