#pragma once

#include <vector>

#include "frontend/source/diagnostics.hpp"
#include "frontend/station/layout.hpp"

namespace railcheck::station::csv {

inline constexpr int format_version = 1;

/// After an error, `layout` is of no use.
void read(const std::vector<source::FilePtr>& files, Layout& layout, source::Diagnostics& diagnostics);

}  // namespace railcheck::station::csv
