#pragma once

#include <cstddef>
#include <string>

#include "frontend/station/layout.hpp"

namespace railcheck::station::test {

/// The violated properties, by a plain simulation that shares only `path_of` with the product. It has no reduction,
/// works out the locks from the table in each state, and has trains of up to `length` sections, which run wherever
/// the points lead.
std::string naively_violated(const Layout& layout, std::size_t trains, std::size_t length);

}  // namespace railcheck::station::test
