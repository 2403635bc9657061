#pragma once

#include <cstdint>
#include <vector>

#include "frontend/ir/system.hpp"

namespace railcheck::aut {

/// Spares the engine from trying every rule in every state. A second slot holds the state's menu, a small number for
/// the set of rules that it enables, and each guard first asks for that. `sources` has, for each rule, the distinct
/// states that enable it.
void add_menus(ir::System& system, const std::vector<std::vector<std::uint32_t>>& sources);

}  // namespace railcheck::aut
