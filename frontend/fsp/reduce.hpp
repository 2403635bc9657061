#pragma once

#include "frontend/fsp/machine.hpp"
#include "frontend/ir/model.hpp"

/// What `minimal` and `deterministic` do to a machine.
namespace railcheck::fsp {

/// Gives `machine` the states and edges of `lts`, whose labels have one of `actions` or are tau.
void adopt_behaviour(Machine& machine, const ir::Lts& lts, const std::vector<ir::ActionDeclaration>& actions);

/// To the quotient by weak bisimilarity, in which a tau loop without an exit is a deadlock.
void minimise(Machine& machine, const ir::EngineServices& engine);

/// Leads each edge past the states that offer nothing but tau. It moves choices earlier, so it does not preserve weak
/// bisimilarity; LTSA does it before it minimises a composite.
void bypass_silent_states(Machine& machine, Budget& budget);

/// The subset construction, after removing tau.
void determinise(Machine& machine, const ir::EngineServices& engine, Budget& budget, source::Diagnostics& diagnostics);

}  // namespace railcheck::fsp
