#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "frontend/ir/fltl.hpp"
#include "frontend/ir/formula.hpp"
#include "frontend/ir/lts.hpp"
#include "frontend/ir/system.hpp"

namespace railcheck::ir {

struct Invariant {
  std::string name;
  Expr condition;  ///< over slots
  source::Span span;
};

/// A System and what is asked of it.
struct Model {
  source::FilePtr file;
  /// What was built: an FSP process or composite, or "init".
  std::string target;
  System system;
  std::vector<Progress> progress;
  /// LTSA's check that every action keeps happening. FSP only.
  std::optional<Progress> default_progress;
  std::vector<Assertion> assertions;
  std::vector<Formula> formulas;
  std::vector<Invariant> invariants;
};

/// A requirement in a file of its own, or in a piece of one.
struct RequirementText {
  std::string name;
  source::Span text;
};

/// The searching that a front end needs, as for FSP's `minimal`. The caller lends it, so front ends link no checker.
struct EngineServices {
  /// All that is reachable. Throws source::Stopped if a limit is reached.
  std::function<Lts(const System&)> explore;
  /// The quotient by weak bisimilarity. ERROR and finished states stay apart from deadlocks.
  std::function<Lts(const Lts&)> minimise_weak;
};

struct LoadOptions {
  /// Empty for the language's default.
  std::string target;
  /// The text of a new value for each named constant.
  std::map<std::string, std::string> constants;
  /// Each is the text of an .mcf file.
  std::vector<RequirementText> formulas;
  /// Each is one expression.
  std::vector<RequirementText> invariants;
  /// Each is a file of named invariants.
  std::vector<source::FilePtr> invariant_files;
  EngineServices engine;
};

}  // namespace railcheck::ir
