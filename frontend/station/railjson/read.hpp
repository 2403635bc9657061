#pragma once

#include "frontend/source/diagnostics.hpp"
#include "frontend/station/layout.hpp"

namespace railcheck::station::railjson {

/// Reads an infrastructure in OSRD's RailJSON, version 3. After an error, `layout` is of no use.
void read(const source::FilePtr& file, Layout& layout, source::Diagnostics& diagnostics);

}  // namespace railcheck::station::railjson
