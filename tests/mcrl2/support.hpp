#pragma once

#include <set>
#include <string>

#include "frontend/ir/model.hpp"

namespace railcheck::mcrl2_test {

/// Throws the first error.
ir::Model model_of(const std::string& text, const ir::LoadOptions& options = {});
/// One "line: code: message" to a line.
std::string diagnostics_of(const std::string& text, const ir::LoadOptions& options = {});

/// The value of a data expression, as mCRL2 writes it.
std::string value_of(const std::string& expression, const std::string& declarations = "");

/// The runs that end or reach `depth` steps, with spaces between their labels.
std::set<std::string> runs_of(const ir::System& system, std::size_t depth);
/// The same in alphabetical order, with "; " between them.
std::string runs(const std::string& text, std::size_t depth = 8);

std::vector<ir::State> reachable_states(const ir::System& system);

}  // namespace railcheck::mcrl2_test
