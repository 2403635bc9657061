#include "frontend/mcrl2/process/alphabet.hpp"

#include <algorithm>

#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2 {
namespace {

using ActionSet = std::set<ir::ActionId>;

/// The processes under one operator, or under none, as far as the next operators.
struct Region {
  ActionOperator* op = nullptr;
  std::vector<std::size_t> inner;
  ActionSet inside;
  ActionSet outside;
};

class ActionTracer {
 public:
  ActionTracer(const ProcessSpecification& specification, std::vector<ir::ActionDeclaration>& actions)
      : names_(specification.action_names), actions_(actions), fates_(actions.size()) {
    find_regions(*specification.initial->body);
    while (pass_outwards()) source::stop_point();
    for (auto region = regions_.rbegin(); region != regions_.rend(); ++region) {
      if (region->op) record_fates(*region);
    }
  }

  void explain() {
    for (ir::ActionId id = 0; id < actions_.size(); ++id) {
      if (regions_.front().outside.contains(id)) continue;
      const Fate& fate = fates_[id];
      actions_[id].impossible_because = !fate.changed.empty()   ? fate.changed
                                        : !fate.stopped.empty() ? fate.stopped
                                                                : "no process does it";
    }
  }

  void warn(source::Diagnostics& diagnostics) const {
    std::set<ActionName> settled;
    for (ir::ActionId id = 0; id < actions_.size(); ++id) {
      const Fate& fate = fates_[id];
      if (regions_.front().outside.contains(id) || !fate.changed.empty() || fate.blocked) settled.insert(names_[id]);
    }
    for (ir::ActionId id = 0; id < actions_.size(); ++id) {
      const Fate& fate = fates_[id];
      if (!fate.disallowed || !settled.insert(names_[id]).second) continue;
      const std::string name = "`" + actions_[id].name + "`";
      if (fate.made_by) {
        diagnostics.warning("comm-not-allowed", fate.made_by,
                            name + " is not allowed, so this communication never happens");
      } else {
        diagnostics.warning("action-not-allowed", fate.first_use ? fate.first_use : actions_[id].span,
                            name + " never happens: " + fate.stopped);
      }
    }
  }

 private:
  struct Fate {
    /// How it goes on under another name or none.
    std::string changed;
    std::string stopped;
    bool disallowed = false;
    bool blocked = false;
    source::Span first_use;
    source::Span made_by;
  };

  void find_regions(const Process& initial) {
    std::vector<const Process*> starts{&initial};
    std::map<const Process*, std::size_t> known;
    regions_.emplace_back();
    for (std::size_t i = 0; i < starts.size(); ++i) {
      for_each_reachable(*starts[i], [&](const Process& process) {
        for (const ir::ActionTerm& action : process.actions) {
          regions_[i].inside.insert(action.action);
          if (!fates_[action.action].first_use) fates_[action.action].first_use = process.span;
        }
        if (!process.action_operator) return true;
        if (known.emplace(&process, regions_.size()).second) {
          regions_.push_back({process.action_operator});
          starts.push_back(process.operands[0]);
        }
        regions_[i].inner.push_back(known[&process]);
        return false;
      });
    }
  }

  bool pass_outwards() {
    bool grown = false;
    for (auto region = regions_.rbegin(); region != regions_.rend(); ++region) {
      for (const std::size_t inner : region->inner) {
        region->inside.insert(regions_[inner].outside.begin(), regions_[inner].outside.end());
      }
      const std::size_t before = region->outside.size();
      if (region->op) {
        pass_through(*region);
      } else {
        region->outside = region->inside;
      }
      grown = grown || region->outside.size() != before;
    }
    return grown;
  }

  void pass_through(Region& region) const {
    ActionOperator& op = *region.op;
    for (const ir::ActionId id : region.inside) op.operand_names.insert(names_[id]);
    std::set<ActionName> allowed;
    for (const NameBag& bag : op.allowed) {
      if (all_present(op, bag)) allowed.insert(bag.begin(), bag.end());
    }
    for (const ir::ActionId id : region.inside) {
      const bool listed = op.entry_of.contains(names_[id]);
      const bool stays = op.kind == ActionOperator::Kind::allow ? allowed.contains(names_[id])
                                                                : !listed || op.kind == ActionOperator::Kind::comm;
      if (stays) region.outside.insert(id);
      if (has_image(op, id)) region.outside.insert(op.image.at(id));
    }
  }

  static bool all_present(const ActionOperator& op, const NameBag& bag) {
    return std::all_of(bag.begin(), bag.end(), [&](ActionName name) { return op.operand_names.contains(name); });
  }

  bool has_image(const ActionOperator& op, ir::ActionId id) const {
    return op.image.contains(id) && all_present(op, op.entries[op.entry_of.at(names_[id])].names);
  }

  void record_fates(const Region& region) {
    const ActionOperator& op = *region.op;
    for (const ir::ActionId id : region.inside) {
      Fate& fate = fates_[id];
      const auto entry = op.entry_of.find(names_[id]);
      if (has_image(op, id)) {
        const bool comm = op.kind == ActionOperator::Kind::comm;
        fate.changed =
            std::string(comm ? "`comm`" : "`rename`") + " turns it into `" + actions_[op.image.at(id)].name + "`";
        if (comm) fates_[op.image.at(id)].made_by = op.entries[entry->second].span;
      } else if (op.kind == ActionOperator::Kind::comm && entry != op.entry_of.end()) {
        fate.stopped = "it has no partner for `" + brief_text(op.entries[entry->second].span) + "`";
        Fate& result = fates_[op.image.contains(id) ? op.image.at(id) : op.entries[entry->second].result];
        if (result.stopped.empty())
          result.stopped = "not all parts of `" + brief_text(op.entries[entry->second].span) + "` happen";
      } else if (!region.outside.contains(id)) {
        record_removal(fate, op, entry != op.entry_of.end());
      }
    }
  }

  static void record_removal(Fate& fate, const ActionOperator& op, bool listed) {
    if (op.kind == ActionOperator::Kind::hide) {
      fate.changed = "`hide` turns it into tau";
    } else if (op.kind == ActionOperator::Kind::block) {
      fate.blocked = true;
      fate.stopped = "`block` blocks it";
    } else if (!std::exchange(fate.disallowed, true)) {
      const std::string why = listed ? "`allow` has it only with actions that never happen" : "`allow` blocks it";
      fate.stopped = fate.stopped.starts_with("it has") ? fate.stopped + ", and " + why : why;
    }
  }

  const std::vector<ActionName>& names_;
  std::vector<ir::ActionDeclaration>& actions_;
  std::vector<Fate> fates_;
  /// Outer ones first.
  std::vector<Region> regions_;
};

}  // namespace

void trace_actions(const ProcessSpecification& specification, std::vector<ir::ActionDeclaration>& actions,
                   source::Diagnostics& diagnostics) {
  ActionTracer tracer(specification, actions);
  tracer.explain();
  tracer.warn(diagnostics);
}

}  // namespace railcheck::mcrl2
