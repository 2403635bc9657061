#pragma once

#include <set>
#include <string>
#include <vector>

#include "frontend/ir/model.hpp"
#include "frontend/mcrl2/syntax/tree.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::mcrl2 {

struct WrittenInvariant {
  std::string name;
  syntax::Node condition;
};

/// The invariants of one file, or one given by itself, with the declarations that only they see.
struct InvariantGroup {
  syntax::Specification declarations;
  std::vector<WrittenInvariant> invariants;
};

std::vector<InvariantGroup> read_invariants(const ir::LoadOptions& options, source::Diagnostics& diagnostics);

/// Every free name in the invariants, and so every parameter that they may read.
std::set<std::string> names_used(const std::vector<InvariantGroup>& groups);

}  // namespace railcheck::mcrl2
