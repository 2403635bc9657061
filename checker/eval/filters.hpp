#pragma once

#include "checker/eval/code.hpp"
#include "checker/eval/tabulator.hpp"

namespace railcheck::eval {

/// Replaces the guards of a group of kernels by a few look-ups without a branch: each maps some bits of the state to
/// the mask of the kernels that those bits allow. `residual` gets, for each kernel, the conditions still to be tested.
Group build_group(const Kernels& kernels, KernelId first, const Layout& layout, Tabulator& tabulator,
                  std::vector<std::vector<NodeId>>& residual);

}  // namespace railcheck::eval
