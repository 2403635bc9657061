#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "checker/relate/minimise.hpp"

namespace railcheck::relate {

/// What can be seen of a run.
enum class Observation { traces, weak_traces, stable_failures, failures_divergences };

enum class RelationKind {
  bisimilarity,
  /// The same observations can be made of both sides.
  equivalence,
  /// Each observation of the left side can be made of the right.
  inclusion,
};

struct Relation {
  std::string_view name;
  RelationKind kind;
  /// For a bisimilarity: observations that it implies are the same.
  Observation observation;
  /// The bisimilarity itself, or one that implies the relation.
  Equivalence equivalence;
  /// These complete "A ... B".
  std::string_view holds;
  std::string_view fails;
};

std::span<const Relation> all_relations();
std::vector<std::string> relation_names();
/// Also knows the names that mCRL2's ltscompare uses.
std::optional<Relation> find_relation(std::string_view name);

}  // namespace railcheck::relate
