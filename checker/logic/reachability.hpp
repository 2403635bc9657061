#pragma once

#include <memory>

#include "checker/logic/decider.hpp"

/// The properties that one reachable state violates. The arguments must outlive the Deciders.
namespace railcheck::logic {

std::unique_ptr<Decider> deadlock_decider();
/// Its passes stand only after `confirm_safety_passes`.
std::unique_ptr<Decider> fault_decider(const ir::System& system, ir::FaultId fault);

std::unique_ptr<Decider> invariant_decider(const ir::System& system, const ir::Invariant& invariant);

}  // namespace railcheck::logic
