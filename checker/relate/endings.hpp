#pragma once

#include <string_view>
#include <vector>

#include "frontend/ir/lts.hpp"

namespace railcheck::relate {

/// Where only labels count, a proper end shows as mCRL2 shows it, by a last step. So does ERROR.
inline constexpr std::string_view terminate_text = "Terminate";
inline constexpr std::string_view error_text = "ERROR";

/// The states that need such a step, because not every way into them is that step already.
struct UnmarkedEndings {
  /// In rising order.
  std::vector<ir::StateId> finished;
  std::optional<ir::StateId> error;
};

UnmarkedEndings unmarked_endings(const ir::Lts& lts, const std::vector<ir::ActionDeclaration>& actions);

}  // namespace railcheck::relate
