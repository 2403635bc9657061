#include "checker/eval/fields.hpp"

#include <algorithm>

namespace railcheck::eval {
namespace {

constexpr std::size_t max_parts = 256;
constexpr std::size_t max_fields_of_slot = 2048;
constexpr std::size_t max_listed_sort = 64;
constexpr std::size_t max_shape_depth = 8;

Field scalar_field(ir::SlotId slot, ir::Sort sort) {
  Field field{.slot = slot, .sort = sort, .may_narrow = sort != ir::bool_sort()};
  if (ir::is_enumeration(sort)) {
    field.kind = Field::Kind::range;
    field.range = {0, static_cast<ir::Value>(*ir::cardinality(sort)) - 1};
  } else if (ir::is_integer_sort(sort)) {
    field.kind = Field::Kind::number;
    field.range = {sort == ir::int_sort() ? -max_native_number : ir::default_value(sort), max_native_number};
  } else if (ir::cardinality(sort).value_or(SIZE_MAX) <= max_listed_sort) {
    field.kind = Field::Kind::listed;
    field.values = ir::values_of(sort);
  }
  return field;
}

/// The samples of each part, if all samples come apart alike.
std::optional<std::vector<std::vector<ir::Value>>> samples_of_parts(const std::vector<ir::Value>& samples,
                                                                    ir::Sort sort, Form form) {
  std::vector<std::vector<ir::Value>> columns;
  for (const ir::Value sample : samples) {
    const auto parts = take_apart(sample, sort, form);
    if (!parts || parts->empty() || parts->size() > max_parts) return std::nullopt;
    if (columns.empty()) columns.resize(parts->size());
    if (columns.size() != parts->size()) return std::nullopt;
    for (std::size_t i = 0; i < columns.size(); ++i) columns[i].push_back((*parts)[i]);
  }
  return columns;
}

Shape add_scalar(Field field, std::vector<Field>& fields) {
  const auto id = static_cast<FieldId>(fields.size());
  fields.push_back(std::move(field));
  return {Form::scalar, fields.back().sort, id, id + 1, {}};
}

Shape split_value(ir::SlotId slot, ir::Sort sort, const std::vector<ir::Value>& samples, std::size_t depth,
                  std::vector<Field>& fields) {
  const Form form = sort->kind == ir::SortKind::list ? Form::list : form_of(sort);
  const auto first = static_cast<FieldId>(fields.size());
  const auto columns =
      form == Form::scalar || depth == max_shape_depth ? std::nullopt : samples_of_parts(samples, sort, form);
  if (columns) {
    Shape shape{form, sort, first, 0, {}};
    for (std::size_t i = 0; i < columns->size() && fields.size() - first <= max_fields_of_slot; ++i) {
      shape.parts.push_back(split_value(slot, part_sort(sort, form, i), (*columns)[i], depth + 1, fields));
    }
    shape.end = static_cast<FieldId>(fields.size());
    if (shape.end - first <= max_fields_of_slot) return shape;
    fields.resize(first);
  }
  const Field field = scalar_field(slot, sort);
  const auto fits = [&](ir::Value sample) {
    return field.kind == Field::Kind::number ? field.range.contains(sample) : ir::is_exact(sample);
  };
  return add_scalar(std::all_of(samples.begin(), samples.end(), fits) ? field : Field{slot, sort}, fields);
}

}  // namespace

Form form_of(ir::Sort sort) {
  if (sort->constructors.size() == 1 && !sort->constructors[0].fields.empty()) return Form::record;
  if (ir::is_set_sort(sort) && ir::cardinality(sort->element).value_or(SIZE_MAX) <= max_parts) return Form::bits;
  if (sort->kind == ir::SortKind::function && ir::table_size(sort).value_or(SIZE_MAX) <= max_parts) return Form::array;
  return Form::scalar;
}

std::size_t part_count(ir::Sort sort) {
  if (ir::is_set_sort(sort)) return *ir::cardinality(sort->element);
  return sort->constructors.empty() ? *ir::table_size(sort) : sort->constructors[0].fields.size();
}

ir::Sort part_sort(ir::Sort sort, Form form, std::size_t index) {
  if (form == Form::record) return sort->constructors[0].fields[index].sort;
  return form == Form::bits ? ir::bool_sort() : sort->element;
}

std::optional<std::vector<ir::Value>> take_apart(ir::Value value, ir::Sort sort, Form form) {
  if (ir::is_undefined(value)) return std::nullopt;
  if (form == Form::list) return ir::list_elements(value);
  const auto items = ir::box_of(value).items();
  if (form != Form::bits) return std::vector(items.begin(), items.end());
  if (!ir::has_kind(value, ir::BoxKind::set) || !ir::is_exact(value)) return std::nullopt;
  std::vector<ir::Value> bits(part_count(sort));
  for (const ir::Value member : items) bits[ir::index_of(sort->element, member)] = 1;
  return bits;
}

ir::Value put_together(std::span<const ir::Value> parts, ir::Sort sort, Form form, std::uint32_t constructor) {
  if (form == Form::record) return ir::make_record(constructor, parts);
  if (form == Form::list) return ir::make_list(parts);
  if (form == Form::array) return ir::make_box(ir::BoxKind::table, 0, parts);
  std::vector<ir::Value> members;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i] != 0) members.push_back(ir::values_of(sort->element)[i]);
  }
  return ir::make_box(ir::BoxKind::set, 0, members);
}

Fields split_slots(const ir::System& system, const std::vector<std::vector<ir::Value>>& samples,
                   const std::set<ir::SlotId>& whole) {
  Fields fields;
  for (ir::SlotId id = 0; id < system.slots.size(); ++id) {
    const ir::Slot& slot = system.slots[id];
    if (whole.contains(id)) {
      fields.slots.push_back(add_scalar({id, slot.sort}, fields.all));
    } else if (slot.size) {
      fields.slots.push_back(
          add_scalar({id, slot.sort, Field::Kind::range, {0, ir::Value{*slot.size} - 1}}, fields.all));
    } else {
      fields.slots.push_back(split_value(id, slot.sort, samples[id], 0, fields.all));
    }
  }
  return fields;
}

std::vector<FieldId> fields_assigned(const ir::Rule& rule, const Fields& fields) {
  std::vector<FieldId> assigned;
  for (const ir::Assignment& assignment : rule.assignments) {
    const Shape& shape = fields.slots[assignment.slot];
    for (FieldId field = shape.first; field < shape.end; ++field) assigned.push_back(field);
  }
  return assigned;
}

bool scatter(const Shape& shape, ir::Value value, std::span<ir::Value> fields) {
  if (shape.form == Form::scalar) {
    fields[shape.first] = value;
    return true;
  }
  const auto parts = take_apart(value, shape.sort, shape.form);
  if (!parts || parts->size() != shape.parts.size()) return false;
  for (std::size_t i = 0; i < parts->size(); ++i) {
    if (!scatter(shape.parts[i], (*parts)[i], fields)) return false;
  }
  return true;
}

ir::Value gather(const Shape& shape, std::span<const ir::Value> fields) {
  if (shape.form == Form::scalar) return fields[shape.first];
  std::vector<ir::Value> parts;
  parts.reserve(shape.parts.size());
  for (const Shape& part : shape.parts) parts.push_back(gather(part, fields));
  return put_together(parts, shape.sort, shape.form);
}

}  // namespace railcheck::eval
