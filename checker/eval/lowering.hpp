#pragma once

#include "checker/eval/code.hpp"
#include "checker/eval/label_table.hpp"

namespace railcheck::eval {

/// Without `with_labels`, the labels in the records mean nothing.
Code lower(const ir::System& system, const Kernels& kernels, const Layout& layout, LabelTable& labels,
           bool with_labels);

}  // namespace railcheck::eval
