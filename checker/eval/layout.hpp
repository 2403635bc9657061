#pragma once

#include <functional>
#include <memory>

#include "checker/eval/dictionary.hpp"
#include "checker/eval/fields.hpp"

namespace railcheck::eval {

using Word = std::uint64_t;

/// What has been seen of an open field: the range of a number, or 0 up to the size of a dictionary.
struct Extent {
  ir::Interval seen{0, 0};
  /// Bits to add for what is still to come.
  unsigned headroom = 0;
};

/// Thrown for a state that the layout cannot hold. The search then starts again with a roomier one.
struct Misfit {
  ir::SlotId slot = 0;
  /// The field that is too narrow, with the value. With none, the slot cannot be split as it is.
  std::optional<FieldId> field;
  ir::Value value = 0;
};

/// `bits` bits from `shift` on in a state's word `word`.
struct BitRun {
  std::uint32_t word = 0;
  std::uint32_t shift = 0;
  std::uint32_t bits = 0;

  bool operator==(const BitRun&) const = default;
  Word mask() const { return ((Word{1} << bits) - 1) << shift; }
  Word read(const Word* state) const { return (state[word] & mask()) >> shift; }
};

/// The runs joined into one number, the first in its lowest bits.
inline Word read_runs(const std::vector<BitRun>& runs, const Word* state) {
  Word joined = 0;
  std::uint32_t position = 0;
  for (const BitRun& run : runs) {
    joined |= run.read(state) << position;
    position += run.bits;
  }
  return joined;
}

/// Some words of a state, each with some of its bits.
using WordMasks = std::vector<std::pair<std::size_t, Word>>;

/// Where each field lies in a packed state, and how its values are coded. Thread-safe.
class Layout {
 public:
  /// `order` is asked for the fields' order if they take more than one word. Without it they keep their own.
  using Order = std::function<std::vector<FieldId>()>;
  Layout(Fields fields, const std::vector<Extent>& extents, bool has_error_state, const Order& order);

  const Fields& fields() const { return fields_; }
  std::size_t words() const { return words_; }
  const BitRun& place(FieldId field) const { return places_[field]; }
  /// The value of code 0, for a range or a number.
  ir::Value origin(FieldId field) const { return origins_[field]; }
  /// How many codes stand for a value now.
  std::uint64_t code_count(FieldId field) const;
  /// In word 0. ERROR is the state with only this bit. 0 if the system has no way into ERROR.
  Word error_bit() const { return error_bit_; }

  ir::Value decode(FieldId field, Word code) const;
  std::optional<Word> encode(FieldId field, ir::Value value) const;

  ir::State unpack(const Word* packed) const;
  /// These throw Misfit.
  void pack(const ir::State& state, Word* packed) const;
  void pack_slot(ir::SlotId slot, ir::Value value, Word* packed) const;

  /// The places of some fields, with neighbours joined.
  std::vector<BitRun> runs(const std::vector<FieldId>& fields) const;
  WordMasks masks(const std::vector<FieldId>& fields) const;
  std::uint32_t bit_count(const std::vector<FieldId>& fields) const;

 private:
  void choose_widths(const std::vector<Extent>& extents, std::uint32_t reserved_bits);
  void place_fields(std::uint32_t reserved_bits, const Order& order);

  Fields fields_;
  std::vector<BitRun> places_;
  std::vector<ir::Value> origins_;
  std::vector<std::unique_ptr<Dictionary>> dictionaries_;
  std::size_t words_ = 1;
  Word error_bit_ = 0;
};

}  // namespace railcheck::eval
