#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace railcheck::ir {

/// A value of any sort in one word. Booleans (0, 1), constructors without fields (their index), the empty list (0) and
/// integers below 2^62 in size stand for themselves. The rest are boxes, interned for the life of the process, so that
/// values with the same structure are the same word. A box's word differs from run to run: order values with `compare`.
using Value = std::int64_t;

inline constexpr Value small_limit = Value{1} << 62U;
inline constexpr Value empty_list = 0;

enum class BoxKind : std::uint8_t {
  big_integer,        ///< tag: 1 if negative; items: base-2^32 digits, least significant first
  fraction,           ///< items: numerator, denominator above 1, in lowest terms
  record,             ///< tag: constructor; items: fields
  list,               ///< tag: length; items: head, tail
  set,                ///< items: members in order
  coset,              ///< items: in order, all that is not a member
  bag,                ///< items: member, count, member, count...
  table,              ///< a function over a small domain; items: its results in the domain's order
  constant_function,  ///< items: the result
  updated_function,   ///< items: a base function, then argument, result, argument, result... where they differ from it
  closure,            ///< a function, set or bag given by an expression; items: its address, then captured values
  combination,        ///< a set or bag made of closures; tag: an Op; items: its operands
  undefined,          ///< a term that no equation reduces; tag: its number; one item if only derived from it
  unknown,            ///< a value that the solver has yet to choose; it counts as undefined
};

struct Box {
  BoxKind kind;
  std::uint32_t tag;
  std::uint32_t size;
  std::uint32_t hash;

  std::span<const Value> items() const { return {reinterpret_cast<const Value*>(this + 1), size}; }
};

/// What a box holds is marked in the low bits of its word, so that fast paths need not follow the pointer.
inline constexpr Value inexact_mark = 1;
inline constexpr Value partial_mark = 2;
inline constexpr Value undefined_mark = 4;

constexpr bool is_boxed(Value value) { return value >= small_limit; }
/// An undefined term such as `head([])`. It spreads through every operation that needs its value.
constexpr bool is_undefined(Value value) { return is_boxed(value) && (value & undefined_mark) != 0; }
/// Undefined, or with an undefined term somewhere inside.
constexpr bool is_partial(Value value) { return is_boxed(value) && (value & partial_mark) != 0; }
/// Whether a different word is certainly a different value: no undefined term or closure is inside.
constexpr bool is_exact(Value value) { return !is_boxed(value) || (value & inexact_mark) == 0; }

inline const Box& box_of(Value value) { return *reinterpret_cast<const Box*>((value - small_limit) & ~Value{7}); }
inline bool has_kind(Value value, BoxKind kind) { return is_boxed(value) && box_of(value).kind == kind; }

/// Interns a box. Thread-safe.
Value make_box(BoxKind kind, std::uint32_t tag, std::span<const Value> items);

Value make_record(std::uint32_t constructor, std::span<const Value> fields);
std::uint32_t constructor_of(Value record);

Value prepend(Value head, Value list);
Value make_list(std::span<const Value> elements, Value rest = empty_list);
std::vector<Value> list_elements(Value list);

/// Sorts the members and drops repeats.
Value make_set(std::vector<Value> members);

/// A total order on the values of one sort that depends only on their structure: negative, zero or positive.
int compare(Value left, Value right);
int compare(std::span<const Value> left, std::span<const Value> right);

struct ValueOrder {
  bool operator()(Value left, Value right) const { return compare(left, right) < 0; }
};

/// Hashes the words, so the result may differ from run to run.
std::uint64_t hash_values(std::span<const Value> values, std::uint64_t seed = 0);

struct ValuesHash {
  std::size_t operator()(const std::vector<Value>& values) const { return hash_values(values); }
};

}  // namespace railcheck::ir
