#pragma once

#include <set>
#include <span>
#include <vector>

#include "frontend/ir/interval.hpp"
#include "frontend/ir/system.hpp"

/// Splits slots into scalar fields: a record into its fields, a set over a small sort into bits, a function over a
/// small sort into its results, and a list that keeps its length into its elements.
namespace railcheck::eval {

using FieldId = std::uint32_t;

/// Compiled code handles numbers of up to this size. Larger ones are left to the interpreter.
inline constexpr ir::Value max_native_number = ir::Value{1} << 30U;

struct Field {
  enum class Kind : std::uint8_t {
    range,       ///< a small integer that stays within `range`
    listed,      ///< one of `values`
    number,      ///< an integer whose range shows only as the search goes on
    dictionary,  ///< anything; its values are numbered as they turn up
  };

  ir::SlotId slot = 0;
  ir::Sort sort = nullptr;
  Kind kind = Kind::dictionary;
  ir::Interval range;
  std::vector<ir::Value> values;
  /// Whether an analysis of the rules may find it a smaller domain.
  bool may_narrow = false;

  bool is_open() const { return kind == Kind::number || kind == Kind::dictionary; }
};

enum class Form : std::uint8_t { scalar, record, bits, array, list };

/// How values of a sort come apart. A list has no form by its sort alone.
Form form_of(ir::Sort sort);
/// Of a record, bits or an array.
std::size_t part_count(ir::Sort sort);
ir::Sort part_sort(ir::Sort sort, Form form, std::size_t index);
/// Nothing for a value that does not have the form, such as an undefined one.
std::optional<std::vector<ir::Value>> take_apart(ir::Value value, ir::Sort sort, Form form);
ir::Value put_together(std::span<const ir::Value> parts, ir::Sort sort, Form form, std::uint32_t constructor = 0);

struct Shape {
  Form form = Form::scalar;
  ir::Sort sort = nullptr;
  /// Its fields are those from `first` up to `end`.
  FieldId first = 0;
  FieldId end = 0;
  std::vector<Shape> parts;
};

struct Fields {
  std::vector<Shape> slots;
  std::vector<Field> all;
};

/// `samples` holds values that each slot was seen to take. The slots in `whole` become one dictionary field each.
Fields split_slots(const ir::System& system, const std::vector<std::vector<ir::Value>>& samples,
                   const std::set<ir::SlotId>& whole);

/// All the fields of the slots that the rule assigns to.
std::vector<FieldId> fields_assigned(const ir::Rule& rule, const Fields& fields);

/// Writes the value's fields to their places in `fields`. False if it does not have the shape.
bool scatter(const Shape& shape, ir::Value value, std::span<ir::Value> fields);
ir::Value gather(const Shape& shape, std::span<const ir::Value> fields);

}  // namespace railcheck::eval
