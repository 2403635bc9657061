#pragma once

#include <optional>

#include "frontend/ir/model.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::mcrl2 {

/// Reads an mCRL2 specification, and the formulas and invariants of `options`. Nothing is returned if there were
/// errors.
std::optional<ir::Model> load(source::FilePtr file, const ir::LoadOptions& options, source::Diagnostics& diagnostics);

}  // namespace railcheck::mcrl2
