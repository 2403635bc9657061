#include "checker/relate/compare/meeting.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

#include "checker/relate/endings.hpp"
#include "checker/relate/labels/spelling.hpp"

namespace railcheck::relate {
namespace {

/// A formula may name any action of an FSP or .aut model, but only those that an mCRL2 model declares.
bool must_declare_actions(const ir::Model& model) { return model.target == "init"; }

/// Whether a value of sort `from` in one model can be written with the same text as one of sort `to` in another.
bool carries_over(ir::Value value, ir::Sort from, ir::Sort to) {
  if (from == to) return true;
  if (from->kind != to->kind || from->name != to->name) return false;
  if (from->kind != ir::SortKind::structure) {
    const bool is_plain_container = from->domain.empty() && from->element == to->element;
    return from->element == nullptr || is_plain_container;
  }
  const ir::Constructor& made = from->constructors[ir::constructor_of(value)];
  return std::any_of(to->constructors.begin(), to->constructors.end(), [&](const ir::Constructor& other) {
    if (other.name != made.name || other.fields.size() != made.fields.size()) return false;
    for (std::size_t field = 0; field < made.fields.size(); ++field) {
      if (!carries_over(ir::box_of(value).items()[field], made.fields[field].sort, other.fields[field].sort))
        return false;
    }
    return true;
  });
}

bool declares(const ir::System& system, const ir::Action& action, const ir::ActionDeclaration& declared) {
  return std::any_of(system.actions.begin(), system.actions.end(), [&](const ir::ActionDeclaration& other) {
    if (other.name != declared.name || other.parameters.size() != declared.parameters.size()) return false;
    for (std::size_t index = 0; index < other.parameters.size(); ++index) {
      if (!carries_over(action.arguments[index], declared.parameters[index], other.parameters[index])) return false;
    }
    return true;
  });
}

}  // namespace

Meeting::Meeting(const std::array<Explored, 2>& sides, LabelMap& map, Endings endings)
    : map_(map), names_{std::string(tau_text)}, numbers_{{std::string(tau_text), tau_label}} {
  for (const std::size_t side : {left_side, right_side}) {
    sides_[side].explored = sides[side];
    relabel(side, endings);
  }
  for (Side& side : sides_) side.origins.resize(names_.size());
}

LabelId Meeting::add_label(std::size_t side, Spelling spelling) {
  const auto [entry, added] = numbers_.try_emplace(map_.apply(spelling.text, side), names_.size());
  if (added) names_.push_back(entry->first == tidy_label(spelling.text) ? spelling.text : entry->first);
  sides_[side].origins.resize(names_.size());
  sides_[side].origins[entry->second].push_back(std::move(spelling));
  return entry->second;
}

void Meeting::relabel(std::size_t side, Endings endings) {
  Side& own = sides_[side];
  const ir::Lts& graph = own.explored.graph->lts;
  const auto& actions = own.explored.model->system.actions;
  own.renamed.assign(graph.labels.size(), none);
  own.renamed[tau_label] = tau_label;
  for (const LabelId label : graph.edge_label) {
    if (own.renamed[label] != none) continue;
    own.renamed[label] = add_label(side, {ir::to_string(graph.labels[label], actions), &graph.labels[label]});
  }
  const UnmarkedEndings unmarked = endings == Endings::apart ? unmarked_endings(graph, actions) : UnmarkedEndings{};
  const LabelId terminate = unmarked.finished.empty() ? none : add_label(side, {std::string(terminate_text), nullptr});
  const LabelId error = unmarked.error ? add_label(side, {std::string(error_text), nullptr}) : none;

  const StateId sink = graph.state_count();
  own.lts.edge_target.reserve(graph.edge_count() + unmarked.finished.size() + 1);
  own.lts.edge_label.reserve(own.lts.edge_target.capacity());
  std::vector<std::uint64_t> moves;
  for (const StateId state : states_of(graph)) {
    for (const EdgeId edge : edges_of(graph, state)) {
      moves.push_back(pack(own.renamed[graph.edge_label[edge]], graph.edge_target[edge]));
    }
    if (state == unmarked.error) moves.push_back(pack(error, sink));
    if (std::binary_search(unmarked.finished.begin(), unmarked.finished.end(), state)) {
      moves.push_back(pack(terminate, sink));
    }
    append_state(own.lts, moves);
    moves.clear();
  }
  append_state(own.lts, moves);
}

std::array<Behaviour, 2> Meeting::behaviours() const {
  const auto behaviour = [](const Side& side) {
    return Behaviour{&side.lts, 0, {side.explored.graph->expanded, side.explored.graph->lts.state_count()}};
  };
  return {behaviour(sides_[left_side]), behaviour(sides_[right_side])};
}

std::vector<std::string> Meeting::spellings() const {
  std::vector<std::string> texts;
  for (const Side& side : sides_) {
    for (const auto& origins : side.origins) {
      for (const Spelling& origin : origins) texts.push_back(origin.text);
    }
  }
  return texts;
}

bool Meeting::shows_anything(std::size_t side) const {
  const auto& origins = sides_[side].origins;
  return std::any_of(origins.begin() + 1, origins.end(), [](const auto& spellings) { return !spellings.empty(); });
}

std::vector<std::string> Meeting::only_on(std::size_t side) const {
  const Side& other = sides_[1 - side];
  std::set<std::string, std::less<>> declared{std::string(terminate_text), std::string(error_text)};
  for (const ir::ActionDeclaration& action : other.explored.model->system.actions) {
    for (const std::string& part : actions_of(action.name)) declared.emplace(name_part(part));
  }
  const auto is_undeclared = [&](const std::string& action) { return !declared.contains(name_part(action)); };

  std::vector<std::string> only;
  for (LabelId label = 1; label < names_.size(); ++label) {
    if (sides_[side].origins[label].empty() || !other.origins[label].empty()) continue;
    const std::vector<std::string> actions = actions_of(names_[label]);
    if (other.explored.graph->complete() ||
        (!map_.renames() && std::any_of(actions.begin(), actions.end(), is_undeclared))) {
      only.push_back(names_[label]);
    }
  }
  std::sort(only.begin(), only.end());
  return only;
}

bool Meeting::can_spell(std::size_t side, const Spelling& foreign) const {
  const ir::Model& model = *sides_[side].explored.model;
  if (!must_declare_actions(model)) return true;
  const auto& declarations = sides_[1 - side].explored.model->system.actions;
  return foreign.label != nullptr && std::all_of(foreign.label->begin(), foreign.label->end(), [&](const auto& action) {
           return declares(model.system, action, declarations[action.id]);
         });
}

std::string Meeting::spell(LabelId label, std::size_t side) const {
  std::set<std::string> texts;
  std::set<std::string> tidy_texts;
  for (const Spelling& own : sides_[side].origins[label]) {
    texts.insert(own.text);
    tidy_texts.insert(tidy_label(own.text));
  }
  // The other side's spellings match nothing here. They let both sides share one formula where they can.
  const bool shareable = !map_.renames() || texts.empty();
  for (const Spelling& foreign : sides_[1 - side].origins[label]) {
    if (!shareable || tidy_texts.contains(tidy_label(foreign.text)) || !can_spell(side, foreign)) continue;
    if (map_.apply(foreign.text, side) == tidy_label(names_[label])) texts.insert(foreign.text);
  }
  std::string text = label == tau_label ? std::string(tau_text) : "";
  const bool several = texts.size() + (text.empty() ? 0 : 1) > 1;
  for (const std::string& spelling : texts) text += (text.empty() ? "" : " || ") + in_quotes(spelling);
  if (text.empty()) return "false";
  return several ? '(' + text + ')' : text;
}

bool Meeting::is_added(LabelId label) const {
  return std::any_of(sides_.begin(), sides_.end(), [&](const Side& side) {
    return !side.origins[label].empty() && side.origins[label].back().label == nullptr;
  });
}

bool Meeting::has_own_ending_step() const {
  for (const Side& side : sides_) {
    for (const ir::ActionDeclaration& action : side.explored.model->system.actions) {
      if (action.name == terminate_text || action.name == error_text) return true;
    }
  }
  return false;
}

eval::Trace Meeting::replay(const Counterexample& counterexample, std::size_t side) const {
  const Side& own = sides_[side];
  const ir::Lts& graph = own.explored.graph->lts;
  std::vector<EdgeId> path;
  StateId state = 0;
  for (const std::uint64_t move : counterexample.run) {
    if (low_half(move) == graph.state_count()) break;
    EdgeId edge = graph.first_edge[state];
    while (edge < graph.first_edge[state + 1] &&
           pack(own.renamed[graph.edge_label[edge]], graph.edge_target[edge]) != move) {
      ++edge;
    }
    if (edge == graph.first_edge[state + 1]) throw std::logic_error("a counterexample leaves its state space");
    path.push_back(edge);
    state = low_half(move);
  }
  return search::trace_along(own.explored.model->system, *own.explored.graph, path);
}

}  // namespace railcheck::relate
