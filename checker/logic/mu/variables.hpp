#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "frontend/ir/formula_tree.hpp"

namespace railcheck::logic::mu {

/// Ids of data variables, in rising order.
using VariableSet = std::vector<std::uint32_t>;

void add_all(VariableSet& set, const VariableSet& more);
void remove_all(VariableSet& set, std::span<const ir::Variable> variables);
bool contains(const VariableSet& set, std::uint32_t variable);
bool contains_any(const VariableSet& set, std::span<const ir::Variable> variables);

VariableSet free_variables(const ir::ActionFormula& formula);
VariableSet free_variables(const ir::RegularFormula& formula);

/// What the text of each state formula refers to, worked out once.
class References {
 public:
  struct Summary {
    VariableSet variables;
    /// It has no modality and no fixpoint.
    bool is_data = true;
    /// The lowest level of a fixpoint that it recurses to.
    std::uint32_t outermost_recursion = UINT32_MAX;
  };

  const Summary& of(const ir::StateFormula& formula);

 private:
  std::unordered_map<const ir::StateFormula*, Summary> known_;
};

}  // namespace railcheck::logic::mu
