#pragma once

#include <vector>

#include "frontend/station/findings.hpp"
#include "frontend/station/translate.hpp"

namespace railcheck::station {

/// Replays a run that ends in a hazard on `whole`, the translation of the whole station, and gives the finding its
/// story and the rows to blame. Throws std::logic_error if the whole station has no such run.
void tell(const Interlocking& interlocking, const Translation& whole, const std::vector<Event>& run, Finding& finding);

}  // namespace railcheck::station
