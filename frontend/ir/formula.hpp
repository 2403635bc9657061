#pragma once

#include <string>

#include "frontend/source/file.hpp"

namespace railcheck::ir {

/// A modal mu-calculus formula.
struct Formula {
  std::string name;
  source::Span span;
};

}  // namespace railcheck::ir
