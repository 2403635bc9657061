#pragma once

#include "frontend/mcrl2/syntax/tree.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::mcrl2::syntax {

/// A binder reaches as far right as it can, but mCRL2 ends one that is the operand of a tighter operator at the next
/// looser one. Warns where both readings make sense, in a declaration or a formula.
void warn_of_unclear_scopes(const Node& root, source::Diagnostics& diagnostics);

}  // namespace railcheck::mcrl2::syntax
