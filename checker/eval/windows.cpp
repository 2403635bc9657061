#include "checker/eval/windows.hpp"

#include <algorithm>

namespace railcheck::eval {
namespace {

/// Below this a plain filter is small, and needs no branch.
constexpr std::uint32_t least_window_bits = 10;
constexpr Word max_window_span = Word{1} << 16U;
constexpr std::size_t window_fan_out = 8;

/// For each kernel, the codes of the field at which it can be enabled. Nothing if one of them does not say.
std::optional<std::vector<Truth>> starts_on(Support field, std::span<const Kernel> kernels, const Circuit& circuit,
                                            const Tabulator& tabulator) {
  std::vector<Truth> starts;
  for (const Kernel& kernel : kernels) {
    const auto on_field = [&](NodeId condition) { return circuit[condition].support == field; };
    if (std::count_if(kernel.conditions.begin(), kernel.conditions.end(), on_field) != 1) return std::nullopt;
    auto truth = tabulator.sparse_truth(*std::find_if(kernel.conditions.begin(), kernel.conditions.end(), on_field));
    if (!truth || truth->possible.empty()) return std::nullopt;
    starts.push_back(std::move(*truth));
  }
  return starts;
}

/// The outermost window of this group, if it has one on that place.
const Window* window_on(const Group& group, const BitRun& place) {
  return group.windows.empty() || group.windows.front().place != place ? nullptr : &group.windows.front();
}

}  // namespace

Support add_window(Group& group, std::span<const Kernel> members, const Circuit& circuit, const Layout& layout,
                   const Tabulator& tabulator) {
  for (const NodeId condition : members.front().conditions) {
    const Support field = circuit[condition].support;
    if (field->size() != 1 || layout.bit_count(*field) < least_window_bits) continue;
    const auto starts = starts_on(field, members, circuit, tabulator);
    if (!starts) continue;
    Window window{layout.place(field->front()), UINT64_MAX, 0, group.first / group_size + 1};
    for (const Truth& start : *starts) {
      window.low = std::min<Word>(window.low, start.possible.front());
      window.high = std::max<Word>(window.high, start.possible.back());
    }
    if (window.high - window.low >= max_window_span) continue;
    Filter filter{{window.place}, std::vector<Word>(window.high - window.low + 1), window.low};
    for (std::size_t i = 0; i < starts->size(); ++i) {
      for (const std::uint32_t code : (*starts)[i].possible) filter.masks[code - window.low] |= Word{1} << i;
    }
    group.windows.push_back(window);
    group.filters.push_back(std::move(filter));
    return field;
  }
  return nullptr;
}

void nest_windows(std::vector<Group>& groups) {
  for (std::size_t length = window_fan_out; length < groups.size(); length *= window_fan_out) {
    for (std::size_t first = 0; first < groups.size();) {
      if (groups[first].windows.empty()) {
        ++first;
        continue;
      }
      Window outer = groups[first].windows.front();
      const std::size_t inner_end = outer.end_group;
      while (outer.end_group < std::min(first + length, groups.size())) {
        const Window* next = window_on(groups[outer.end_group], outer.place);
        if (next == nullptr) break;
        outer = {outer.place, std::min(outer.low, next->low), std::max(outer.high, next->high), next->end_group};
      }
      if (outer.end_group > inner_end) groups[first].windows.insert(groups[first].windows.begin(), outer);
      first = outer.end_group;
    }
  }
}

}  // namespace railcheck::eval
