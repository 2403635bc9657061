#pragma once

#include <string>
#include <unordered_map>

#include "frontend/fsp/network.hpp"

namespace railcheck::fsp {

/// A System in the making, whose actions can be found by name.
struct Lowered {
  ir::System system;
  std::unordered_map<std::string, ir::ActionId> action_ids;
  /// The first actions are the alphabet.
  std::size_t alphabet_size = 0;

  /// Finds an action, or adds it with the reason why it cannot happen.
  ir::ActionId action(const std::string& label, const source::Span& span, const std::string& impossible_because);
};

/// Gives each leaf a slot and each synchronisation its rules. `group` has all the leaves of `network`.
Lowered lower(const Group& group, Network& network, const Node& where);

/// Adds the components, locations and summands, which only explanations need.
void describe(Network& network, ir::System& system);

}  // namespace railcheck::fsp
