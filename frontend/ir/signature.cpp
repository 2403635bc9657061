#include "frontend/ir/signature.hpp"

namespace railcheck::ir {
namespace {

/// Sorts that are built from each other could otherwise have names of exponential length.
constexpr std::size_t max_sort_name = 400;

const char* container_name(SortKind kind) {
  switch (kind) {
    case SortKind::list:
      return "List";
    case SortKind::set:
      return "Set";
    case SortKind::finite_set:
      return "FSet";
    case SortKind::bag:
      return "Bag";
    default:
      return "FBag";
  }
}

}  // namespace

SortInfo& Signature::add_structure(std::string name) {
  SortInfo& sort = sorts_.emplace_back();
  sort.name = std::move(name);
  return sort;
}

Sort Signature::container(SortKind kind, Sort element) {
  return derived(kind, {}, element, container_name(kind) + ("(" + element->name + ")"));
}

Sort Signature::function_sort(const std::vector<Sort>& domain, Sort result) {
  std::string name;
  for (const Sort argument : domain) {
    if (!name.empty()) name += " # ";
    name += argument->kind == SortKind::function ? "(" + argument->name + ")" : argument->name;
  }
  return derived(SortKind::function, domain, result, name + " -> " + result->name);
}

Function& Signature::add_function(Function function) { return functions_.emplace_back(std::move(function)); }

Sort Signature::derived(SortKind kind, const std::vector<Sort>& domain, Sort element, std::string name) {
  Sort& known = derived_[{kind, domain, element}];
  if (known == nullptr) {
    // The number keeps a shortened name unique.
    if (name.size() > max_sort_name) name = name.substr(0, max_sort_name / 2) + "... " + std::to_string(sorts_.size());
    SortInfo& sort = add_structure(std::move(name));
    sort.kind = kind;
    sort.domain = domain;
    sort.element = element;
    known = &sort;
  }
  return known;
}

}  // namespace railcheck::ir
