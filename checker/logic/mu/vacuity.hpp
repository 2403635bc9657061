#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/logic/mu/product.hpp"
#include "checker/search/search.hpp"

namespace railcheck::logic::mu {

/// For each trigger, whether some run meets it. Nothing if that depends on what is unexplored or unknown.
std::optional<std::vector<bool>> find_met_triggers(Product& product);

/// The actions of a formula that the system cannot do by construction.
class ImpossibleActions {
 public:
  ImpossibleActions(const ir::System& system, const ir::StateFormula& formula);

  /// Why a pass is vacuous: one sentence for each such action whose absence works in the formula's favour.
  std::vector<std::string> reasons() const;
  void warn(source::Diagnostics& diagnostics) const;

 private:
  struct Mention {
    std::string fact;
    source::Span span;
    bool helps = false;
  };

  std::vector<Mention> mentions_;
};

/// Why a pass is vacuous: sentences on the triggers that are not met. `fired` is that of a search of every state, or
/// empty.
std::vector<std::string> explain_unmet_triggers(const ir::System& system, const Terms& terms,
                                                const std::vector<bool>& met, const std::vector<bool>& fired);

}  // namespace railcheck::logic::mu
