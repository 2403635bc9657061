#pragma once

#include <array>
#include <iosfwd>

#include "checker/relate/compare.hpp"
#include "checker/report/json.hpp"
#include "checker/report/report.hpp"
#include "checker/report/style.hpp"

namespace railcheck::report {

/// A comparison with what it compared. It points to the models.
struct Compared {
  std::array<const ir::Model*, 2> models;
  /// What sentences call the two sides.
  std::array<std::string, 2> names;
  relate::Relation relation;
  relate::Comparison comparison;
};

/// Of kind "relation". The trace, if any, runs on the side that has the difference.
Result describe_comparison(const Compared& compared);

/// The actions that only one side has, the verdict, and the difference.
void print_comparison(std::ostream& out, const Compared& compared, const Style& style);

/// The keys `relation`, `related`, `left`, `right` and `difference`.
Json to_json(const Compared& compared);

/// The first few, and how many more there are.
std::string short_list(const std::vector<std::string>& items, std::size_t most = 12);

}  // namespace railcheck::report
