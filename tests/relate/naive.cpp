#include "tests/relate/naive.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace railcheck::naive {
namespace {

using relate::Equivalence;
using relate::Observation;
using States = std::set<unsigned>;

class Steps {
 public:
  explicit Steps(const System& system) : from_(system.states) {
    for (const Transition& transition : system.transitions) from_[transition.source].push_back(transition);
  }

  const std::vector<Transition>& from(unsigned state) const { return from_[state]; }

  States after(const States& states, unsigned label) const {
    States targets;
    for (const unsigned state : states) {
      for (const Transition& step : from_[state]) {
        if (step.label == label) targets.insert(step.target);
      }
    }
    return targets;
  }

  template <class Allowed>
  States closure(States states, Allowed allowed) const {
    std::vector<unsigned> found(states.begin(), states.end());
    for (std::size_t next = 0; next < found.size(); ++next) {
      for (const Transition& step : from_[found[next]]) {
        if (step.label == 0 && allowed(step.target) && states.insert(step.target).second) found.push_back(step.target);
      }
    }
    return states;
  }
  States closure(States states) const {
    return closure(std::move(states), [](unsigned /*state*/) { return true; });
  }

  template <class Allowed>
  bool diverges(unsigned state, Allowed allowed) const {
    const States reached = closure({state}, allowed);
    return std::any_of(reached.begin(), reached.end(), [&](unsigned start) {
      States next = after({start}, 0);
      std::erase_if(next, [&](unsigned target) { return !allowed(target); });
      return closure(next, allowed).contains(start);
    });
  }
  bool any_diverges(const States& states) const {
    return std::any_of(states.begin(), states.end(),
                       [&](unsigned state) { return diverges(state, [](unsigned /*state*/) { return true; }); });
  }

  States labels(unsigned state) const {
    States labels;
    for (const Transition& step : from_[state]) labels.insert(step.label);
    return labels;
  }

 private:
  std::vector<std::vector<Transition>> from_;
};

bool can_answer(const Steps& steps, const Matrix& related, const Transition& step, unsigned state,
                Equivalence equivalence) {
  const auto any_related = [&](const States& targets) {
    return std::any_of(targets.begin(), targets.end(), [&](unsigned target) { return related[step.target][target]; });
  };
  if (equivalence == Equivalence::strong) return any_related(steps.after({state}, step.label));
  const States before = steps.closure({state});
  if (equivalence == Equivalence::weak) {
    return any_related(step.label == 0 ? before : steps.closure(steps.after(before, step.label)));
  }
  return std::any_of(before.begin(), before.end(), [&](unsigned middle) {
    return related[step.source][middle] &&
           ((step.label == 0 && related[step.target][middle]) || any_related(steps.after({middle}, step.label)));
  });
}

/// Two states stay together while they have the same ways out of their class, and both or neither can stay for ever.
Matrix bisimilar_with_divergence(const System& system) {
  const Steps steps(system);
  std::vector<std::size_t> colour(system.states, 0);
  for (unsigned round = 0; round < system.states; ++round) {
    std::map<std::tuple<std::size_t, bool, std::set<std::pair<unsigned, std::size_t>>>, std::size_t> colours;
    std::vector<std::size_t> next;
    for (unsigned state = 0; state < system.states; ++state) {
      const auto inside = [&](unsigned other) { return colour[other] == colour[state]; };
      std::set<std::pair<unsigned, std::size_t>> ways_out;
      for (const unsigned middle : steps.closure({state}, inside)) {
        for (const Transition& step : steps.from(middle)) {
          if (step.label != 0 || !inside(step.target)) ways_out.emplace(step.label, colour[step.target]);
        }
      }
      next.push_back(
          colours.try_emplace({colour[state], steps.diverges(state, inside), ways_out}, colours.size()).first->second);
    }
    if (next == colour) break;
    colour = next;
  }
  Matrix related(system.states);
  for (unsigned state = 0; state < system.states; ++state) {
    for (const std::size_t other : colour) related[state].push_back(other == colour[state]);
  }
  return related;
}

bool has_other_refusal(const Steps& steps, const States& left, const States& right) {
  return std::any_of(left.begin(), left.end(), [&](unsigned state) {
    const States offered = steps.labels(state);
    return !offered.contains(0) && std::none_of(right.begin(), right.end(), [&](unsigned other) {
      const States others = steps.labels(other);
      return std::includes(offered.begin(), offered.end(), others.begin(), others.end());
    });
  });
}

constexpr unsigned label_count = 4;

}  // namespace

System random_system(std::mt19937& random, unsigned most_states) {
  System system;
  system.states = 1 + random() % most_states;
  const unsigned visible = 1 + random() % (label_count - 1);
  const unsigned tau_share = random() % 4;
  const bool forward_taus = random() % 2 == 0;
  for (auto count = random() % (3 * system.states + 1); count > 0; --count) {
    Transition step{static_cast<unsigned>(random() % system.states), 0,
                    static_cast<unsigned>(random() % system.states)};
    if (random() % 4 >= tau_share) step.label = 1 + random() % visible;
    if ((step.label == 0 && forward_taus) || random() % 2 == 0) {
      if (step.source == step.target) continue;
      if (step.source > step.target) std::swap(step.source, step.target);
    }
    system.transitions.push_back(step);
  }
  return system;
}

System random_variant(std::mt19937& random, System system) {
  for (auto changes = 1 + random() % 3; changes > 0 && !system.transitions.empty(); --changes) {
    const std::size_t index = random() % system.transitions.size();
    const Transition step = system.transitions[index];
    const Steps steps(system);
    const auto kind = random() % 7;
    const unsigned copy = kind < 3 ? system.states++ : 0;
    if (kind == 0) {  // a tau after the step
      system.transitions[index].target = copy;
      system.transitions.push_back({copy, 0, step.target});
    } else if (kind < 3) {  // another way to take the step, to a whole or a partial copy of its target
      system.transitions.push_back({step.source, step.label, copy});
      for (const Transition& next : steps.from(step.target)) {
        if (kind == 1 || random() % 2 == 0) system.transitions.push_back({copy, next.label, next.target});
      }
    } else if (kind == 3) {  // a short cut past the taus after the step
      for (const unsigned target : steps.closure({step.target}))
        system.transitions.push_back({step.source, step.label, target});
    } else if (kind == 4) {
      system.transitions.push_back({step.source, 0, step.source});
    } else if (kind == 5) {
      system.transitions.erase(system.transitions.begin() + static_cast<std::ptrdiff_t>(index));
    } else {
      system.transitions[index].target = random() % system.states;
    }
  }
  return system;
}

System both(const System& left, const System& right) {
  System system{left.states + right.states, left.transitions};
  for (const Transition& step : right.transitions) {
    system.transitions.push_back({left.states + step.source, step.label, left.states + step.target});
  }
  return system;
}

System saturate(const System& system) {
  const Steps steps(system);
  System saturated{system.states, {}};
  for (unsigned state = 0; state < system.states; ++state) {
    const States before = steps.closure({state});
    for (unsigned label = 0; label < label_count; ++label) {
      for (const unsigned target : label == 0 ? before : steps.closure(steps.after(before, label))) {
        saturated.transitions.push_back({state, label, target});
      }
    }
  }
  return saturated;
}

ir::Lts to_lts(const System& system) {
  const Steps steps(system);
  ir::Lts lts;
  for (unsigned state = 0; state < system.states; ++state) {
    for (const Transition& step : steps.from(state)) {
      lts.edge_label.push_back(step.label);
      lts.edge_target.push_back(step.target);
    }
    lts.first_edge.push_back(lts.edge_count());
  }
  return lts;
}

System from_lts(const ir::Lts& lts) {
  System system{lts.state_count(), {}};
  for (unsigned state = 0; state < system.states; ++state) {
    for (ir::EdgeId edge = lts.first_edge[state]; edge < lts.first_edge[state + 1]; ++edge) {
      system.transitions.push_back({state, lts.edge_label[edge], lts.edge_target[edge]});
    }
  }
  return system;
}

std::string label_text(unsigned label) {
  return label == 0 ? "tau" : std::string(1, static_cast<char>('a' + label - 1));
}

std::string to_aut(const System& system) {
  std::string text =
      "des (0," + std::to_string(system.transitions.size()) + ',' + std::to_string(system.states) + ")\n";
  for (const Transition& step : system.transitions) {
    text += '(' + std::to_string(step.source) + ",\"" + label_text(step.label) + "\"," + std::to_string(step.target) +
            ")\n";
  }
  return text;
}

Matrix bisimilar(const System& system, Equivalence equivalence) {
  if (equivalence == Equivalence::divergence_preserving_branching) return bisimilar_with_divergence(system);
  const Steps steps(system);
  Matrix related(system.states, std::vector<bool>(system.states, true));
  for (bool changed = true; changed;) {
    changed = false;
    for (const Transition& step : system.transitions) {
      for (unsigned other = 0; other < system.states; ++other) {
        if (!related[step.source][other] || can_answer(steps, related, step, other, equivalence)) continue;
        related[step.source][other] = related[other][step.source] = false;
        changed = true;
      }
    }
  }
  return related;
}

std::optional<std::size_t> shortest_counterexample(const System& left, const System& right, Observation observation) {
  const Steps steps(both(left, right));
  const bool weak = observation != Observation::traces;
  const bool divergences = observation == Observation::failures_divergences;
  const auto close = [&](const States& states) { return weak ? steps.closure(states) : states; };
  std::set<std::pair<States, States>> seen;
  std::vector<std::pair<States, States>> layer{{close({0}), close({left.states})}};
  for (std::size_t length = 0; !layer.empty(); ++length) {
    for (const auto& [ours, theirs] : std::exchange(layer, {})) {
      if (ours.empty() || !seen.emplace(ours, theirs).second || (divergences && steps.any_diverges(theirs))) continue;
      if (theirs.empty() || (divergences && steps.any_diverges(ours))) return length;
      if ((divergences || observation == Observation::stable_failures) && has_other_refusal(steps, ours, theirs))
        return length;
      for (unsigned label = weak ? 1 : 0; label < label_count; ++label) {
        layer.emplace_back(close(steps.after(ours, label)), close(steps.after(theirs, label)));
      }
    }
  }
  return std::nullopt;
}

bool related(const System& left, const System& right, const relate::Relation& relation) {
  if (relation.kind == relate::RelationKind::bisimilarity)
    return bisimilar(both(left, right), relation.equivalence)[0][left.states];
  return !shortest_counterexample(left, right, relation.observation) &&
         (relation.kind == relate::RelationKind::inclusion ||
          !shortest_counterexample(right, left, relation.observation));
}

}  // namespace railcheck::naive
