#pragma once

#include <memory>
#include <string>

#include "frontend/source/file.hpp"

namespace railcheck::ir {

struct StateFormula;  // in formula_tree.hpp

/// A modal mu-calculus formula.
struct Formula {
  std::string name;
  source::Span span;
  std::shared_ptr<const StateFormula> root;
};

}  // namespace railcheck::ir
