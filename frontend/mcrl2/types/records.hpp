#pragma once

#include "frontend/ir/expr.hpp"

/// Expressions that make and take apart the values of structures.
namespace railcheck::mcrl2 {

inline ir::Expr record_of(ir::Sort sort, std::uint32_t constructor, std::vector<ir::Expr> fields,
                          const source::Span& span = {}) {
  if (fields.empty()) return ir::constant(constructor, sort);
  return ir::make(
      {.op = ir::Op::construct, .sort = sort, .operands = std::move(fields), .index = constructor, .span = span});
}

inline ir::Expr made_by(const ir::Expr& record, std::uint32_t constructor) {
  return ir::make({.op = ir::Op::is_constructor, .sort = ir::bool_sort(), .operands = {record}, .index = constructor});
}

inline ir::Expr field_of(const ir::Expr& record, std::uint32_t constructor, std::size_t field, ir::Sort sort,
                         const source::Span& span = {}) {
  return ir::make({.op = ir::Op::field,
                   .sort = sort,
                   .operands = {record},
                   .value = static_cast<ir::Value>(field),
                   .index = constructor,
                   .span = span});
}

}  // namespace railcheck::mcrl2
