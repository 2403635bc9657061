#pragma once

#include <string>

#include "frontend/source/file.hpp"

namespace railcheck::ir {

/// An FSP `progress` declaration.
struct Progress {
  std::string name;
  source::Span span;
};

/// An FSP `assert`.
struct Assertion {
  std::string name;
  source::Span span;
};

}  // namespace railcheck::ir
