#pragma once

#include <optional>
#include <vector>

#include "checker/logic/check.hpp"

namespace railcheck::logic {

/// Learns from a search which summands and actions take part in a transition.
class CoverageProbe {
 public:
  explicit CoverageProbe(const ir::System& system) : system_(system) {}

  /// Without this, coverage is known only if the search happens to visit every state and each rule names its summands.
  void request(search::Goals& goals);
  std::optional<Coverage> result(const search::Outcome& outcome) const;

 private:
  const ir::System& system_;
  /// For each summand that stands for only a part of a rule, the invariant that it is never enabled.
  std::vector<std::optional<std::size_t>> goals_;
};

void warn_of_dead_summands(const ir::Model& model, const Coverage& coverage, source::Diagnostics& diagnostics);

}  // namespace railcheck::logic
