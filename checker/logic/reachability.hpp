#pragma once

#include <memory>

#include "checker/logic/decider.hpp"

/// The properties that one reachable state violates.
namespace railcheck::logic {

std::unique_ptr<Decider> deadlock_decider();
/// Its passes stand only after `confirm_safety_passes`.
std::unique_ptr<Decider> fault_decider(ir::FaultId fault);
/// The arguments must outlive the Decider.
std::unique_ptr<Decider> invariant_decider(const ir::System& system, const ir::Invariant& invariant);

}  // namespace railcheck::logic
