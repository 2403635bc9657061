#pragma once

#include "checker/search/exploration.hpp"

namespace railcheck::search {

/// A depth-first search on one thread, in the order of the rules or in a random one. It meets deep faults long before
/// a breadth-first search would, with traces that need not be shortest. It builds no graph. Throws Outgrown.
Outcome search_depth_first(Setting& setting, const eval::Program& program);

}  // namespace railcheck::search
