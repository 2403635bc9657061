#pragma once

#include <tsl/robin_map.h>

#include <unordered_map>

#include "checker/relate/compare/inclusion.hpp"

namespace railcheck::relate {

using SubsetId = std::uint32_t;

/// The subset construction, built only as far as it is asked for. A set of one state has that state's number, so the
/// deterministic part of a system costs nothing.
class Subsets {
 public:
  /// If `weak`, every set is closed under tau steps.
  Subsets(const Behaviour& behaviour, bool weak);

  SubsetId initial() { return closure_of(behaviour_.initial); }
  /// `none` if no member has the label.
  SubsetId after(SubsetId subset, LabelId label);
  /// In rising order.
  std::span<const StateId> members(SubsetId subset) const;
  bool has_open_member(SubsetId subset) const;
  /// How many edges have been followed.
  std::uint64_t work() const { return work_; }

 private:
  struct Subset {
    const std::vector<StateId>* members;
    bool has_open_member;
  };

  SubsetId closure_of(StateId state);
  SubsetId close_and_intern(std::vector<StateId> states);

  Behaviour behaviour_;
  bool weak_;
  /// Entry s is s.
  std::vector<StateId> singletons_;
  std::vector<SubsetId> closures_;
  std::unordered_map<std::vector<StateId>, SubsetId, WordHash> numbers_;
  std::vector<Subset> larger_;
  tsl::robin_map<std::uint64_t, SubsetId, WordHash> steps_;
  std::vector<bool> seen_;
  std::uint64_t work_ = 0;
};

}  // namespace railcheck::relate
