#include "frontend/ir/sort.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "frontend/ir/undefined.hpp"

namespace railcheck::ir {
namespace {

using Count = std::optional<std::uint64_t>;

constexpr std::uint64_t max_counted = std::uint64_t{1} << 62U;
constexpr std::uint64_t max_table_size = 4096;

Count count_product(Count left, Count right) {
  if (!left || !right || *left > max_counted / *right) return std::nullopt;
  return *left * *right;
}

Count count_power(Count base, Count exponent) {
  if (base == 1U) return 1;
  if (!exponent || *exponent > 62) return std::nullopt;
  Count result = 1;
  for (std::uint64_t i = 0; i < *exponent; ++i) result = count_product(result, base);
  return result;
}

/// `known` holds nothing for a sort that is still being counted, so a recursive one comes out infinite.
Count count_values(Sort sort, std::map<Sort, Count>& known) {
  if (const auto [place, added] = known.try_emplace(sort); !added) return place->second;
  Count count;
  if (sort->kind == SortKind::boolean) count = 2;
  if (is_set_sort(sort)) count = count_power(2, count_values(sort->element, known));
  if (sort->kind == SortKind::function) {
    Count arguments = 1;
    for (const Sort argument : sort->domain) arguments = count_product(arguments, count_values(argument, known));
    if (arguments && *arguments <= max_table_size) count = count_power(count_values(sort->element, known), arguments);
  }
  for (const Constructor& constructor : sort->constructors) {
    Count records = 1;
    for (const Field& field : constructor.fields) records = count_product(records, count_values(field.sort, known));
    if (!records || count.value_or(0) + *records > max_counted) return std::nullopt;
    count = count.value_or(0) + *records;
  }
  return known[sort] = count;
}

std::vector<Value> tuple_at(const std::vector<Sort>& sorts, std::size_t index) {
  std::vector<Value> tuple(sorts.size());
  for (std::size_t i = sorts.size(); i-- > 0;) {
    const std::vector<Value>& values = values_of(sorts[i]);
    tuple[i] = values[index % values.size()];
    index /= values.size();
  }
  return tuple;
}

std::vector<Value> list_values(Sort sort) {
  std::vector<Value> values;
  for (std::uint32_t constructor = 0; constructor < sort->constructors.size(); ++constructor) {
    std::vector<Sort> fields;
    std::size_t count = 1;
    for (const Field& field : sort->constructors[constructor].fields) {
      fields.push_back(field.sort);
      count *= *cardinality(field.sort);
    }
    for (std::size_t i = 0; i < count; ++i) values.push_back(make_record(constructor, tuple_at(fields, i)));
  }
  for (std::size_t index = values.size(); index < *cardinality(sort); ++index) {
    if (sort->kind == SortKind::boolean) {
      values.push_back(static_cast<Value>(index));
    } else if (sort->kind == SortKind::function) {
      values.push_back(make_box(BoxKind::table, 0, tuple_at(std::vector(*table_size(sort), sort->element), index)));
    } else {
      std::vector<Value> members;
      for (std::size_t bit = 0; index >> bit != 0; ++bit) {
        if ((index >> bit & 1U) != 0) members.push_back(values_of(sort->element)[bit]);
      }
      values.push_back(make_box(BoxKind::set, 0, members));
    }
  }
  std::sort(values.begin(), values.end(), ValueOrder{});
  return values;
}

std::optional<Value> some_value(Sort sort, std::set<Sort> enclosing) {
  if (!enclosing.insert(sort).second) return std::nullopt;
  if (is_set_sort(sort)) return make_set({});
  if (is_bag_sort(sort)) return make_box(BoxKind::bag, 0, {});
  if (sort->kind == SortKind::function) {
    const auto result = some_value(sort->element, enclosing);
    if (!result) return std::nullopt;
    const auto size = table_size(sort);
    return make_box(size ? BoxKind::table : BoxKind::constant_function, 0, std::vector(size.value_or(1), *result));
  }
  if (sort->kind != SortKind::structure) return sort == pos_sort() ? 1 : 0;
  for (std::uint32_t constructor = 0; constructor < sort->constructors.size(); ++constructor) {
    std::vector<Value> fields;
    for (const Field& field : sort->constructors[constructor].fields) {
      if (const auto value = some_value(field.sort, enclosing)) fields.push_back(*value);
    }
    if (fields.size() == sort->constructors[constructor].fields.size()) return make_record(constructor, fields);
  }
  return std::nullopt;
}

template <SortKind kind>
Sort basic_sort(const char* name) {
  static const SortInfo sort{kind, name};
  return &sort;
}

}  // namespace

Sort bool_sort() { return basic_sort<SortKind::boolean>("Bool"); }
Sort pos_sort() { return basic_sort<SortKind::positive>("Pos"); }
Sort nat_sort() { return basic_sort<SortKind::natural>("Nat"); }
Sort int_sort() { return basic_sort<SortKind::integer>("Int"); }
Sort real_sort() { return basic_sort<SortKind::real>("Real"); }

bool is_integer_sort(Sort sort) { return sort->kind >= SortKind::positive && sort->kind <= SortKind::integer; }
bool is_number_sort(Sort sort) { return is_integer_sort(sort) || sort->kind == SortKind::real; }
bool is_set_sort(Sort sort) { return sort->kind == SortKind::set || sort->kind == SortKind::finite_set; }
bool is_bag_sort(Sort sort) { return sort->kind == SortKind::bag || sort->kind == SortKind::finite_bag; }

bool is_enumeration(Sort sort) {
  const auto is_plain = [](const Constructor& constructor) { return constructor.fields.empty(); };
  return sort->kind == SortKind::boolean ||
         (!sort->constructors.empty() && std::all_of(sort->constructors.begin(), sort->constructors.end(), is_plain));
}

std::optional<std::uint64_t> cardinality(Sort sort) {
  std::call_once(sort->counted, [&] {
    std::map<Sort, Count> known;
    sort->cardinality = count_values(sort, known);
  });
  return sort->cardinality;
}

bool is_listable(Sort sort) { return cardinality(sort).value_or(max_counted) <= max_listed_values; }

const std::vector<Value>& values_of(Sort sort) {
  std::call_once(sort->listed, [&] { sort->values = list_values(sort); });
  return sort->values;
}

std::size_t index_of(Sort sort, Value value) {
  const std::vector<Value>& values = values_of(sort);
  if (const auto guess = static_cast<std::size_t>(value); guess < values.size() && values[guess] == value) return guess;
  return static_cast<std::size_t>(std::lower_bound(values.begin(), values.end(), value, ValueOrder{}) - values.begin());
}

std::optional<std::size_t> table_size(Sort function) {
  Count size = 1;
  for (const Sort argument : function->domain) size = count_product(size, cardinality(argument));
  return size && *size <= max_table_size ? size : std::nullopt;
}

std::size_t table_index(Sort function, std::span<const Value> arguments) {
  std::size_t index = 0;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    index = index * values_of(function->domain[i]).size() + index_of(function->domain[i], arguments[i]);
  }
  return index;
}

std::vector<Value> table_arguments(Sort function, std::size_t index) { return tuple_at(function->domain, index); }

Value default_value(Sort sort) {
  const auto value = some_value(sort, {});
  return value ? *value : undefined_term(ExprNode{}, "any_" + sort->name, {});
}

}  // namespace railcheck::ir
