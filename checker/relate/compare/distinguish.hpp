#pragma once

#include "checker/relate/compare/formula.hpp"

namespace railcheck::relate {

/// A formula that holds in the first state and not in the second, and that has the same value in equivalent states of
/// any system. `lts` must be a quotient by the equivalence. Nothing if the work would go past its limits.
std::optional<Formula> distinguish(const ir::Lts& lts, Equivalence equivalence, StateId holding, StateId failing);

}  // namespace railcheck::relate
