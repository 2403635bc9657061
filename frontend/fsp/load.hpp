#pragma once

#include <optional>

#include "frontend/ir/model.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::fsp {

/// Translates an FSP file's target, with its `progress` and `assert` declarations. Nothing is returned after an error.
/// Throws source::Stopped if a stop is requested.
std::optional<ir::Model> load(source::FilePtr file, const ir::LoadOptions& options, source::Diagnostics& diagnostics);

}  // namespace railcheck::fsp
