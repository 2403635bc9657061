#pragma once

#include "checker/search/exploration.hpp"

namespace railcheck::search {

/// Whether partial-order reduction pays cannot be told beforehand, so the reduced search runs beside the full one on a
/// twentieth of its work, and the first to end gives the outcome. Once the reduced one is far ahead, it goes on alone.
/// Work is counted, not timed, so the same one wins on every run. Throws Outgrown.
Outcome race_with_reduction(Setting& setting, const eval::Program& program);

}  // namespace railcheck::search
