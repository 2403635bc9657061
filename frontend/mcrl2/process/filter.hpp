#pragma once

#include "frontend/mcrl2/process/process.hpp"

namespace railcheck::mcrl2 {

/// The multi-actions that may survive the operators further out, by their names: one of `wanted`, plus any number of
/// `extras`. It may admit too much, because the operators themselves are still applied; it only saves work.
struct Filter {
  std::set<NameBag> wanted;
  std::set<NameBag> extras;
  /// A part of such a multi-action will do, because a parallel process may add the rest.
  bool partial = false;

  /// Admits all that is made of these names.
  static Filter everything(const std::set<ActionName>& names);
  Filter for_parts() const { return {wanted, extras, true}; }
  /// What the operand of `op` must do to pass this filter.
  Filter below(const ActionOperator& op) const;
  /// Those that it admits in some multi-action.
  std::set<ActionName> names() const;
};

}  // namespace railcheck::mcrl2
