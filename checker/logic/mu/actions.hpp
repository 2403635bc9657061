#pragma once

#include <cstdint>
#include <functional>

#include "frontend/ir/formula_tree.hpp"

namespace railcheck::logic::mu {

enum class Truth : std::uint8_t { no, yes, open };

constexpr Truth truth_of(bool value) { return value ? Truth::yes : Truth::no; }

/// The condition on the formula's free variables under which `label` is in it.
ir::Expr match(const ir::ActionFormula& formula, const ir::Label& label);

/// What is known of the formula if all that is known is which of its multi-actions and patterns do not match.
Truth match_without(const ir::ActionFormula& formula, const std::function<bool(const ir::ActionFormula&)>& fails);

/// Visits each multi-action and pattern, and says whether it stands under an odd number of negations.
void for_each_action(const ir::RegularFormula& formula,
                     const std::function<void(const ir::ActionFormula&, bool negative)>& visit);

}  // namespace railcheck::logic::mu
