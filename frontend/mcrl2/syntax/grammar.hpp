#pragma once

#include <vector>

#include "frontend/mcrl2/syntax/tree.hpp"

namespace railcheck::mcrl2::syntax {

/// The grammar's entry points. Each declaration includes its `;`.
enum class Phrase {
  sort,
  data,
  arguments,
  variables,
  sort_declaration,
  function_declaration,  ///< gives typed_names
  variable_declaration,
  equation,
  action_declaration,
  process_equation,
  initial_process,
};

/// Moves `input.begin` past the phrase, or throws source::InputError.
std::vector<Node> parse_phrase(Phrase phrase, source::Span& input);

}  // namespace railcheck::mcrl2::syntax
