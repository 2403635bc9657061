#pragma once

#include <vector>

#include "frontend/station/findings.hpp"
#include "frontend/station/interlocking.hpp"

namespace railcheck::station {

/// Where the route table disagrees with the track or with itself, route by route.
std::vector<Flaw> find_flaws(const Interlocking& interlocking);
std::vector<Flaw> find_flaws(const Interlocking& interlocking, RouteId route);

// The flaws that a hazard can be blamed on. Each is none if the row has no such flaw.
std::optional<Flaw> section_flaw(const Interlocking& interlocking, RouteId route, SectionId section);
std::optional<Flaw> point_flaw(const Interlocking& interlocking, RouteId route, const Passage& passage);
std::optional<Flaw> exit_flaw(const Interlocking& interlocking, RouteId route);

}  // namespace railcheck::station
