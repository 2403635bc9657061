#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "frontend/ir/value.hpp"

namespace railcheck::ir {

struct SortInfo;
/// Owned by a Signature. Equal sorts are the same pointer.
using Sort = const SortInfo*;

enum class SortKind : std::uint8_t {
  boolean,
  positive,
  natural,
  integer,
  real,
  structure,
  list,
  set,
  finite_set,
  bag,
  finite_bag,
  function,
};

struct Field {
  std::string name;  ///< may be empty
  Sort sort = nullptr;
};

struct Constructor {
  std::string name;
  std::vector<Field> fields;
};

struct SortInfo {
  SortKind kind = SortKind::structure;
  std::string name;
  /// Of a structure. With none, nothing is known of its values and it cannot be enumerated.
  std::vector<Constructor> constructors;
  /// What a list, set or bag holds, or what a function returns.
  Sort element = nullptr;
  std::vector<Sort> domain;

  // Worked out on first use, so every structure must have its constructors by then.
  mutable std::once_flag counted, listed;
  mutable std::optional<std::uint64_t> cardinality;
  mutable std::vector<Value> values;
};

Sort bool_sort();
Sort pos_sort();
Sort nat_sort();
Sort int_sort();
Sort real_sort();

bool is_integer_sort(Sort sort);
bool is_number_sort(Sort sort);
bool is_set_sort(Sort sort);
bool is_bag_sort(Sort sort);
/// Bool, or a structure whose constructors have no fields: its values are 0, 1, 2...
bool is_enumeration(Sort sort);

/// How many values the sort has, or nothing if there are infinitely many or too many to count.
std::optional<std::uint64_t> cardinality(Sort sort);

/// The most values that a sort may have to be listed.
inline constexpr std::uint64_t max_listed_values = std::uint64_t{1} << 20U;
bool is_listable(Sort sort);
/// All values of a listable sort, in the order of `compare`.
const std::vector<Value>& values_of(Sort sort);
/// The place of an exact value in `values_of`.
std::size_t index_of(Sort sort, Value value);

/// The size of a function sort's domain if its values are tables, which is so when the domain is small.
std::optional<std::size_t> table_size(Sort function);
std::size_t table_index(Sort function, std::span<const Value> arguments);
std::vector<Value> table_arguments(Sort function, std::size_t index);

/// Some fixed value of the sort, for a variable whose value does not matter.
Value default_value(Sort sort);

}  // namespace railcheck::ir
