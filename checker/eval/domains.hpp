#pragma once

#include "checker/eval/kernels.hpp"

namespace railcheck::eval {

/// The fields with the smaller domains that the kernels confine them to, or nothing if none has one.
/// A field then takes fewer bits, and comparisons with the values that it never takes fold away.
std::optional<Fields> narrow_domains(const ir::System& system, const Kernels& kernels);

}  // namespace railcheck::eval
