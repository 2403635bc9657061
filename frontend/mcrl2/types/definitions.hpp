#pragma once

#include "frontend/mcrl2/types/symbols.hpp"

namespace railcheck::mcrl2 {

/// Checks the equations, and gives a body to each function that has none yet. Returns the names of the function sorts
/// whose values some equation tries to take apart, which works only for a TermSort.
std::set<std::string> define_functions(Symbols& symbols, const syntax::Specification& specification,
                                       const std::map<std::string, std::string>& constants,
                                       source::Diagnostics& diagnostics);

}  // namespace railcheck::mcrl2
