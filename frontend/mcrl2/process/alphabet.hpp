#pragma once

#include "frontend/mcrl2/process/process.hpp"

namespace railcheck::mcrl2 {

/// Follows each action from the text out through the operators, whatever the conditions and data. Fills in each
/// operator's `operand_names` and each action's `impossible_because`, and warns of what an `allow` silently removes.
void trace_actions(const ProcessSpecification& specification, std::vector<ir::ActionDeclaration>& actions,
                   source::Diagnostics& diagnostics);

}  // namespace railcheck::mcrl2
