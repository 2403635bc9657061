#pragma once

#include <memory>

#include "checker/logic/decider.hpp"

namespace railcheck::logic::mu {

/// The fastest way that a formula may be decided in. Each gives the same verdict, which tests check.
enum class Method { monitor, sweeps, game };

/// The arguments must outlive the Decider.
std::unique_ptr<Decider> formula_decider(const ir::System& system, const ir::Formula& formula, bool witness,
                                         source::Diagnostics& diagnostics, Method fastest = Method::monitor);

}  // namespace railcheck::logic::mu
