#include "checker/eval/compiler.hpp"

#include <algorithm>

#include "checker/eval/domains.hpp"
#include "checker/eval/field_order.hpp"
#include "checker/eval/lowering.hpp"

namespace railcheck::eval {
namespace {

constexpr unsigned interpreted_field_bits = 13;
constexpr unsigned number_headroom = 1;
constexpr unsigned dictionary_headroom = 5;
/// Each misfit costs a fresh start, so a field that had one gets this much more, on top of doubling its headroom.
constexpr unsigned headroom_step = 2;
constexpr unsigned max_headroom = 32;

}  // namespace

Compiler::Compiler(const ir::System& system, std::vector<ir::Expr> invariants, bool with_labels, bool native_code)
    : system_(system), invariants_(std::move(invariants)), with_labels_(with_labels), native_code_(native_code) {
  for (const ir::Slot& slot : system.slots) samples_.push_back({slot.initial});
}

std::unique_ptr<Program> Compiler::program_with(Fields fields, const std::vector<Extent>& extents,
                                                const Layout::Order& order) const {
  const bool has_error_state = std::any_of(system_.rules.begin(), system_.rules.end(),
                                           [](const ir::Rule& rule) { return rule.fault.has_value(); });
  auto layout = std::make_shared<const Layout>(std::move(fields), extents, has_error_state, order);
  // NOLINTNEXTLINE(modernize-make-unique): it cannot build an aggregate
  return std::unique_ptr<Program>(new Program{system_, invariants_, std::move(layout), nullptr, with_labels_});
}

std::unique_ptr<Program> Compiler::interpreted() const {
  std::set<ir::SlotId> whole;
  for (ir::SlotId slot = 0; slot < system_.slots.size(); ++slot) {
    if (!system_.slots[slot].size) whole.insert(slot);
  }
  return program_with(split_slots(system_, samples_, whole),
                      std::vector(system_.slots.size(), Extent{{0, 0}, interpreted_field_bits}), {});
}

std::unique_ptr<Program> Compiler::compiled() {
  if (!kernels_) specialise();
  std::unique_ptr<Program> program =
      program_with(kernels_->circuit.fields(), extents_, [&] { return order_fields(*kernels_); });
  program->kernels = kernels_;
  program->code = lower(system_, *kernels_, *program->layout, program->labels, with_labels_);
  if (native_code_) program->native = compile_native(program->code, program->stride());
  return program;
}

void Compiler::specialise() {
  kernels_ = specialise_rules(system_, invariants_, split_slots(system_, samples_, whole_slots_));
  if (auto narrower = narrow_domains(system_, *kernels_))
    kernels_ = specialise_rules(system_, invariants_, std::move(*narrower));
  measure_samples();
}

void Compiler::measure_samples() {
  const Fields& fields = kernels_->circuit.fields();
  std::vector<std::set<ir::Value>> seen(fields.all.size());
  std::vector<ir::Value> values(fields.all.size());
  for (ir::SlotId slot = 0; slot < samples_.size(); ++slot) {
    for (const ir::Value sample : samples_[slot]) {
      scatter(fields.slots[slot], sample, values);
      for (FieldId id = fields.slots[slot].first; id < fields.slots[slot].end; ++id) {
        if (fields.all[id].is_open()) seen[id].insert(values[id]);
      }
    }
  }
  extents_.clear();
  for (FieldId id = 0; id < fields.all.size(); ++id) {
    extents_.push_back(fields.all[id].kind == Field::Kind::number
                           ? Extent{{*seen[id].begin(), *seen[id].rbegin()}, number_headroom}
                           : Extent{{0, std::ssize(seen[id])}, dictionary_headroom});
  }
}

void Compiler::learn_values(const Program& interpreted) {
  const Layout& layout = *interpreted.layout;
  for (ir::SlotId slot = 0; slot < samples_.size(); ++slot) {
    if (system_.slots[slot].size) continue;
    for (Word code = 0; code < layout.code_count(slot); ++code) samples_[slot].push_back(layout.decode(slot, code));
  }
}

void Compiler::learn(const Misfit& misfit, const std::vector<ir::Interval>& seen) {
  const Field* field = misfit.field ? &kernels_->circuit.fields().all[*misfit.field] : nullptr;
  const bool is_number = field != nullptr && field->kind == Field::Kind::number && field->range.contains(misfit.value);
  if (!is_number && (field == nullptr || field->kind != Field::Kind::dictionary)) {
    whole_slots_.insert(misfit.slot);
    kernels_ = nullptr;
    return;
  }
  for (FieldId id = 0; id < seen.size(); ++id) extents_[id].seen = ir::hull(extents_[id].seen, seen[id]);
  Extent& extent = extents_[*misfit.field];
  if (is_number) extent.seen = ir::hull(extent.seen, {misfit.value, misfit.value});
  extent.headroom = std::min(2 * extent.headroom + headroom_step, max_headroom);
}

std::vector<ir::Interval> extents_seen(const Layout& layout, std::span<const Word> states) {
  std::vector<ir::Interval> seen;
  for (FieldId id = 0; id < layout.fields().all.size(); ++id) {
    const Field::Kind kind = layout.fields().all[id].kind;
    // It starts empty, and stays so for a field that is not open.
    ir::Interval& range = seen.emplace_back(ir::Interval{ir::Interval::endless, -ir::Interval::endless});
    if (kind == Field::Kind::dictionary) range = {0, static_cast<ir::Value>(layout.code_count(id))};
    for (std::size_t at = 0; at < states.size() && kind == Field::Kind::number; at += layout.words()) {
      if ((states[at] & layout.error_bit()) != 0) continue;
      const ir::Value value = layout.decode(id, layout.place(id).read(&states[at]));
      range = ir::hull(range, {value, value});
    }
  }
  return seen;
}

}  // namespace railcheck::eval
