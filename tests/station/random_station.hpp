#pragma once

#include <cstdint>

#include "frontend/station/layout.hpp"

namespace railcheck::station::test {

/// Two short parallel tracks with crossovers, crossings and slips, and a few routes, most with mistakes in them.
Layout random_station(std::uint32_t seed);

}  // namespace railcheck::station::test
