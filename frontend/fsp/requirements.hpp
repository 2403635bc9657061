#pragma once

#include "frontend/fsp/compiler.hpp"
#include "frontend/fsp/lower.hpp"

/// What a file asks of its target. Each declaration's mistake is reported, and the others are still read.
namespace railcheck::fsp {

/// The `progress` declarations. Actions that the target lacks are added to it as impossible.
std::vector<ir::Progress> read_progress(Compiler& compiler, Lowered& target);
ir::Progress default_progress(const Lowered& target, const Node& where);
/// Reports the mistakes of every fluent, also of those that no assert uses.
void check_fluents(Compiler& compiler);
std::vector<ir::Assertion> read_assertions(Compiler& compiler, Lowered& target);

/// Of the actions that a property has but no component.
void warn_of_unmatched_actions(const Group& group, Network& network, source::Diagnostics& diagnostics);

}  // namespace railcheck::fsp
