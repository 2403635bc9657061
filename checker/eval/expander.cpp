#include "checker/eval/expander.hpp"

#include <algorithm>

#include "frontend/ir/undefined.hpp"

namespace railcheck::eval {
namespace {

constexpr std::size_t max_remembered_step_words = std::size_t{4} << 20U;

std::vector<FieldId> fields_read(const ir::Rule& rule, const Fields& fields) {
  std::set<ir::SlotId> slots;
  const auto add = [&](const ir::Expr& expr) { slots.insert(expr->slots_read.begin(), expr->slots_read.end()); };
  add(rule.guard);
  for (const ir::ActionTerm& term : rule.actions) std::for_each(term.arguments.begin(), term.arguments.end(), add);
  for (const ir::Assignment& assignment : rule.assignments) add(assignment.value);
  std::vector<FieldId> read;
  for (const ir::SlotId slot : slots) {
    for (FieldId id = fields.slots[slot].first; id < fields.slots[slot].end; ++id) read.push_back(id);
  }
  return read;
}

}  // namespace

Expander::Expander(const Program& program)
    : program_(program),
      layout_(*program.layout),
      native_(program.native.function),
      most_words_((program.kernel_count() + 1) * program.stride()),
      fired_(program.kernel_count() + program.system.rules.size()),
      registers_(program.code.register_count),
      key_(layout_.words()) {
  context_ = {fired_.data(), &Expander::recall, this};
  if (!program.kernels) return;
  has_markers_ = std::any_of(program.kernels->all.begin(), program.kernels->all.end(),
                             [](const Kernel& kernel) { return kernel.kind != Kernel::Kind::step; });
  if (!program.code.sites.empty()) evaluator_.emplace(program.kernels->circuit);
}

void Expander::add_fired(std::vector<bool>& rules) const {
  for (std::size_t source = 0; source < fired_.size(); ++source) {
    const bool is_step = source >= program_.kernel_count() || program_.kernels->all[source].kind == Kernel::Kind::step;
    if (is_step && fired_[source] != 0) rules[program_.rule_of(source)] = true;
  }
}

Word* Expander::run_without_native(const Word* state, Word* out) {
  if (!program_.kernels) return nullptr;
  return run_bytecode(program_.code, program_.stride(), context_, state, out, registers_.data());
}

void Expander::finish(const Word* state, const Word* end) {
  const std::size_t before = used_;
  violated_.clear();
  try {
    if (end == nullptr) {
      interpret_state(state);
    } else {
      resolve_markers(state, static_cast<std::size_t>(end - records_.data()));
    }
  } catch (...) {
    used_ = before;
    throw;
  }
}

void Expander::resolve_markers(const Word* state, std::size_t end) {
  const std::size_t stride = program_.stride();
  const auto kernel_at = [&](const Word* record) { return static_cast<KernelId>(record[stride - 1]); };
  while (used_ < end && program_.kernels->all[kernel_at(&records_[used_])].kind == Kernel::Kind::step) used_ += stride;
  scratch_.assign(records_.data() + used_, records_.data() + end);
  for (const Word* record = scratch_.data(); record != scratch_.data() + scratch_.size(); record += stride) {
    const Kernel& kernel = program_.kernels->all[kernel_at(record)];
    if (kernel.kind == Kernel::Kind::step) std::copy_n(record, stride, append_record());
    if (kernel.kind == Kernel::Kind::violation) violated_.push_back(kernel.origin);
    if (kernel.kind == Kernel::Kind::interpreted) interpret_rule(kernel_at(record), state);
  }
}

Word* Expander::append_record() {
  used_ += program_.stride();
  if (records_.size() < used_) records_.resize(2 * used_);
  return records_.data() + used_ - program_.stride();
}

Word Expander::tag_for(const Step& step) {
  const std::size_t source = program_.kernel_count() + step.rule;
  fired_[source] = 1;
  return source | (program_.with_labels ? Word{program_.labels.id_of(step.label)} << tag_label_shift : 0);
}

void Expander::interpret_state(const Word* packed) {
  const ir::State state = layout_.unpack(packed);
  for (std::uint32_t i = 0; i < program_.invariants.size(); ++i) {
    if (!holds(program_.invariants[i], state)) violated_.push_back(i);
  }
  for (const Step& step : successors(program_.system, state)) {
    Word* const record = append_record();
    if (step.target.error) {
      layout_.pack(step.target, record);
    } else {
      std::copy_n(packed, layout_.words(), record);
      for (const ir::Assignment& assignment : program_.system.rules[step.rule].assignments) {
        layout_.pack_slot(assignment.slot, step.target.values[assignment.slot], record);
      }
    }
    record[layout_.words()] = tag_for(step);
  }
}

void Expander::interpret_rule(KernelId kernel, const Word* state) {
  if (remembered_steps_.size() > max_remembered_step_words) {
    remembered_steps_.clear();
    rules_.clear();
  }
  const ir::RuleId rule = program_.kernels->all[kernel].origin;
  const auto [place, is_new] = rules_.try_emplace(kernel);
  RememberedRule& remembered = place->second;
  if (is_new) remembered.masks = layout_.masks(fields_read(program_.system.rules[rule], layout_.fields()));
  const ir::Value start = remembered.starts.recall(key_of(remembered.masks, state), [&] {
    const ir::Value end = std::ssize(remembered_steps_);
    remember_steps(rule, state);
    return end;
  });
  const std::size_t words = layout_.words();
  const Word count = remembered_steps_[start];
  const Word* const written = &remembered_steps_[start] + 1;
  for (const Word* step = written + words; step != written + words + count * (words + 1); step += words + 1) {
    Word* const record = append_record();
    for (std::size_t i = 0; i < words; ++i) record[i] = (state[i] & ~written[i]) | step[i];
    record[words] = step[words];
  }
}

void Expander::remember_steps(ir::RuleId id, const Word* state) {
  const ir::Rule& rule = program_.system.rules[id];
  const std::size_t words = layout_.words();
  std::vector<Step> steps;
  append_steps(program_.system, id, layout_.unpack(state), steps);
  std::vector<Word> result(1 + words + steps.size() * (words + 1));
  result[0] = steps.size();
  Word* const written = result.data() + 1;
  for (const auto& [word, mask] : layout_.masks(fields_assigned(rule, layout_.fields()))) written[word] = mask;
  if (rule.fault) std::fill_n(written, words, ~Word{0});
  Word* record = written + words;
  for (const Step& step : steps) {
    if (rule.fault) layout_.pack(step.target, record);
    for (std::size_t i = 0; i < rule.assignments.size() && !rule.fault; ++i) {
      layout_.pack_slot(rule.assignments[i].slot, step.target.values[rule.assignments[i].slot], record);
    }
    record[words] = tag_for(step);
    record += words + 1;
  }
  remembered_steps_.insert(remembered_steps_.end(), result.begin(), result.end());
}

std::span<const ir::Value> Expander::key_of(const WordMasks& masks, const Word* state) {
  ir::Value* next = key_.data();
  for (const auto& [word, mask] : masks) *next++ = static_cast<ir::Value>(state[word] & mask);
  return {key_.data(), next};
}

ir::Value Expander::recall(Context* context, const Word* state, std::uint32_t number) noexcept {
  auto& self = *static_cast<Expander*>(context->owner);
  try {
    const Site& site = self.program_.code.sites[number];
    if (site.memo) return site.memo->recall(self.key_of(site.masks, state), [&] { return self.work_out(site, state); });
    const Word index = read_runs(site.index, state);
    if (site.table.load(index) == 0) site.table.store(index, self.work_out(site, state) ^ Memo::absent);
    return site.table.load(index) ^ Memo::absent;
  } catch (...) {
    return bailed;  // Nothing can be thrown through machine code. The interpreter will meet the same cause.
  }
}

ir::Value Expander::work_out(const Site& site, const Word* state) {
  if (evaluated_state_.empty() || !std::equal(evaluated_state_.begin(), evaluated_state_.end(), state)) {
    evaluated_state_.assign(state, state + layout_.words());
    evaluator_->forget();
  }
  for (const FieldId field : site.support)
    evaluator_->set_field(field, layout_.decode(field, layout_.place(field).read(state)));
  if (site.kind != Site::Kind::label) {
    const ir::Value value = evaluator_->evaluate(site.node);
    if (site.kind == Site::Kind::value || value == bailed) return value;
    const auto code = layout_.encode(site.field, value);
    return code ? static_cast<ir::Value>(*code) : bailed;
  }
  ir::Label label;
  for (const KernelAction& action : program_.kernels->all[site.kernel].actions) {
    label.push_back({action.action, {}});
    for (const NodeId argument : action.arguments) {
      const ir::Value value = evaluator_->evaluate(argument);
      if (value == bailed || !ir::is_showable(value)) return bailed;
      label.back().arguments.push_back(value);
    }
  }
  ir::normalise(label);
  return program_.with_labels ? program_.labels.id_of(label) : 0;
}

}  // namespace railcheck::eval
