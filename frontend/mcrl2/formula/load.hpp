#pragma once

#include <vector>

#include "frontend/ir/model.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::mcrl2 {

class Declarations;

/// Reads each text as an .mcf file over an mCRL2 model's declarations. A formula with errors is left out.
void add_formulas(ir::Model& model, const Declarations& declarations, const std::vector<ir::RequirementText>& texts,
                  source::Diagnostics& diagnostics);

/// The same for a model whose actions are plain labels, as in FSP and .aut.
void add_formulas(ir::Model& model, const std::vector<ir::RequirementText>& texts, source::Diagnostics& diagnostics);

}  // namespace railcheck::mcrl2
