#pragma once

#include "checker/eval/code.hpp"
#include "checker/eval/tabulator.hpp"

/// A component with very many locations has very many kernels, and those of one group start close together. Windows
/// let a state pass over all but a few groups, and keep each group's filter as small as the stretch that it covers.
namespace railcheck::eval {

/// If all the group's kernels ask where one large component is, gives the group a window and a filter for that, and
/// gives the support that is just the component's field. Null otherwise.
Support add_window(Group& group, std::span<const Kernel> members, const Circuit& circuit, const Layout& layout,
                   const Tabulator& tabulator);

/// Adds windows over runs of groups, and over runs of those.
void nest_windows(std::vector<Group>& groups);

}  // namespace railcheck::eval
