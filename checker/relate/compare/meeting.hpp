#pragma once

#include <array>
#include <string>
#include <unordered_map>

#include "checker/relate/compare/inclusion.hpp"
#include "checker/relate/labels/label_map.hpp"
#include "checker/search/graph.hpp"
#include "frontend/ir/model.hpp"

namespace railcheck::relate {

/// A model, and as much of its state space as has been explored.
struct Explored {
  const ir::Model* model = nullptr;
  const search::Graph* graph = nullptr;
};

/// Two state spaces, renamed and hidden, over one numbering of labels. States keep their numbers.
class Meeting {
 public:
  /// With Endings::apart, a proper end and ERROR each get a last step that shows them.
  Meeting(const std::array<Explored, 2>& sides, LabelMap& map, Endings endings);

  std::array<Behaviour, 2> behaviours() const;
  const std::string& name(LabelId label) const { return names_[label]; }
  /// Every label of both sides, as its model spells it.
  std::vector<std::string> spellings() const;

  bool shows_anything(std::size_t side) const;
  /// The labels of this side that the other is known to lack, in alphabetical order.
  std::vector<std::string> only_on(std::size_t side) const;

  /// An action formula that matches, in the side's own model, just the steps that have this label here.
  std::string spell(LabelId label, std::size_t side) const;
  /// Whether a side has the label on a last step that was added, which its own model does not have.
  bool is_added(LabelId label) const;
  /// Whether a model has such a last step of its own.
  bool has_own_ending_step() const;

  /// The run of a counterexample on the side's own model, without an added last step.
  eval::Trace replay(const Counterexample& counterexample, std::size_t side) const;

 private:
  struct Spelling {
    std::string text;
    /// Null for an added step.
    const ir::Label* label;
  };
  struct Side {
    Explored explored;
    ir::Lts lts;
    /// For each label of the model, its label here.
    std::vector<LabelId> renamed;
    /// For each label here, the labels of the model that became it.
    std::vector<std::vector<Spelling>> origins;
  };

  LabelId add_label(std::size_t side, Spelling spelling);
  void relabel(std::size_t side, Endings endings);
  bool can_spell(std::size_t side, const Spelling& foreign) const;

  LabelMap& map_;
  std::array<Side, 2> sides_;
  std::vector<std::string> names_;
  std::unordered_map<std::string, LabelId> numbers_;
};

}  // namespace railcheck::relate
