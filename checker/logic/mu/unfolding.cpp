#include "checker/logic/mu/unfolding.hpp"

#include <algorithm>
#include <utility>

#include "frontend/ir/print.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::logic::mu {
namespace {

void sort_and_unique(std::vector<std::uint32_t>& ids) {
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

}  // namespace

Unfolding::Unfolding(const Terms& terms, const std::vector<ir::Label>* labels) : terms_(terms), labels_(labels) {
  // A side that has no option loses.
  nodes_.push_back({.side = Side::any, .expanded = true});
  nodes_.push_back({.side = Side::all, .expanded = true});
  nodes_.push_back({.expanded = true});
  nodes_.push_back({.instance = {terms.root, {}}});
}

ir::Value Unfolding::value_of(std::uint32_t variable) {
  ir::Expr& reader = readers_[variable];
  if (!reader) reader = ir::read_variable({variable, nullptr, {}});
  return evaluator_.evaluate(reader);
}

Instance Unfolding::instance_of(TermId id) {
  Instance instance{id, {}};
  for (const std::uint32_t variable : terms_[id].free) instance.values.push_back(value_of(variable));
  return instance;
}

void Unfolding::bind(const Instance& instance) {
  const VariableSet& free = terms_[instance.term].free;
  for (std::size_t i = 0; i < free.size(); ++i) evaluator_.bind(free[i], instance.values[i]);
}

void Unfolding::obstruct(std::string code, const source::Span& span, std::string message) {
  if (!obstacle_) obstacle_ = {source::Severity::error, std::move(code), std::move(message), span};
}

Truth Unfolding::decide(const ir::Expr& condition, const Term& term) {
  const ir::Value value = evaluator_.evaluate(condition);
  if (!ir::is_undefined(value)) return truth_of(value != 0);
  const ir::UndefinedTerm undefined = ir::describe_undefined(value);
  const bool in_formula = undefined.span.file == term.source->span.file;
  obstruct("undefined-value", in_formula ? undefined.span : term.source->span,
           "the verdict depends on `" + undefined.text + "`, which has no value that can be worked out");
  return Truth::open;
}

template <typename Work>
Targets Unfolding::collect(Gathering gathering, const Work& work) {
  try {
    const ir::Evaluator::Scope scope(evaluator_);
    work(gathering);
  } catch (const source::InputError& error) {
    if (!obstacle_) obstacle_ = error.diagnostic();
    gathering.targets.nodes.push_back(unknown_node);
  }
  std::vector<NodeId>& nodes = gathering.targets.nodes;
  if (std::ranges::count(nodes, goal_of(gathering.side)) > 0) {
    nodes = {goal_of(gathering.side)};
    if (gathering.steps != nullptr) gathering.steps->clear();
  }
  sort_and_unique(nodes);
  sort_and_unique(gathering.targets.triggers);
  return std::move(gathering.targets);
}

template <typename Work>
void Unfolding::pass(TermId id, std::span<const ir::Variable> bound, const Work& work) {
  if (!search_) return work();
  Passage passage{id, {}};
  for (const ir::Variable& variable : bound) passage.bindings.emplace_back(variable, value_of(variable.id));
  search_->way.push_back(std::move(passage));
  work();
  search_->way.pop_back();
}

const Node& Unfolding::operator[](NodeId id) {
  Node& node = nodes_[id];
  if (!node.expanded) {
    node.steps.clear();
    node.here = collect({.side = node.side, .steps = &node.steps}, [&](Gathering& into) { expand(id, into); });
    node.expanded = true;
  }
  return node;
}

Targets Unfolding::after(NodeId id, const ir::Label& label) {
  const Node& node = (*this)[id];
  return collect({.side = node.side}, [&](Gathering& into) {
    for (const Instance& step : node.steps) {
      const ir::Evaluator::Scope scope(evaluator_);
      bind(step);
      take_step(step.term, label, into);
    }
  });
}

std::optional<std::vector<NodeId>> Unfolding::after_any_label(NodeId id) {
  const Node& node = (*this)[id];
  bool known = true;
  Targets targets = collect({.side = node.side}, [&](Gathering& into) {
    for (const Instance& step : node.steps) {
      const ir::Evaluator::Scope scope(evaluator_);
      bind(step);
      const Term& term = terms_[step.term];
      if (gather_for_any_values(term.next[0], term.bound, into)) continue;
      known = known && solutions(term.bound, term.condition).has_value();
      if (known) gather_instances(step.term, term.condition, into);
    }
    // No one label need lead to all of these, so a constant among them settles nothing.
    std::erase(into.targets.nodes, goal_of(into.side));
  });
  return known ? std::optional(std::move(targets.nodes)) : std::nullopt;
}

std::vector<Passage> Unfolding::way(NodeId from, const ir::Label* label, NodeId to) {
  const Side side = (*this)[from].side;
  search_ = Search{.wanted = to, .label = label};
  std::vector<Instance> steps;
  collect({.side = side, .steps = &steps}, [&](Gathering& into) { expand(from, into); });
  return std::exchange(search_, std::nullopt)->found.value_or(std::vector<Passage>{});
}

void Unfolding::add(NodeId node, Gathering& into) {
  if (node != goal_of(opponent(into.side))) into.targets.nodes.push_back(node);
  const bool past_a_step = into.steps == nullptr;
  if (search_ && !search_->found && node == search_->wanted && past_a_step == (search_->label != nullptr)) {
    search_->found = search_->way;
  }
}

void Unfolding::add_node_for(TermId id, Gathering& into) {
  Instance instance = instance_of(id);
  if (const auto known = ids_.find(instance); known != ids_.end()) return add(known->second, into);
  if (nodes_.size() >= max_formula_instances) {
    obstruct("formula-limit", terms_[id].source->span,
             "the variables here take more than " + std::to_string(max_formula_instances) +
                 " combinations of values; bound them with `val(...)`");
    return add(unknown_node, into);
  }
  const auto node = static_cast<NodeId>(nodes_.size());
  nodes_.push_back({.instance = instance, .side = terms_[id].side, .priority = terms_[id].priority});
  ids_.emplace(std::move(instance), node);
  add(node, into);
}

void Unfolding::expand(NodeId id, Gathering& into) {
  const Instance& instance = nodes_[id].instance;
  const Term& term = terms_[instance.term];
  bind(instance);
  if (term.kind != Term::Kind::loop || id == root_node) return gather(instance.term, into);
  gather(term.next[0], into);
}

void Unfolding::gather(TermId id, Gathering& into) {
  source::stop_point();
  const Term& term = terms_[id];
  switch (term.kind) {
    case Term::Kind::value:
      return pass(id, {}, [&] { add(node_of(decide(term.condition, term)), into); });
    case Term::Kind::junction:
      return gather_junction(id, into);
    case Term::Kind::quantifier:
      if (term.side == into.side) return gather_instances(id, term.condition, into);
      return pass(id, {}, [&] { term.is_data ? add(node_of(settle(id)), into) : add_node_for(id, into); });
    case Term::Kind::step:
      return term.side == into.side && into.steps != nullptr ? gather_step(id, into) : add_node_for(id, into);
    case Term::Kind::loop:
      return pass(id, {}, [&] { add_node_for(id, into); });
    case Term::Kind::call:
      return gather_call(id, into);
    case Term::Kind::trigger:
      into.targets.triggers.push_back(*term.trigger);
      return gather(term.next[0], into);
    case Term::Kind::conjunct:
      return pass(id, {}, [&] { gather(term.next[0], into); });
  }
}

/// What the data alone says of a term.
Truth Unfolding::settle(TermId id) {
  const Term& term = terms_[id];
  if (term.kind == Term::Kind::value) return decide(term.condition, term);
  if (term.kind == Term::Kind::conjunct) return settle(term.next[0]);
  const Truth decisive = truth_of(wanted_by(term.side));
  Truth result = truth_of(!wanted_by(term.side));
  const auto take_in = [&](TermId operand) { weigh(term.side, result, [&] { return settle(operand); }); };
  if (term.kind == Term::Kind::junction) {
    for (const TermId operand : term.next) take_in(operand);
    return result;
  }
  if (term.kind != Term::Kind::quantifier || !term.is_data) return Truth::open;
  const bool all = for_each_instance(term, term.bound, term.condition, {}, [&](auto) { take_in(term.next[0]); });
  return all || result == decisive ? result : Truth::open;
}

/// Operands that the data makes irrelevant are not entered: they might count on for ever, and meet no trigger.
void Unfolding::gather_junction(TermId id, Gathering& into) {
  const Term& term = terms_[id];
  std::vector<TermId> open;
  for (const TermId operand : term.next) {
    const Truth truth = settle(operand);
    if (truth == truth_of(wanted_by(term.side))) {
      return term.side == into.side ? gather(operand, into) : add(goal_of(term.side), into);
    }
    if (truth == Truth::open) open.push_back(operand);
  }
  if (open.empty()) return pass(id, {}, [&] { add(goal_of(opponent(term.side)), into); });
  if (term.side != into.side && open.size() > 1) return term.is_data ? add(unknown_node, into) : add_node_for(id, into);
  for (const TermId operand : open) gather(operand, into);
}

void Unfolding::gather_call(TermId id, Gathering& into) {
  const Term& call = terms_[id];
  const std::vector<ir::Variable>& parameters = terms_[call.next[0]].bound;
  std::vector<ir::Value> values;
  values.reserve(call.arguments.size());
  for (const ir::Expr& argument : call.arguments) values.push_back(evaluator_.evaluate(argument));
  const ir::Evaluator::Scope scope(evaluator_);
  for (std::size_t i = 0; i < values.size(); ++i) evaluator_.bind(parameters[i].id, values[i]);
  pass(call.next[0], parameters, [&] { add_node_for(call.next[0], into); });
}

void Unfolding::gather_step(TermId id, Gathering& into) {
  const Term& term = terms_[id];
  if (!ir::is_constant(term.condition, 1)) {
    const ir::Expr possible = ir::make_binder(ir::Op::exists, ir::bool_sort(), term.bound, {term.condition});
    if (evaluator_.evaluate(possible) == 0) return;
  }
  into.steps->push_back(instance_of(id));
  if (term.trigger) into.targets.triggers.push_back(*term.trigger);
  if (search_ && search_->label != nullptr) {
    Gathering beyond{.side = into.side};
    take_step(id, *search_->label, beyond);
  }
}

void Unfolding::take_step(TermId id, const ir::Label& label, Gathering& into) {
  const Term& term = terms_[id];
  const ir::Expr matches = match(*term.action, label);
  if (!ir::is_constant(matches, 0)) gather_instances(id, ir::conjunction({matches, term.condition}), into);
}

void Unfolding::gather_instances(TermId id, const ir::Expr& condition, Gathering& into) {
  const Term& term = terms_[id];
  const auto visit = [&](std::span<const ir::Variable> bound) { pass(id, bound, [&] { gather(term.next[0], into); }); };
  if (!for_each_instance(term, term.bound, condition, {}, visit)) add(unknown_node, into);
}

/// Gathers the nodes that the term can give for some values of `open`. Fails if the nodes would keep those values.
bool Unfolding::gather_for_any_values(TermId id, std::span<const ir::Variable> open, Gathering& into) {
  const Term& term = terms_[id];
  if (term.is_data) return true;
  if (!contains_any(term.free, open)) {
    gather(id, into);
    return true;
  }
  const auto is_modal = [&](TermId operand) { return !terms_[operand].is_data; };
  if (term.kind == Term::Kind::junction) {
    if (term.side != into.side && std::ranges::count_if(term.next, is_modal) > 1) return false;
  } else if (term.kind != Term::Kind::trigger && term.kind != Term::Kind::conjunct) {
    return false;
  }
  return std::ranges::all_of(term.next, [&](TermId operand) { return gather_for_any_values(operand, open, into); });
}

}  // namespace railcheck::logic::mu
