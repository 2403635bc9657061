#pragma once

#include "checker/eval/label_table.hpp"
#include "checker/eval/native.hpp"

namespace railcheck::eval {

/// A system's successor function over packed states. Threads share it, and each runs it through an Expander.
struct Program {
  const ir::System& system;
  std::vector<ir::Expr> invariants;
  std::shared_ptr<const Layout> layout;
  /// Null if the reference interpreter does everything.
  std::shared_ptr<const Kernels> kernels;
  bool with_labels = false;
  mutable LabelTable labels;
  Code code;
  NativeCode native;

  /// The words of a record.
  std::size_t stride() const { return layout->words() + 1; }
  std::size_t kernel_count() const { return code.bodies.size(); }

  /// A step that the interpreter found has no kernel in its tag, but its rule, counted on from the last kernel.
  ir::RuleId rule_of(Word tag) const {
    const auto source = static_cast<std::uint32_t>(tag);
    return source < kernel_count() ? kernels->all[source].origin : source - static_cast<ir::RuleId>(kernel_count());
  }
  static ir::LabelId label_of(Word tag) { return static_cast<ir::LabelId>(tag >> tag_label_shift); }
};

}  // namespace railcheck::eval
