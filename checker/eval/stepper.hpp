#pragma once

#include <functional>
#include <map>

#include "checker/eval/interpreter.hpp"

namespace railcheck::eval {

/// Gives the reference interpreter's steps, but tries only the rules that start where their component is. With it, a
/// long run through a model of many rules does not take the product of the two.
class Stepper {
 public:
  explicit Stepper(const ir::System& system);

  /// In the order of the rules.
  std::vector<Step> successors(const ir::State& state) const;
  /// Appends the first wanted step from where the trace ends. False if there is none.
  [[nodiscard]] bool extend(Trace& trace, const std::function<bool(const Step&)>& is_wanted) const;

 private:
  const ir::System& system_;
  /// By control slot and location.
  std::map<ir::SlotId, std::map<ir::Value, std::vector<ir::RuleId>>> rules_at_;
  std::vector<ir::RuleId> rules_anywhere_;
};

}  // namespace railcheck::eval
