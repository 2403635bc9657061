#include "checker/relate/endings.hpp"

namespace railcheck::relate {
namespace {

/// For each state, whether a run can be there without `name` as its last step.
std::vector<bool> entered_without(const ir::Lts& lts, const std::vector<ir::ActionDeclaration>& actions,
                                  std::string_view name) {
  std::vector<bool> is_marker;
  is_marker.reserve(lts.labels.size());
  for (const ir::Label& label : lts.labels) {
    is_marker.push_back(label.size() == 1 && label[0].arguments.empty() && actions[label[0].id].name == name);
  }
  std::vector<bool> entered(lts.state_count());
  entered[0] = true;
  for (ir::EdgeId edge = 0; edge < lts.edge_count(); ++edge) {
    if (!is_marker[lts.edge_label[edge]]) entered[lts.edge_target[edge]] = true;
  }
  return entered;
}

}  // namespace

UnmarkedEndings unmarked_endings(const ir::Lts& lts, const std::vector<ir::ActionDeclaration>& actions) {
  UnmarkedEndings unmarked;
  if (!lts.finished_states.empty()) {
    const std::vector<bool> entered = entered_without(lts, actions, terminate_text);
    for (const ir::StateId state : lts.finished_states) {
      if (entered[state]) unmarked.finished.push_back(state);
    }
  }
  if (lts.error_state && entered_without(lts, actions, error_text)[*lts.error_state]) unmarked.error = lts.error_state;
  return unmarked;
}

}  // namespace railcheck::relate
