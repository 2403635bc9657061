#pragma once

#include "frontend/mcrl2/process/component.hpp"

namespace railcheck::mcrl2 {

/// What an invariant can see of a component.
struct ObservedInstance {
  Instance instance;
  std::vector<WatchedParameter> parameters;
};

/// Fills `system` with the behaviour of `init`, and declares the action `Terminate`. Throws source::InputError.
std::vector<ObservedInstance> translate_processes(const ProcessSpecification& specification, Symbols& symbols,
                                                  ir::System& system, source::Diagnostics& diagnostics);

}  // namespace railcheck::mcrl2
