#include "checker/logic/mu/explain.hpp"

#include <algorithm>
#include <stdexcept>

#include "checker/logic/wording.hpp"
#include "frontend/ir/print.hpp"

namespace railcheck::logic::mu {
namespace {

using Shape = ir::StateFormula::Kind;

bool is_modality(const ir::StateFormula& formula) {
  return formula.kind == Shape::box || formula.kind == Shape::diamond;
}
bool is_literal(const ir::StateFormula& formula) {
  return formula.kind == Shape::value && formula.value->op == ir::Op::constant &&
         !formula.span.text().starts_with("val");
}

/// That the formula has this value, in terms of its text.
std::string claim(const ir::StateFormula& formula, bool value) {
  return quote(formula.span.text()) + (value != formula.negated ? " holds" : " does not hold");
}

class Explainer {
 public:
  Explainer(Product& product, const Play& play, bool holds)
      : product_(product), terms_(product.formula().terms()), play_(play), holds_(holds) {}

  std::vector<std::string> run() && {
    Position from;
    for (const PlayStep& step : play_.stem) {
      for (Passage& passage : way(from, step)) enter(std::move(passage));
      if (step.edge) moved_ = true;
      if (product_.formula()[from.node].side == loser() && has_alternatives(from.node)) fork_ = from.node;
      from = step.to;
    }
    if (!holds_) name_conjuncts();
    name_values();
    if (play_.loop.empty()) {
      describe_end();
    } else {
      describe_loop();
    }
    if (fork_) {
      const ir::StateFormula& whole = *term_of(*fork_).source;
      sentences_.push_back("That is one part of " + quote_with_line(whole.span) + "; the others " +
                           (holds_ ? "hold too." : "do not help either."));
    }
    return std::move(sentences_);
  }

 private:
  Side loser() const { return holds_ ? Side::all : Side::any; }
  const Term& term_of(NodeId node) { return product_.formula().term_of(node); }
  std::string place() const { return moved_ ? "At the end of this run" : "In the initial state"; }

  bool has_alternatives(NodeId id) {
    const Node& node = product_.formula()[id];
    return node.here.nodes.size() + node.steps.size() > 1;
  }

  std::vector<Passage> way(Position from, const PlayStep& step) {
    const ir::Lts& lts = product_.graph().lts;
    return product_.formula().way(from.node, step.edge ? &lts.labels[lts.edge_label[*step.edge]] : nullptr,
                                  step.to.node);
  }

  /// Going round a loop again leaves all that was entered inside it.
  void enter(Passage passage) {
    if (terms_[passage.term].kind == Term::Kind::loop) {
      open_.erase(std::ranges::find(open_, passage.term, &Passage::term), open_.end());
    }
    open_.push_back(std::move(passage));
  }

  void name_conjuncts() {
    std::vector<const ir::StateFormula*> conjuncts;
    for (const Passage& passage : open_) {
      if (terms_[passage.term].kind == Term::Kind::conjunct) conjuncts.push_back(terms_[passage.term].source);
    }
    if (conjuncts.empty()) return;
    const ir::StateFormula& first = *conjuncts.front();
    const ir::StateFormula& last = *conjuncts.back();
    sentences_.push_back(first.negated ? "The part " + quote_with_line(first.span) + " holds, and must not."
                                       : "The conjunct " + quote_with_line(first.span) + " fails.");
    if (&last != &first && last.kind != Shape::value) sentences_.push_back("Within it, " + claim(last, false) + ".");
  }

  std::string values(bool of_loops) const {
    std::string text;
    for (const Passage& passage : open_) {
      if ((terms_[passage.term].kind == Term::Kind::loop) != of_loops) continue;
      for (const auto& [variable, value] : passage.bindings) {
        text += (text.empty() ? "" : ", ") + variable.name + " = " + ir::to_string(value, variable.sort);
      }
    }
    return text;
  }

  void name_values() {
    if (const std::string chosen = values(false); !chosen.empty()) {
      sentences_.push_back((holds_ ? "It holds for " : "It fails for ") + chosen + ".");
    }
    if (const std::string parameters = values(true); moved_ && !parameters.empty()) {
      sentences_.push_back("By then the fixpoint's parameters are " + parameters + ".");
    }
  }

  const ir::StateFormula* last_modality() const {
    for (auto passage = open_.rbegin(); passage != open_.rend(); ++passage) {
      const Term& term = terms_[passage->term];
      if (term.kind != Term::Kind::conjunct && is_modality(*term.source)) return term.source;
    }
    return nullptr;
  }

  void describe_constant() {
    const ir::StateFormula* modality = last_modality();
    const ir::StateFormula& last = *(open_.empty() ? terms_[terms_.root] : terms_[open_.back().term]).source;
    if (modality != nullptr && is_literal(modality->operands[0])) {
      const std::string run = moved_ ? "This run ends with " : "The empty run is ";
      sentences_.push_back(run + "a match for " + quote(modality->path.span.text()) +
                           (holds_ ? "." : ", which the formula forbids."));
    } else {
      sentences_.push_back(place() + ", " + claim(last, holds_) + ".");
    }
  }

  /// A piece of a fixpoint says little on its own, unless a run has led to it.
  const ir::StateFormula& formula_at_end() {
    const Term& term = term_of(play_.end().node);
    for (const Passage& passage : open_) {
      if (!moved_ && term.cycle && terms_[passage.term].cycle == term.cycle && !is_modality(*term.source)) {
        return *terms_[passage.term].source;
      }
    }
    return term.moved_quantifier != nullptr ? *term.moved_quantifier : *term.source;
  }

  std::string what_cannot_happen(const ir::StateFormula& diamond) const {
    const ir::StateFormula& body = diamond.operands[0];
    const std::string path = quote(diamond.path.span.text());
    if (path == "`true*`") return "no state can be reached where " + claim(body, true);
    const bool one_step = diamond.path.kind == ir::RegularFormula::Kind::step;
    const std::string run = one_step ? "next step" : moved_ ? "continuation" : "run";
    return "no " + run + " matches " + path + (is_literal(body) ? "" : " and leads to where " + claim(body, true));
  }

  void describe_end() {
    const Position end = play_.end();
    if (end.node < root_node) return describe_constant();
    const ir::StateFormula& formula = formula_at_end();
    const ir::Lts& lts = product_.graph().lts;
    const bool stuck =
        lts.first_edge[end.state] == lts.first_edge[end.state + 1] && end.state < product_.graph().expanded;
    if (!is_modality(formula) || holds_) {
      sentences_.push_back(place() + ", " + claim(formula, holds_) + (stuck ? ": no step is possible." : "."));
    } else if (stuck && formula.path.span.text() == "true") {
      sentences_.push_back(place() + ", no step is possible.");
    } else {
      sentences_.push_back(place() + (stuck ? ", no step is possible, so " : ", ") + what_cannot_happen(formula) + ".");
    }
  }

  /// The `a` of `[!a]X`, if that is the only step that the loop takes.
  const ir::ActionFormula* avoided_by_loop() {
    const ir::ActionFormula* taken = nullptr;
    Position from = play_.end();
    for (const PlayStep& step : play_.loop) {
      for (const Passage& passage : way(from, step)) {
        const ir::ActionFormula* action = terms_[passage.term].action;
        if (action != nullptr && taken != nullptr && action != taken) return nullptr;
        if (action != nullptr) taken = action;
      }
      from = step.to;
    }
    return taken != nullptr && taken->kind == ir::ActionFormula::Kind::negation ? taken->operands.data() : nullptr;
  }

  void describe_loop() {
    const ir::StateFormula& source = *term_of(play_.end().node).source;
    const std::string fixpoint = quote(source.span.text());
    if (edges_of(play_.loop).empty()) {
      sentences_.push_back(place() + ", " + fixpoint + " refers to itself without a step in between.");
    } else if (const ir::ActionFormula* avoided = avoided_by_loop()) {
      sentences_.push_back("The loop can repeat for ever without " + quote(avoided->span.text()) + ".");
    } else if (!holds_ && !source.negated) {
      sentences_.push_back("The loop can repeat for ever, but " + fixpoint + " requires it to end.");
    } else {
      sentences_.push_back("The loop can repeat for ever, so " + claim(source, holds_) + " on it.");
    }
  }

  Product& product_;
  const Terms& terms_;
  const Play& play_;
  bool holds_;
  /// The terms that the end of the stem lies inside.
  std::vector<Passage> open_;
  /// The last place where the play followed one of several options of the loser.
  std::optional<NodeId> fork_;
  bool moved_ = false;
  std::vector<std::string> sentences_;
};

search::Graph graph_of(const eval::Trace& run) {
  search::Graph graph;
  ir::Lts& lts = graph.lts;
  std::unordered_map<ir::Label, ir::LabelId, ir::LabelHash> ids{{ir::Label{}, ir::tau_label}};
  for (const eval::Step& step : run.steps) {
    const auto [entry, added] = ids.try_emplace(step.label, static_cast<ir::LabelId>(lts.labels.size()));
    if (added) lts.labels.push_back(step.label);
    lts.edge_label.push_back(entry->second);
    lts.edge_target.push_back(++graph.expanded);
    lts.first_edge.push_back(lts.edge_count());
  }
  lts.first_edge.push_back(lts.edge_count());
  return graph;
}

}  // namespace

std::vector<std::string> explain(Product& product, const Play& play, bool holds) {
  return Explainer(product, play, holds).run();
}

std::vector<std::string> explain_run(const Terms& terms, const eval::Trace& run, bool holds) {
  const search::Graph graph = graph_of(run);
  Product product(terms, graph);
  const Decision decision = decide_by_game(product);
  if (decision.holds != holds) throw std::logic_error("a monitor's run does not decide its formula");
  return explain(product, find_play(product, decision), holds);
}

std::vector<std::string> explain_absence(const Terms& terms) {
  const search::Graph nothing_explored = graph_of({});
  Product product(terms, nothing_explored);
  // Only the loser ever has a choice, so the play stays in the initial state, and every position on it is false.
  return explain(product, find_play(product, Side::all, [](Position) { return true; }), false);
}

}  // namespace railcheck::logic::mu
