#include "frontend/mcrl2/process/filter.hpp"

#include <algorithm>

#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2 {
namespace {

/// Past this many multi-actions a filter gives up and admits everything.
constexpr std::size_t max_filter_size = 100'000;

using Origins = std::map<ActionName, std::vector<NameBag>>;

/// For each name, what the operand can do to show it outside.
Origins origins_of(const ActionOperator& op) {
  Origins origins;
  for (const ActionName name : op.operand_names) {
    if (op.kind == ActionOperator::Kind::comm || !op.entry_of.contains(name)) origins[name].push_back({name});
  }
  if (op.kind != ActionOperator::Kind::comm && op.kind != ActionOperator::Kind::rename) return origins;
  for (const ActionOperator::Entry& entry : op.entries) {
    const auto present = [&](ActionName name) { return op.operand_names.contains(name); };
    if (std::all_of(entry.names.begin(), entry.names.end(), present)) origins[entry.result].push_back(entry.names);
  }
  return origins;
}

/// False if there are too many.
bool add_preimages(const NameBag& bag, const Origins& origins, bool partial, std::set<NameBag>& into) {
  std::set<NameBag> so_far{{}};
  for (const ActionName name : bag) {
    source::stop_point();
    const auto found = origins.find(name);
    if (found == origins.end()) {
      if (partial) continue;
      return true;
    }
    std::set<NameBag> longer;
    for (const NameBag& start : so_far) {
      for (const NameBag& origin : found->second) {
        NameBag joined;
        std::merge(start.begin(), start.end(), origin.begin(), origin.end(), std::back_inserter(joined));
        longer.insert(std::move(joined));
      }
    }
    so_far = std::move(longer);
    if (so_far.size() + into.size() > max_filter_size) return false;
  }
  into.merge(so_far);
  return true;
}

std::set<ActionName> names_of_bags(const std::set<NameBag>& bags) {
  std::set<ActionName> names;
  for (const NameBag& bag : bags) names.insert(bag.begin(), bag.end());
  return names;
}

Filter below_allow(const Filter& outer, const ActionOperator& allow) {
  const std::set<ActionName> extra = names_of_bags(outer.extras);
  Filter inner{{NameBag{}}, {}};
  for (const NameBag& bag : allow.allowed) {
    NameBag needed = bag;
    std::erase_if(needed, [&](ActionName name) { return extra.contains(name); });
    const auto covers = [&](const NameBag& wanted) {
      return std::includes(wanted.begin(), wanted.end(), needed.begin(), needed.end());
    };
    if (std::any_of(outer.wanted.begin(), outer.wanted.end(), covers)) inner.wanted.insert(bag);
  }
  return inner;
}

}  // namespace

Filter Filter::everything(const std::set<ActionName>& names) {
  Filter filter{{NameBag{}}, {}};
  for (const ActionName name : names) filter.extras.insert({name});
  return filter;
}

Filter Filter::below(const ActionOperator& op) const {
  if (op.kind == ActionOperator::Kind::allow) return below_allow(*this, op);
  const Origins origins = origins_of(op);
  Filter inner{{}, {}, partial};
  for (const NameBag& bag : wanted) {
    if (!add_preimages(bag, origins, partial, inner.wanted)) return everything(op.operand_names);
  }
  for (const NameBag& bag : extras) {
    if (!add_preimages(bag, origins, partial, inner.extras)) return everything(op.operand_names);
  }
  if (op.kind == ActionOperator::Kind::hide) {
    for (const ActionOperator::Entry& entry : op.entries) inner.extras.insert(entry.names);
  }
  return inner;
}

std::set<ActionName> Filter::names() const {
  std::set<ActionName> all = names_of_bags(wanted);
  all.merge(names_of_bags(extras));
  return all;
}

}  // namespace railcheck::mcrl2
