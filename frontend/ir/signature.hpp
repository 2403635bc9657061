#pragma once

#include <deque>
#include <map>
#include <tuple>

#include "frontend/ir/expr.hpp"

namespace railcheck::ir {

/// Owns the sorts and functions of a model, which refer to each other in cycles.
class Signature {
 public:
  /// The caller fills in the constructors.
  SortInfo& add_structure(std::string name);
  /// A list, set or bag sort.
  Sort container(SortKind kind, Sort element);
  Sort function_sort(const std::vector<Sort>& domain, Sort result);
  /// The caller fills in the body.
  Function& add_function(Function function);

 private:
  Sort derived(SortKind kind, const std::vector<Sort>& domain, Sort element, std::string name);

  std::deque<SortInfo> sorts_;
  std::deque<Function> functions_;
  std::map<std::tuple<SortKind, std::vector<Sort>, Sort>, Sort> derived_;
};

}  // namespace railcheck::ir
