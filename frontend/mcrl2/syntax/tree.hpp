#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "frontend/source/file.hpp"

namespace railcheck::mcrl2::syntax {

/// The comments give each kind's `text` and children.
enum class Kind : std::uint8_t {
  name,   ///< text. A sort, variable, function, action or process; also `true`, `false`, `Bool`, `tau`, `delta`...
  group,  ///< a list of nodes inside another

  // Sorts
  container_sort,  ///< text: `List`, `Set`...; the element sort
  structure_sort,  ///< constructors
  constructor,     ///< name, a group of fields, then the recogniser's name if there is one
  field,           ///< the projection's name if there is one, then the sort
  function_sort,   ///< domain, result
  product_sort,    ///< two or more sorts

  // Data
  number,         ///< text
  list,           ///< elements
  set,            ///< members
  bag,            ///< member, count, member, count...
  comprehension,  ///< a typed_names of one name, the body
  binder,         ///< text: `forall`, `exists`, `lambda`, `sum` or `dist`; typed_names..., the body last
  prefix,         ///< text: the operator; the operand
  infix,          ///< text: the operator; two operands, or more for `&&`, `||` and the associative process operators
  application,    ///< the function, action or process, then its arguments
  update,         ///< function, argument, result
  where,          ///< the body, then assignments
  assignment,     ///< name, value

  // Processes also use name, binder, infix and application.
  condition,        ///< the condition, the process if it holds, then the process if not if there is one
  assigning_call,   ///< the process's name, then assignments
  action_operator,  ///< text: `allow`, `comm`...; a group of entries, the process. An entry is a group of names, in
                    ///< which the last is the result for `comm` and `rename`

  // Declarations
  typed_names,        ///< names, then their sort
  sort_names,         ///< names
  sort_alias,         ///< name, sort
  constructor_names,  ///< names, then their sort
  map_names,          ///< names, then their sort
  global_variables,   ///< typed_names
  equation_section,   ///< a group of typed_names, then equations
  equation,           ///< the condition if there is one, the left side, the right side
  action_names,       ///< a group of names, then the sort or product_sort if there is one
  process_equation,   ///< name, a group of typed_names, the body
  initial_process,    ///< the process
};

/// How deep brackets, and the tree, may nest.
inline constexpr std::uint32_t max_nesting = 4'000;

struct Node {
  Kind kind = Kind::name;
  /// The longest way down to a leaf.
  std::uint32_t height = 0;
  std::string text;
  std::vector<Node> children;
  source::Span span;

  const Node& operator[](std::size_t child) const { return children[child]; }
  bool is(Kind wanted, std::string_view spelling) const { return kind == wanted && text == spelling; }
};

/// Throws source::InputError past `max_nesting`.
Node make_node(Kind kind, std::string text, std::vector<Node> children, source::Span span);

/// Declarations in the order of the text.
using Specification = std::vector<Node>;

}  // namespace railcheck::mcrl2::syntax
