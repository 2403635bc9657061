#pragma once

#include <string>
#include <vector>

#include "frontend/station/verify.hpp"

namespace railcheck::station {

/// The station as an mCRL2 model that deadlocks just where there is a hazard.
std::string to_mcrl2(const Layout& layout, const Options& options);

struct NamedFormula {
  std::string name;
  std::string text;
};

/// For each property but the static one, the formula that gives its verdict on that model.
std::vector<NamedFormula> mcrl2_formulas();

}  // namespace railcheck::station
