#include "frontend/ir/print.hpp"

#include <algorithm>
#include <map>

#include "frontend/ir/expr.hpp"
#include "frontend/ir/number.hpp"

namespace railcheck::ir {
namespace {

template <typename Print>
std::string joined(std::size_t count, const Print& print) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += (i == 0 ? "" : ", ") + print(i);
  return text;
}

std::string elements_text(std::span<const Value> elements, Sort sort) {
  return joined(elements.size(), [&](std::size_t i) { return to_string(elements[i], sort); });
}

std::string record_text(Value value, Sort sort) {
  const Constructor& constructor = sort->constructors[constructor_of(value)];
  if (!is_boxed(value)) return constructor.name;
  const auto field = [&](std::size_t i) { return to_string(box_of(value).items()[i], constructor.fields[i].sort); };
  return constructor.name + "(" + joined(constructor.fields.size(), field) + ")";
}

std::string constant_function_text(Value result, Sort sort) {
  const auto parameter = [&](std::size_t i) {
    return (i == 0 ? "x" : "x" + std::to_string(i)) + ": " + sort->domain[i]->name;
  };
  return "(lambda " + joined(sort->domain.size(), parameter) + ". " + to_string(result, sort->element) + ")";
}

std::string update_text(std::span<const Value> arguments, Value result, Sort sort) {
  return "[" + joined(arguments.size(), [&](std::size_t i) { return to_string(arguments[i], sort->domain[i]); }) +
         " -> " + to_string(result, sort->element) + "]";
}

/// The commonest result, then the exceptions.
std::string table_text(std::span<const Value> results, Sort sort) {
  std::map<Value, std::size_t, ValueOrder> counts;
  for (const Value result : results) ++counts[result];
  const auto is_rarer = [](const auto& left, const auto& right) { return left.second < right.second; };
  const Value usual = std::max_element(counts.begin(), counts.end(), is_rarer)->first;
  std::string text = constant_function_text(usual, sort);
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (results[i] != usual) text += update_text(table_arguments(sort, i), results[i], sort);
  }
  return text;
}

std::string combination_text(const Box& box, Sort sort) {
  const auto op = static_cast<Op>(box.tag);
  const std::string left = to_string(box.items()[0], sort);
  if (op == Op::set_to_bag || op == Op::bag_to_set)
    return (op == Op::set_to_bag ? "Set2Bag(" : "Bag2Set(") + left + ")";
  const char* symbol = op == Op::join ? " + " : (op == Op::intersect ? " * " : " - ");
  return "(" + left + symbol + to_string(box.items()[1], sort) + ")";
}

std::string box_text(const Box& box, Sort sort) {
  const auto items = box.items();
  switch (box.kind) {
    case BoxKind::set:
    case BoxKind::coset:
      return (box.kind == BoxKind::coset ? "!{" : "{") + elements_text(items, sort->element) + "}";
    case BoxKind::bag: {
      const auto entry = [&](std::size_t i) {
        return to_string(items[2 * i], sort->element) + ": " + number::to_string(items[2 * i + 1]);
      };
      return items.empty() ? "{:}" : "{" + joined(items.size() / 2, entry) + "}";
    }
    case BoxKind::table:
      return table_text(items, sort);
    case BoxKind::constant_function:
      return constant_function_text(items[0], sort);
    case BoxKind::updated_function: {
      std::string text = to_string(items[0], sort);
      for (std::size_t i = 1; i < items.size(); i += 2) text += update_text(items.subspan(i, 1), items[i + 1], sort);
      return text;
    }
    case BoxKind::combination:
      return combination_text(box, sort);
    default: {
      const source::Span& span = reinterpret_cast<const ExprNode*>(items[0])->span;
      return "(" + (span ? std::string(span.text()) : sort->name) + ")";
    }
  }
}

}  // namespace

std::string to_string(Value value, Sort sort) {
  if (is_undefined(value)) return describe_undefined(value).text;
  if (is_number_sort(sort)) return number::to_string(value);
  switch (sort->kind) {
    case SortKind::boolean:
      return value != 0 ? "true" : "false";
    case SortKind::structure:
      return record_text(value, sort);
    case SortKind::list:
      return "[" + elements_text(list_elements(value), sort->element) + "]";
    default:
      return box_text(box_of(value), sort);
  }
}

}  // namespace railcheck::ir
