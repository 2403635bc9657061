#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/eval/interpreter.hpp"

namespace railcheck::logic {

enum class Kind { deadlock, safety, progress, assertion, formula, invariant, station };
enum class Verdict { holds, violated, inconclusive };

/// The answer for one property.
struct Result {
  Kind kind = Kind::deadlock;
  std::string name;
  /// Where the property is stated.
  source::Span span;
  Verdict verdict = Verdict::inconclusive;
  /// It holds, but says nothing about the model. `explanation` gives the cause.
  bool vacuous = false;
  /// Sentences for people: what fails, why a pass is vacuous, or why there is no verdict.
  std::vector<std::string> explanation;
  /// The counterexample, or for a property that holds, its witness.
  std::optional<eval::Trace> trace;
  /// The system that `trace` runs on, if it is not the model's own.
  std::shared_ptr<const ir::System> trace_system;
};

}  // namespace railcheck::logic
