#pragma once

#include <random>
#include <string>
#include <vector>

#include "checker/relate/relation.hpp"

/// The relations straight from their definitions, and random systems to try them on.
namespace railcheck::naive {

struct Transition {
  unsigned source;
  /// 0 is tau, 1 is `a`, 2 is `b`...
  unsigned label;
  unsigned target;
};

struct System {
  unsigned states = 1;
  std::vector<Transition> transitions;
};

System random_system(std::mt19937& random, unsigned most_states);
/// Much the same behaviour, but changed in ways that only some relations ignore.
System random_variant(std::mt19937& random, System system);
/// The states of `right` come after those of `left`.
System both(const System& left, const System& right);
/// A transition for each weak step.
System saturate(const System& system);

ir::Lts to_lts(const System& system);
System from_lts(const ir::Lts& lts);
std::string label_text(unsigned label);
std::string to_aut(const System& system);

using Matrix = std::vector<std::vector<bool>>;
Matrix bisimilar(const System& system, relate::Equivalence equivalence);

/// The length of a shortest trace that shows an observation of `left` which `right` lacks.
std::optional<std::size_t> shortest_counterexample(const System& left, const System& right,
                                                   relate::Observation observation);
bool related(const System& left, const System& right, const relate::Relation& relation);

}  // namespace railcheck::naive
