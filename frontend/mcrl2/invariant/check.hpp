#pragma once

#include "frontend/mcrl2/invariant/read.hpp"
#include "frontend/mcrl2/process/translate.hpp"

namespace railcheck::mcrl2 {

/// Turns each invariant into a condition over slots. docs/mcrl2.md says how it names parameters and what they mean.
std::vector<ir::Invariant> check_invariants(const std::vector<InvariantGroup>& groups, const Declarations& declarations,
                                            const std::vector<ObservedInstance>& instances,
                                            source::Diagnostics& diagnostics);

}  // namespace railcheck::mcrl2
