#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "frontend/ir/system.hpp"
#include "frontend/source/diagnostics.hpp"
#include "frontend/station/findings.hpp"

namespace railcheck::station {

inline constexpr unsigned max_trains = 16;

struct Property {
  std::string_view name;
  std::string_view claim;
};

/// In the order of `Hazard`.
inline constexpr std::array<Property, 4> safety_properties = {{
    {"no-collision", "no two trains are in one section"},
    {"no-point-moved", "no point moves under or ahead of a train"},
    {"no-run-through", "no train runs through a trailing point"},
    {"no-train-off-route", "no train leaves its route"},
}};
inline constexpr Property usable_property = {"routes-usable", "every route can be set and travelled"};
inline constexpr Property static_property = {"table-consistent", "the route table agrees with the track and itself"};

struct Options {
  unsigned trains = 2;
  bool static_checks = true;
  /// Search small cases in place of the whole station. The verdicts are the same.
  bool decompose = true;
};

/// What a search is to look for.
struct Quest {
  std::vector<ir::FaultId> faults;
  /// The search looks for a state in which one is false.
  std::vector<ir::Expr> invariants;
};

struct Haul {
  /// No limit cut the search short, so what it did not find does not exist.
  bool finished = false;
  /// These follow the order of the Quest. For a fault, the rules of a shortest run into it.
  std::vector<std::optional<std::vector<ir::RuleId>>> runs;
  std::vector<bool> broken;
};

/// The caller lends the search, so that front ends link no checker.
using Search = std::function<Haul(const ir::System&, const Quest&)>;

/// Warnings of the static checks go to `diagnostics`. After a stop request, what is undecided is inconclusive.
Findings verify(const Layout& layout, const Options& options, const Search& search, source::Diagnostics& diagnostics);

/// What the verdicts rest on, in sentences.
std::vector<std::string> assumptions(const Layout& layout, const Options& options);

}  // namespace railcheck::station
