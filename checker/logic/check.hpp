#pragma once

#include <string>
#include <vector>

#include "checker/logic/result.hpp"
#include "checker/search/search.hpp"
#include "frontend/ir/model.hpp"

namespace railcheck::logic {

/// The properties of one kind, or with a name just that one.
struct Selector {
  Kind kind = Kind::deadlock;
  std::optional<std::string> name;
};

struct CheckOptions {
  /// Empty selects everything.
  std::vector<Selector> only;
  bool default_progress = false;
  /// For FLTL: assume that a choice offered for ever is taken in the end, as LTSA does.
  bool fair_choice = true;
  /// Show why an existential formula holds.
  bool witness = false;
  /// Visit every state, so that `Findings::coverage` is known.
  bool coverage = false;
  search::Options search;
};

struct Coverage {
  /// For each summand of the system, whether it took part in a transition.
  std::vector<bool> summand_fired;
  /// For each action, whether a transition showed or hid it.
  std::vector<bool> action_fired;
};

struct Findings {
  std::vector<Result> results;
  search::Statistics statistics;
  /// Known only if every state was visited.
  std::optional<Coverage> coverage;
  /// The model could not be evaluated in some state. That is bad input, and nothing holds.
  std::optional<search::Failure> failure;
};

/// Decides every selected property of the model, in one exploration where it can. Warnings go to `diagnostics`.
/// Throws source::InputError if a selector names no property.
Findings check(const ir::Model& model, const CheckOptions& options, source::Diagnostics& diagnostics);

}  // namespace railcheck::logic
