#include "checker/logic/mu/vacuity.hpp"

#include <algorithm>
#include <deque>
#include <set>
#include <unordered_set>

#include "checker/logic/wording.hpp"

namespace railcheck::logic::mu {
namespace {

/// Nodes past these are taken to be reached in few states each.
constexpr NodeId nodes_with_bit_vectors = 512;

class TriggerSearch {
 public:
  explicit TriggerSearch(Product& product)
      : product_(product), met_(product.formula().terms().triggers.size()), unmet_(met_.size()) {}

  std::optional<std::vector<bool>> run() && {
    for (reach({}); unmet_ > 0 && !queue_.empty(); queue_.pop_front()) {
      source::stop_point();
      const Position position = queue_.front();
      certain_ = certain_ && position.node != unknown_node && !product_.is_cut_off(position);
      follow_in_state(position);
      product_.for_each_move(position, [&](ir::EdgeId edge, const Targets& targets) {
        follow(targets, product_.graph().lts.edge_target[edge]);
      });
    }
    return unmet_ == 0 || certain_ ? std::optional(std::move(met_)) : std::nullopt;
  }

 private:
  void meet(const std::vector<TriggerId>& triggers) {
    for (const TriggerId trigger : triggers) {
      unmet_ -= met_[trigger] ? 0 : 1;
      met_[trigger] = true;
    }
  }

  void follow(const Targets& targets, ir::StateId state) {
    meet(targets.triggers);
    for (const NodeId node : targets.nodes) reach({node, state});
  }

  void follow_in_state(Position from) {
    meet(product_.formula()[from.node].here.triggers);
    const Product::Operands& operands = product_.operands(from.node);
    for (const NodeId node : operands.others) reach({node, from.state});
    if (operands.local.empty() || (!product_.is_local(from.node) && !is_new_for_menu(from))) return;
    for (const NodeId node : operands.local) reach({node, from.state});
  }

  bool is_new_for_menu(Position position) { return by_menu_.insert(product_.menu_key(position)).second; }

  void reach(Position position) {
    if (product_.is_local(position.node)) {
      if (!is_new_for_menu(position)) return;
    } else if (position.node < nodes_with_bit_vectors) {
      std::vector<bool>& states = common_[position.node];
      if (states.empty()) states.resize(product_.graph().lts.state_count());
      if (states[position.state]) return;
      states[position.state] = true;
    } else if (!rare_.insert(position.key()).second) {
      return;
    }
    queue_.push_back(position);
  }

  Product& product_;
  std::vector<bool> met_;
  std::size_t unmet_;
  bool certain_ = true;
  std::deque<Position> queue_;
  std::vector<std::vector<bool>> common_{nodes_with_bit_vectors};
  std::unordered_set<std::uint64_t> rare_;
  std::unordered_set<std::uint64_t> by_menu_;
};

using ActionBag = std::vector<ir::ActionId>;

ActionBag bag_of(const std::vector<ir::ActionTerm>& actions) {
  ActionBag bag;
  bag.reserve(actions.size());
  for (const ir::ActionTerm& action : actions) bag.push_back(action.action);
  std::ranges::sort(bag);
  return bag;
}

std::string name_of(const ir::System& system, const ActionBag& bag) {
  std::string text;
  for (const ir::ActionId action : bag) text += (text.empty() ? "" : "|") + system.actions[action].name;
  return "`" + text + "`";
}

/// The bags of actions that the rules show, or with `fired` those that did give a transition.
std::set<ActionBag> shown_bags(const ir::System& system, const std::vector<bool>* fired = nullptr) {
  std::set<ActionBag> bags;
  for (ir::RuleId rule = 0; rule < system.rules.size(); ++rule) {
    if (fired == nullptr || (*fired)[rule]) bags.insert(bag_of(system.rules[rule].actions));
  }
  return bags;
}

std::string impossible_fact(const ir::System& system, ir::ActionId action) {
  const std::string& cause = system.actions[action].impossible_because;
  return cause.empty() ? "" : name_of(system, {action}) + " never happens: " + cause;
}

/// An action formula matches a whole label, so `a` is not met by `a|b`, nor `a|b` by `a` and then `b`.
std::string wrong_company_fact(const ir::System& system, const ActionBag& bag, const std::set<ActionBag>& shown) {
  if (bag.empty() || shown.contains(bag)) return "";
  for (const ActionBag& other : shown) {
    if (std::ranges::includes(other, bag)) {
      return name_of(system, bag) + " never happens on its own: it is part of " + name_of(system, other);
    }
  }
  return bag.size() > 1 ? name_of(system, bag) + " never happens: no step shows these actions together" : "";
}

/// Empty if the system has a step for it.
std::string why_impossible(const ir::System& system, const ir::ActionFormula& atom, const std::set<ActionBag>& shown) {
  if (!atom.impossible_because.empty()) return quote(atom.span.text()) + " never happens: " + atom.impossible_because;
  for (const ir::ActionTerm& term : atom.actions) {
    if (std::string fact = impossible_fact(system, term.action); !fact.empty()) return fact;
  }
  const auto is_possible = [&](const ir::LabelFit& fit) { return impossible_fact(system, fit.action).empty(); };
  if (!atom.fits.empty() && std::ranges::none_of(atom.fits, is_possible))
    return impossible_fact(system, atom.fits[0].action);
  return wrong_company_fact(system, bag_of(atom.actions), shown);
}

void for_each_modality(const ir::StateFormula& formula, const std::function<void(const ir::StateFormula&)>& visit) {
  if (formula.kind == ir::StateFormula::Kind::box || formula.kind == ir::StateFormula::Kind::diamond) visit(formula);
  for (const ir::StateFormula& operand : formula.operands) for_each_modality(operand, visit);
}

void add_once(std::vector<std::string>& sentences, std::string sentence) {
  if (std::ranges::count(sentences, sentence) == 0) sentences.push_back(std::move(sentence));
}

std::string describe_unmet(const Trigger& trigger) {
  const std::string box = quote_with_line(trigger.box->span);
  if (trigger.ends_inside_element) return "No run gets as far as the last step of " + box + ".";
  if (trigger.path.empty()) return "No run gets to " + box + ": what leads to it never happens.";
  std::string path;
  for (const ir::RegularFormula& element : trigger.path)
    path += (path.empty() ? "" : " . ") + std::string(element.span.text());
  const source::Span& first = trigger.path.front().span;
  const std::string line = quote_with_line(first).substr(quote(first.text()).size());
  return "The trigger " + quote(path) + line + " never happens.";
}

/// Whether the system has a step for it, and yet none was ever taken.
bool is_never_enabled(const ir::System& system, const ir::ActionFormula& atom, const std::set<ActionBag>& shown,
                      const std::set<ActionBag>& taken) {
  if (!why_impossible(system, atom, shown).empty()) return false;
  if (atom.kind == ir::ActionFormula::Kind::multi_action) return !taken.contains(bag_of(atom.actions));
  return std::ranges::none_of(atom.fits, [&](const ir::LabelFit& fit) { return taken.contains({fit.action}); });
}

}  // namespace

std::optional<std::vector<bool>> find_met_triggers(Product& product) { return TriggerSearch(product).run(); }

ImpossibleActions::ImpossibleActions(const ir::System& system, const ir::StateFormula& formula) {
  const std::set<ActionBag> shown = shown_bags(system);
  for_each_modality(formula, [&](const ir::StateFormula& modality) {
    for_each_action(modality.path, [&](const ir::ActionFormula& atom, bool negative) {
      std::string fact = why_impossible(system, atom, shown);
      const bool helps = (modality.kind == ir::StateFormula::Kind::box) != negative;
      if (!fact.empty()) mentions_.push_back({std::move(fact), atom.span, helps});
    });
  });
}

std::vector<std::string> ImpossibleActions::reasons() const {
  std::vector<std::string> sentences;
  for (const Mention& mention : mentions_) {
    if (mention.helps) add_once(sentences, mention.fact + (mention.fact.ends_with('?') ? "" : "."));
  }
  return sentences;
}

void ImpossibleActions::warn(source::Diagnostics& diagnostics) const {
  std::set<std::string> told;
  for (const Mention& mention : mentions_) {
    if (told.insert(mention.fact).second) diagnostics.warning("impossible-action", mention.span, mention.fact);
  }
}

std::vector<std::string> explain_unmet_triggers(const ir::System& system, const Terms& terms,
                                                const std::vector<bool>& met, const std::vector<bool>& fired) {
  std::vector<std::string> sentences;
  if (std::ranges::count(met, false) == 0) return sentences;
  const std::set<ActionBag> shown = shown_bags(system);
  const std::set<ActionBag> taken = fired.empty() ? shown : shown_bags(system, &fired);
  for (TriggerId id = 0; id < met.size(); ++id) {
    const Trigger& trigger = terms.triggers[id];
    if (met[id] || (trigger.outer && !met[*trigger.outer])) continue;
    add_once(sentences, describe_unmet(trigger));
    for (const ir::RegularFormula& element : trigger.path) {
      for_each_action(element, [&](const ir::ActionFormula& atom, bool negative) {
        if (negative || fired.empty() || !is_never_enabled(system, atom, shown, taken)) return;
        add_once(sentences, quote(atom.span.text()) + " is possible in no reachable state.");
      });
    }
  }
  return sentences;
}

}  // namespace railcheck::logic::mu
