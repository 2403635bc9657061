#pragma once

#include <optional>

#include "frontend/ir/model.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::aut {

/// Reads a transition system in the Aldebaran format. Nothing is returned if there were errors.
std::optional<ir::Model> load(source::FilePtr file, const ir::LoadOptions& options, source::Diagnostics& diagnostics);

}  // namespace railcheck::aut
