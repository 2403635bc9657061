#pragma once

#include "checker/eval/program.hpp"

namespace railcheck::eval {

/// Makes the programs for one system. How many bits a number or a list needs shows only during the search, so a
/// program may meet a state that it cannot hold. The compiler learns from that, and the next program has room.
class Compiler {
 public:
  Compiler(const ir::System& system, std::vector<ir::Expr> invariants, bool with_labels, bool native_code);

  /// Costs nothing to make, and holds a few thousand states.
  std::unique_ptr<Program> interpreted() const;
  std::unique_ptr<Program> compiled();

  /// Takes note of the values in an interpreted program's states so far.
  void learn_values(const Program& interpreted);
  /// `seen` is what the failed program's open fields had reached.
  void learn(const Misfit& misfit, const std::vector<ir::Interval>& seen);

 private:
  std::unique_ptr<Program> program_with(Fields fields, const std::vector<Extent>& extents,
                                        const Layout::Order& order) const;
  void specialise();
  void measure_samples();

  const ir::System& system_;
  std::vector<ir::Expr> invariants_;
  bool with_labels_;
  bool native_code_;
  std::vector<std::vector<ir::Value>> samples_;
  std::set<ir::SlotId> whole_slots_;
  /// Both are empty until `specialise`, and again when the slots must be split anew.
  std::shared_ptr<const Kernels> kernels_;
  std::vector<Extent> extents_;
};

/// For each open field, the range of its numbers in these packed states, or 0 up to the size of its dictionary.
std::vector<ir::Interval> extents_seen(const Layout& layout, std::span<const Word> states);

}  // namespace railcheck::eval
