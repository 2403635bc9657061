#include "checker/relate/compare/formula.hpp"

namespace railcheck::relate {
namespace {

/// Pushes negations inwards, so that `[a]false` is written for `!<a>true`.
class FormulaWriter {
 public:
  FormulaWriter(const Formula& formula, const std::function<std::string(LabelId)>& spell)
      : formula_(formula), spell_(spell) {}

  std::optional<std::string> run() && {
    write(static_cast<Formula::Id>(formula_.parts.size() - 1), true);
    if (too_large()) return std::nullopt;
    return std::move(text_);
  }

 private:
  bool too_large() const { return too_deep_ || text_.size() > max_formula_bytes; }

  void write(Formula::Id id, bool positive) {
    for (; formula_.parts[id].kind == Formula::Kind::negation; positive = !positive)
      id = formula_.parts[id].operands[0];
    too_deep_ = too_deep_ || depth_ == max_formula_nesting;
    if (too_large()) return;
    ++depth_;
    const Formula::Part& part = formula_.parts[id];
    if (part.kind == Formula::Kind::conjunction) {
      write_junction(part, positive);
    } else if (part.kind == Formula::Kind::possibly) {
      write_modality(id, positive);
    } else {
      write_fixpoint(part, positive);
    }
    --depth_;
  }

  void write_junction(const Formula::Part& part, bool positive) {
    if (part.operands.empty()) {
      text_ += positive ? "true" : "false";
      return;
    }
    const char* separator = "(";
    for (const Formula::Id operand : part.operands) {
      text_ += separator;
      write(operand, positive);
      separator = positive ? " && " : " || ";
    }
    text_ += ')';
  }

  void write_modality(Formula::Id id, bool positive) {
    std::vector<LabelId> path;
    for (; formula_.parts[id].kind == Formula::Kind::possibly; id = formula_.parts[id].operands[0]) {
      for (const LabelId label : formula_.parts[id].labels) {
        if (label != Formula::any_taus || path.empty() || path.back() != label) path.push_back(label);
      }
    }
    if (formula_.is_true(id) && !path.empty() && path.back() == Formula::any_taus) path.pop_back();
    const char* separator = positive ? "<" : "[";
    for (const LabelId label : path) {
      if (too_large()) return;
      text_ += separator;
      text_ += label == Formula::any_taus ? spell_(tau_label) + '*' : spell_(label);
      separator = " . ";
    }
    if (!path.empty()) text_ += positive ? '>' : ']';
    write(id, positive);
  }

  void write_fixpoint(const Formula::Part& part, bool positive) {
    const std::string variable = 'X' + std::to_string(++fixpoints_);
    const std::string onward = '<' + spell_(tau_label) + '>' + variable;
    const bool diverges = part.kind == Formula::Kind::diverges;
    text_ += std::string(positive ? "(" : "!(") + (diverges ? "nu " : "mu ") + variable + " . (";
    if (diverges) {
      write_guard(part.operands[0]);
      text_ += onward;
    } else if (part.labels[0] == tau_label) {
      write(part.operands[1], true);
      text_ += " || (";
      write_guard(part.operands[0]);
      text_ += onward + ')';
    } else {
      write_guard(part.operands[0]);
      text_ += '(' + onward + " || <" + spell_(part.labels[0]) + '>';
      write(part.operands[1], true);
      text_ += ')';
    }
    text_ += "))";
  }

  void write_guard(Formula::Id id) {
    if (formula_.is_true(id)) return;
    write(id, true);
    text_ += " && ";
  }

  const Formula& formula_;
  const std::function<std::string(LabelId)>& spell_;
  std::string text_;
  std::size_t depth_ = 0;
  std::size_t fixpoints_ = 0;
  bool too_deep_ = false;
};

}  // namespace

Formula::Id Formula::add(Kind kind, std::vector<Id> operands, std::vector<LabelId> labels) {
  parts.push_back({kind, std::move(operands), std::move(labels)});
  return static_cast<Id>(parts.size() - 1);
}

Formula::Id Formula::all_of(std::vector<Id> operands) {
  sort_distinct(operands);
  return operands.size() == 1 ? operands.front() : add(Kind::conjunction, std::move(operands));
}

Formula formula_for(const Counterexample& counterexample, Observation observation) {
  Formula formula;
  const Formula::Id truth = formula.all_of({});
  Formula::Id at_end = truth;
  if (counterexample.kind == Counterexample::Kind::divergence) at_end = formula.add(Formula::Kind::diverges, {truth});
  if (counterexample.kind == Counterexample::Kind::refusal) {
    const auto cannot = [&](LabelId label) {
      return formula.add(Formula::Kind::negation, {formula.add(Formula::Kind::possibly, {truth}, {label})});
    };
    std::vector<Formula::Id> refusals{cannot(tau_label)};
    for (const LabelId label : counterexample.expected) refusals.push_back(cannot(label));
    at_end = formula.all_of(std::move(refusals));
  }
  const bool weak = observation != Observation::traces;
  std::vector<LabelId> path;
  if (weak) path.push_back(Formula::any_taus);
  for (const LabelId label : counterexample.trace) {
    path.push_back(label);
    if (weak) path.push_back(Formula::any_taus);
  }
  formula.add(Formula::Kind::possibly, {at_end}, std::move(path));
  return formula;
}

std::optional<std::string> to_text(const Formula& formula, const std::function<std::string(LabelId)>& spell) {
  return FormulaWriter(formula, spell).run();
}

}  // namespace railcheck::relate
