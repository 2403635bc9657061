#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/diagnostics.hpp"

namespace railcheck::fsp {

/// The comments list a node's children. Those in brackets may be absent.
enum class Syntax : std::uint8_t {
  name,
  symbol,  ///< an operator or a modifier
  string,

  number,
  variable,
  constant,
  label_value,  ///< label
  set_size,     ///< label
  set_element,  ///< label, expression
  unary,        ///< symbol, operand
  chain,        ///< operand, symbol, operand..., from left to right

  label,  ///< its segments: the next seven kinds, and expressions
  word,
  set,  ///< labels
  set_name,
  difference,  ///< set, set
  range_name,
  interval,  ///< low, high
  binding,   ///< variable, then a set or a range

  conditional,  ///< expression, then, [else]
  choice,       ///< alternatives
  alternative,  ///< [guard], labels, local process
  guard,        ///< expression
  sequence,     ///< calls, reference
  reference,    ///< name, index expressions
  call,         ///< name, arguments
  local,        ///< name, [label], local process

  forall,    ///< label of ranges, then a composite body, a relabelling or a formula
  element,   ///< [share], [prefix], parallel or call, [relabelling]
  share,     ///< label
  prefix,    ///< label
  parallel,  ///< composite bodies

  parameters,     ///< name, default, name, default...
  extension,      ///< set
  relabelling,    ///< renamings and foralls
  renaming,       ///< new label, old label
  hiding,         ///< set
  interface,      ///< set
  high_priority,  ///< set
  low_priority,   ///< set

  exists,       ///< label of ranges, formula
  rigid,        ///< expression
  proposition,  ///< name, then a label of indices or arguments

  constant_definition,    ///< name, expression
  range_definition,       ///< name, low, high
  set_definition,         ///< name, set
  process_definition,     ///< symbols, name, [parameters], body, locals, suffixes
  composite_definition,   ///< symbols, name, [parameters], body, suffixes
  import_definition,      ///< name, string
  progress_definition,    ///< name, [prefix of ranges], [guard of a label], label
  fluent_definition,      ///< name, [prefix of ranges], label, label, [guard with the initial value]
  assert_definition,      ///< name, [parameters], body, [extension]
  constraint_definition,  ///< likewise
  menu_definition,        ///< name, and what has no effect on checking
  body,                   ///< the local process, composite body or formula of a definition
};

struct Node {
  Syntax kind = Syntax::name;
  source::Span span;
  /// Of a number.
  std::int32_t value = 0;
  std::vector<Node> children;

  std::string_view text() const { return span.text(); }
  const Node& operator[](std::size_t index) const { return children[index]; }

  /// The first child of a kind, or null.
  const Node* find(Syntax wanted) const {
    for (const Node& child : children) {
      if (child.kind == wanted) return &child;
    }
    return nullptr;
  }

  /// Of a definition, a call or a reference.
  const Node& name() const { return *find(Syntax::name); }
  const Node& body() const { return (*find(Syntax::body))[0]; }

  bool has_modifier(std::string_view modifier) const {
    for (const Node& child : children) {
      if (child.kind != Syntax::symbol) break;
      if (child.text() == modifier) return true;
    }
    return false;
  }
};

inline std::string quote(std::string_view text) { return "`" + std::string(text) + "`"; }

[[noreturn]] inline void fail(std::string code, const Node& where, std::string message) {
  throw source::InputError(std::move(code), where.span, std::move(message));
}

}  // namespace railcheck::fsp
