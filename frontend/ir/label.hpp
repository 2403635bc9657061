#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "frontend/ir/sort.hpp"
#include "frontend/source/file.hpp"

namespace railcheck::ir {

using ActionId = std::uint32_t;

/// An mCRL2 action with one list of sorts, or one whole FSP or .aut label, which has no parameters.
struct ActionDeclaration {
  std::string name;
  std::vector<Sort> parameters;
  source::Span span;
  /// Why no step can ever show this action, such as "`comm` turns it into `lock`". Empty if the system has a step for
  /// it, even one that is never enabled.
  std::string impossible_because;
};

struct Action {
  ActionId id = 0;
  std::vector<Value> arguments;

  bool operator==(const Action&) const = default;
};

/// A bag of actions in the order of `normalise`. The empty one is tau.
using Label = std::vector<Action>;

void normalise(Label& label);

struct LabelHash {
  std::size_t operator()(const Label& label) const;
};

/// Such as "lock(1, 2)|move", with the actions in alphabetical order, or "tau".
std::string to_string(const Label& label, const std::vector<ActionDeclaration>& actions);

}  // namespace railcheck::ir
