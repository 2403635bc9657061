#pragma once

#include <iosfwd>
#include <vector>

#include "frontend/ir/lts.hpp"

/// Transition systems for other tools. To keep its meaning, a quotient must be made with relate::Endings::apart.
namespace railcheck::report {

/// The Aldebaran format. A proper end gets a last step `Terminate`, and ERROR a last step `ERROR`, each to a state of
/// its own, unless the model has that step already.
void write_aut(std::ostream& out, const ir::Lts& lts, const std::vector<ir::ActionDeclaration>& actions);

/// For Graphviz.
void write_dot(std::ostream& out, const ir::Lts& lts, const std::vector<ir::ActionDeclaration>& actions);

}  // namespace railcheck::report
