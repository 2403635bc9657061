#include "checker/relate/minimise.hpp"

#include <algorithm>

#include "checker/relate/refine/refine.hpp"

namespace railcheck::relate {
namespace {

bool has_tau_edge(const ir::Lts& lts) {
  return std::find(lts.edge_label.begin(), lts.edge_label.end(), tau_label) != lts.edge_label.end();
}

/// Also drops the classes without states.
Classes in_order_of_first_states(Classes classes) {
  std::vector<StateId> renamed(classes.count, none);
  classes.count = 0;
  for (StateId& number : classes.of_state) {
    if (renamed[number] == none) renamed[number] = classes.count++;
    number = renamed[number];
  }
  return classes;
}

/// `coarse` partitions the classes of `fine`.
Classes compose(Classes fine, const Classes& coarse) {
  for (StateId& number : fine.of_state) number = coarse.of_state[number];
  fine.count = coarse.count;
  return fine;
}

Classes by_ending(const ir::Lts& lts, Endings endings) {
  Classes classes{std::vector<StateId>(lts.state_count(), 0), 3};
  if (endings == Endings::apart) {
    for (const StateId state : lts.finished_states) classes.of_state[state] = 1;
    if (lts.error_state) classes.of_state[*lts.error_state] = 2;
  }
  return in_order_of_first_states(std::move(classes));
}

/// Loops with the given label on the classes that hold a cycle of tau steps.
std::vector<std::uint64_t> divergence_loops(const ir::Lts& lts, const Classes& classes, LabelId label) {
  const std::vector<bool> cyclic = on_tau_cycle(lts);
  std::vector<std::uint64_t> loops;
  for (const StateId state : states_of(lts)) {
    if (cyclic[state]) loops.push_back(pack(classes.of_state[state], label));
  }
  sort_distinct(loops);
  return loops;
}

/// What must stay visible becomes a loop with a label of its own.
std::vector<std::uint64_t> marking_loops(const ir::Lts& lts, const Classes& classes, Equivalence equivalence,
                                         Endings endings) {
  const LabelId unused = label_bound(lts);
  std::vector<std::uint64_t> loops;
  if (equivalence == Equivalence::divergence_preserving_branching) loops = divergence_loops(lts, classes, unused);
  if (endings == Endings::apart) {
    for (const StateId state : lts.finished_states) loops.push_back(pack(classes.of_state[state], unused + 1));
    if (lts.error_state) loops.push_back(pack(classes.of_state[*lts.error_state], unused + 2));
  }
  sort_distinct(loops);
  return loops;
}

Classes classify_abstracting(const ir::Lts& lts, Equivalence equivalence, Endings endings) {
  Classes components = tau_components(lts);
  ir::Lts acyclic = contract(lts, components, marking_loops(lts, components, equivalence, endings));
  Classes branching = refine_branching(acyclic);
  if (equivalence != Equivalence::weak) return compose(std::move(components), branching);

  // Weak bisimilarity is coarser, and dearer, so it starts from the branching quotient.
  acyclic = contract(acyclic, branching);
  if (has_tau_edge(acyclic)) {
    const Classes sorted = tau_components(acyclic);
    acyclic = contract(acyclic, sorted);
    branching = compose(compose(std::move(branching), sorted), refine_weakly(acyclic));
  }
  return compose(std::move(components), branching);
}

/// The first state of a class has all the moves of the others.
ir::Lts strong_quotient(const ir::Lts& lts, const Classes& classes) {
  ir::Lts result;
  result.first_edge.reserve(std::size_t{classes.count} + 1);
  result.edge_target.reserve(lts.edge_count());
  result.edge_label.reserve(lts.edge_count());
  std::vector<std::uint64_t> moves;
  for (const StateId state : states_of(lts)) {
    if (classes.of_state[state] != result.state_count()) continue;
    moves.clear();
    for (const EdgeId edge : edges_of(lts, state)) {
      moves.push_back(pack(lts.edge_label[edge], classes.of_state[lts.edge_target[edge]]));
    }
    append_state(result, moves);
  }
  return result;
}

/// A class that mixes endings counts as the worst of them.
void copy_endings(const ir::Lts& lts, const Classes& classes, ir::Lts& result) {
  if (lts.error_state) result.error_state = classes.of_state[*lts.error_state];
  for (const StateId state : lts.finished_states) result.finished_states.push_back(classes.of_state[state]);
  if (result.finished_states.empty()) return;
  sort_distinct(result.finished_states);
  std::vector<bool> stuck(classes.count);
  for (const StateId state : states_of(lts)) {
    if (edges_of(lts, state).size() > 0) continue;
    if (!std::binary_search(lts.finished_states.begin(), lts.finished_states.end(), state)) {
      stuck[classes.of_state[state]] = true;
    }
  }
  std::erase_if(result.finished_states, [&](StateId number) -> bool { return stuck[number]; });
}

}  // namespace

Classes classify(const ir::Lts& lts, Equivalence equivalence, Endings endings) {
  if (lts.state_count() == 0) return {};
  const bool abstracts = equivalence != Equivalence::strong && has_tau_edge(lts);
  return in_order_of_first_states(abstracts ? classify_abstracting(lts, equivalence, endings)
                                            : refine_strongly(lts, by_ending(lts, endings)));
}

ir::Lts quotient(const ir::Lts& lts, const Classes& classes, Equivalence equivalence) {
  ir::Lts result;
  if (equivalence == Equivalence::strong) {
    result = strong_quotient(lts, classes);
  } else if (equivalence == Equivalence::divergence_preserving_branching) {
    result = contract(lts, classes, divergence_loops(lts, classes, tau_label));
  } else {
    result = contract(lts, classes);
  }
  result.labels = lts.labels;
  copy_endings(lts, classes, result);
  return result;
}

ir::Lts minimise(const ir::Lts& lts, Equivalence equivalence, Endings endings) {
  return quotient(lts, classify(lts, equivalence, endings), equivalence);
}

}  // namespace railcheck::relate
