#pragma once

#include <vector>

#include "checker/logic/check.hpp"

namespace railcheck::logic {

struct SafetyResult {
  ir::FaultId fault = 0;
  Result* result = nullptr;
};

/// ERROR has no successors, so a run that violates one property process never shows whether it goes on to violate
/// another. This checks each pass again with the violated observers disarmed, and marks the vacuous ones.
void confirm_safety_passes(const ir::Model& model, const search::Options& options, const search::Outcome& outcome,
                           const std::vector<SafetyResult>& results, Findings& findings);

}  // namespace railcheck::logic
