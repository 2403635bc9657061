#pragma once

#include "checker/eval/bytecode.hpp"
#include "checker/eval/circuit_evaluator.hpp"
#include "checker/eval/interpreter.hpp"
#include "checker/eval/program.hpp"
#include "checker/store/thread_vector.hpp"

namespace railcheck::eval {

/// One thread's means to run a Program. It gives the steps that the reference interpreter gives.
class alignas(store::unshared_bytes) Expander {
 public:
  explicit Expander(const Program& program);
  Expander(const Expander&) = delete;
  Expander& operator=(const Expander&) = delete;

  /// Appends a record for each step from a state other than ERROR.
  /// Throws Misfit, and what the reference interpreter throws; the records are then as they were.
  void expand(const Word* state) {
    if (records_.size() < used_ + most_words_) records_.resize(2 * (used_ + most_words_));
    Word* const begin = records_.data() + used_;
    const Word* const end = native_ != nullptr ? native_(&context_, state, begin) : run_without_native(state, begin);
    if (end == nullptr || has_markers_) {
      finish(state, end);
    } else {
      used_ += static_cast<std::size_t>(end - begin);
    }
  }

  /// The words of all records.
  std::span<Word> records() { return {records_.data(), used_}; }
  void keep_records(std::size_t words) { used_ = words; }
  /// The invariants that are false in the state last expanded.
  const std::vector<std::uint32_t>& violated() const { return violated_; }
  /// Sets the rules that have given a step.
  void add_fired(std::vector<bool>& rules) const;

 private:
  /// The bits of a state that a rule reads, and by those, where its steps are in `remembered_steps_`.
  struct RememberedRule {
    WordMasks masks;
    Memo starts;
  };

  Word* run_without_native(const Word* state, Word* out);
  void finish(const Word* state, const Word* end);
  void resolve_markers(const Word* state, std::size_t end);
  void interpret_state(const Word* state);
  void interpret_rule(KernelId kernel, const Word* state);
  void remember_steps(ir::RuleId rule, const Word* state);
  Word* append_record();
  Word tag_for(const Step& step);
  static ir::Value recall(Context* context, const Word* state, std::uint32_t number) noexcept;
  ir::Value work_out(const Site& site, const Word* state);
  std::span<const ir::Value> key_of(const WordMasks& masks, const Word* state);

  const Program& program_;
  const Layout& layout_;
  NativeFunction native_;
  std::size_t most_words_;
  /// Whether some kernels give records that are not steps.
  bool has_markers_ = false;
  Context context_;
  store::ThreadVector<Word> records_;
  std::size_t used_ = 0;
  std::vector<std::uint32_t> violated_;
  store::ThreadVector<std::uint8_t> fired_;
  store::ThreadVector<ir::Value> registers_;

  std::optional<CircuitEvaluator> evaluator_;
  /// The state whose results `evaluator_` has.
  store::ThreadVector<Word> evaluated_state_;
  std::map<KernelId, RememberedRule> rules_;
  /// For each result of `rules_`: the number of steps, the mask of what they write, then their records.
  std::vector<Word> remembered_steps_;
  store::ThreadVector<ir::Value> key_;
  store::ThreadVector<Word> scratch_;
};

}  // namespace railcheck::eval
