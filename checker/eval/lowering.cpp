#include "checker/eval/lowering.hpp"

#include <algorithm>

#include "checker/eval/body_builder.hpp"
#include "checker/eval/filters.hpp"
#include "checker/eval/windows.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::eval {
namespace {

Operand word_constant(Word word) { return BodyBuilder::constant(static_cast<ir::Value>(word)); }

void write_successor_word(const Kernel& kernel, std::uint32_t word, const Layout& layout, BodyBuilder& builder) {
  Word changed = 0;
  Word constant_bits = 0;
  std::optional<Operand> computed;
  for (const Update& update : kernel.updates) {
    const BitRun& place = layout.place(update.field);
    if (place.word != word) continue;
    changed |= place.mask();
    Operand code = builder.code_of(update.value, update.field);
    if (!code.is_register) {
      constant_bits |= static_cast<Word>(code.value) << place.shift;
      continue;
    }
    if (place.shift > 0) code = builder.binary(Opcode::shift_left, code, word_constant(place.shift));
    computed = computed ? builder.binary(Opcode::bit_or, *computed, code) : code;
  }
  Operand value = builder.result({.opcode = Opcode::read_word, .index = word});
  if (changed != constant_bits) value = builder.binary(Opcode::bit_and, value, word_constant(~changed));
  if (constant_bits != 0) value = builder.binary(Opcode::bit_or, value, word_constant(constant_bits));
  if (computed) value = builder.binary(Opcode::bit_or, value, *computed);
  builder.append({.opcode = Opcode::write, .a = value, .index = word});
}

Operand label_of(const Kernels& kernels, KernelId id, LabelTable& labels, bool with_labels, BodyBuilder& builder) {
  ir::Label label;
  std::set<FieldId> support;
  bool is_constant = true;
  bool is_safe = true;
  for (const KernelAction& action : kernels.all[id].actions) {
    label.push_back({action.action, {}});
    for (const NodeId argument : action.arguments) {
      const Node& node = kernels.circuit[argument];
      label.back().arguments.push_back(node.value);
      support.insert(node.support->begin(), node.support->end());
      is_constant &= node.gate == Gate::constant;
      is_safe &= node.exact;
      // Nobody asks for the label, but an undefined argument is an error all the same.
      if (!with_labels && node.exact && node.may_bail) builder.value_of(argument);
    }
  }
  if (is_safe && !with_labels) return BodyBuilder::constant(0);
  if (!is_safe || !is_constant) {
    return builder.recall({.kind = Site::Kind::label, .kernel = id, .support = {support.begin(), support.end()}});
  }
  ir::normalise(label);
  return BodyBuilder::constant(labels.id_of(label));
}

Operand tag_of(KernelId kernel, Operand label, BodyBuilder& builder) {
  if (!label.is_register) return word_constant(static_cast<Word>(label.value) << tag_label_shift | kernel);
  return builder.binary(Opcode::bit_or, builder.binary(Opcode::shift_left, label, word_constant(tag_label_shift)),
                        word_constant(kernel));
}

/// The narrowest sites get tables, for as long as there is room.
void give_memory(std::vector<Site>& sites, const Layout& layout) {
  constexpr std::uint32_t max_bits = 18;
  std::size_t entries_left = std::size_t{8} << 20U;
  std::multimap<std::uint32_t, Site*> by_bits;
  for (Site& site : sites) by_bits.emplace(layout.bit_count(site.support), &site);
  for (const auto& [bits, site] : by_bits) {
    if (bits > max_bits || std::size_t{1} << bits > entries_left) {
      site->masks = layout.masks(site->support);
      site->memo = std::make_unique<Memo>();
      continue;
    }
    entries_left -= std::size_t{1} << bits;
    site->index = layout.runs(site->support);
    site->table = SharedWords(std::size_t{1} << bits);
  }
}

}  // namespace

Code lower(const ir::System& system, const Kernels& kernels, const Layout& layout, LabelTable& labels,
           bool with_labels) {
  Code code;
  Tabulator tabulator(kernels.circuit, layout);
  std::vector<std::vector<NodeId>> residual(kernels.all.size());
  for (KernelId first = 0; first < kernels.all.size(); first += group_size) {
    source::stop_point();
    code.groups.push_back(build_group(kernels, first, layout, tabulator, residual));
  }
  nest_windows(code.groups);
  BodyBuilder builder(kernels.circuit, layout, tabulator, code);
  const auto words = static_cast<std::uint32_t>(layout.words());
  for (KernelId id = 0; id < kernels.all.size(); ++id) {
    source::stop_point();
    const Kernel& kernel = kernels.all[id];
    code.may_interpret |= kernel.kind == Kernel::Kind::interpreted;
    for (const NodeId condition : residual[id])
      builder.append({.opcode = Opcode::skip_if_zero, .a = builder.value_of(condition)});
    for (std::uint32_t word = 0; word < words && kernel.kind == Kernel::Kind::step; ++word) {
      if (system.rules[kernel.origin].fault) {
        builder.append(
            {.opcode = Opcode::write, .a = word_constant(word == 0 ? layout.error_bit() : 0), .index = word});
      } else {
        write_successor_word(kernel, word, layout, builder);
      }
    }
    const Operand label = label_of(kernels, id, labels, with_labels, builder);
    builder.append({.opcode = Opcode::write, .a = tag_of(id, label, builder), .index = words});
    code.bodies.push_back(builder.finish());
  }
  give_memory(code.sites, layout);
  return code;
}

}  // namespace railcheck::eval
