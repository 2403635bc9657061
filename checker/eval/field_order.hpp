#pragma once

#include "checker/eval/kernels.hpp"

namespace railcheck::eval {

/// All fields, in an order that keeps together those that kernels use together. A wide state is cut into words in this
/// order, so that each word has few different values and a step changes few words. That is what compression lives on.
std::vector<FieldId> order_fields(const Kernels& kernels);

}  // namespace railcheck::eval
