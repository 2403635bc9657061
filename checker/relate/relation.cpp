#include "checker/relate/relation.hpp"

#include <array>
#include <utility>

namespace railcheck::relate {
namespace {

constexpr std::array<Relation, 10> relations{{
    {"strong", RelationKind::bisimilarity, Observation::traces, Equivalence::strong, "is strongly bisimilar to",
     "is not strongly bisimilar to"},
    {"branching", RelationKind::bisimilarity, Observation::weak_traces, Equivalence::branching,
     "is branching bisimilar to", "is not branching bisimilar to"},
    {"divergence-preserving-branching", RelationKind::bisimilarity, Observation::weak_traces,
     Equivalence::divergence_preserving_branching, "is divergence-preserving branching bisimilar to",
     "is not divergence-preserving branching bisimilar to"},
    {"weak", RelationKind::bisimilarity, Observation::weak_traces, Equivalence::weak, "is weakly bisimilar to",
     "is not weakly bisimilar to"},
    {"trace", RelationKind::equivalence, Observation::traces, Equivalence::strong, "has the same traces as",
     "does not have the same traces as"},
    {"weak-trace", RelationKind::equivalence, Observation::weak_traces, Equivalence::branching,
     "has the same weak traces as", "does not have the same weak traces as"},
    {"trace-inclusion", RelationKind::inclusion, Observation::traces, Equivalence::strong, "has only traces of",
     "has a trace that is not one of"},
    {"weak-trace-inclusion", RelationKind::inclusion, Observation::weak_traces, Equivalence::branching,
     "has only weak traces of", "has a weak trace that is not one of"},
    {"stable-failures", RelationKind::inclusion, Observation::stable_failures,
     Equivalence::divergence_preserving_branching, "is a stable-failures refinement of",
     "is not a stable-failures refinement of"},
    {"failures-divergence", RelationKind::inclusion, Observation::failures_divergences,
     Equivalence::divergence_preserving_branching, "is a failures-divergence refinement of",
     "is not a failures-divergence refinement of"},
}};

constexpr std::array<std::pair<std::string_view, std::string_view>, 11> relation_aliases{{
    {"bisim", "strong"},
    {"branching-bisim", "branching"},
    {"dpbranching", "divergence-preserving-branching"},
    {"dpbranching-bisim", "divergence-preserving-branching"},
    {"weak-bisim", "weak"},
    {"trace-ac", "trace-inclusion"},
    {"weak-trace-ac", "weak-trace-inclusion"},
    {"failures", "stable-failures"},
    {"weak-failures", "stable-failures"},
    {"failures-divergences", "failures-divergence"},
    {"fd", "failures-divergence"},
}};

}  // namespace

std::span<const Relation> all_relations() { return relations; }

std::vector<std::string> relation_names() {
  std::vector<std::string> names;
  names.reserve(relations.size());
  for (const Relation& relation : relations) names.emplace_back(relation.name);
  return names;
}

std::optional<Relation> find_relation(std::string_view name) {
  for (const auto& [alias, meaning] : relation_aliases) {
    if (name == alias) name = meaning;
  }
  for (const Relation& relation : relations) {
    if (relation.name == name) return relation;
  }
  return std::nullopt;
}

}  // namespace railcheck::relate
