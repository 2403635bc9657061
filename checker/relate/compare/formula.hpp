#pragma once

#include <functional>
#include <optional>
#include <string>

#include "checker/relate/compare/inclusion.hpp"

namespace railcheck::relate {

inline constexpr std::size_t max_formula_bytes = std::size_t{1} << 20U;
inline constexpr std::size_t max_formula_nesting = 200;

/// A distinguishing formula over numbered labels. Its parts are shared, and the last one is the whole.
struct Formula {
  using Id = std::uint32_t;
  /// In a path: any number of tau steps.
  static constexpr LabelId any_taus = none;

  enum class Kind {
    conjunction,  ///< of any number of operands
    negation,
    possibly,  ///< `labels` is a path to a state where the operand holds
    /// Tau steps through states where the first operand holds, and then the one label, to a state where the second
    /// holds. If that label is tau, the step is optional.
    until,
    diverges,  ///< tau steps for ever, through states where the operand holds
  };
  struct Part {
    Kind kind;
    std::vector<Id> operands;
    std::vector<LabelId> labels;
  };

  std::vector<Part> parts;

  Id add(Kind kind, std::vector<Id> operands, std::vector<LabelId> labels = {});
  Id all_of(std::vector<Id> operands);
  bool is_true(Id id) const { return parts[id].kind == Kind::conjunction && parts[id].operands.empty(); }
};

/// It holds for the implementation and not for the specification.
Formula formula_for(const Counterexample& counterexample, Observation observation);

/// In the notation of .mcf files. `spell` gives the action formula for a label. Nothing if it is past the limits.
std::optional<std::string> to_text(const Formula& formula, const std::function<std::string(LabelId)>& spell);

}  // namespace railcheck::relate
