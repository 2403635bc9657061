#pragma once

#include "frontend/ir/system.hpp"

namespace railcheck::mcrl2 {

/// Gives each variable the value that an equation in the guard forces, and drops the variables that nothing reads and
/// the assignments that change nothing. False if the rule can never fire.
bool simplify_rule(ir::Rule& rule);

}  // namespace railcheck::mcrl2
