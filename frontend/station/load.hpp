#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "frontend/source/diagnostics.hpp"
#include "frontend/station/layout.hpp"

namespace railcheck::station {

/// Checking compares each route with each other.
inline constexpr std::size_t max_routes = 5'000;

/// Reads one RailJSON file, or CSV files that between them have a track table and a route table.
/// Nothing is returned if there were errors.
std::optional<Layout> load(const std::vector<source::FilePtr>& files, source::Diagnostics& diagnostics);

}  // namespace railcheck::station
