#include "frontend/mcrl2/formula/elaborate.hpp"

#include <algorithm>

#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2::formula {
namespace {

class FormulaElaborator {
 public:
  FormulaElaborator(const Vocabulary& vocabulary, source::Diagnostics& diagnostics)
      : vocabulary_(vocabulary), declarations_(vocabulary.declarations), diagnostics_(diagnostics) {}

  ir::StateFormula state(const syntax::Node& node, bool negate) {
    ir::StateFormula formula = reporting([&] { return state_by_kind(node, negate); });
    formula.span = node.span;
    formula.negated = negate;
    return formula;
  }

 private:
  using Node = syntax::Node;
  using Syntax = syntax::Kind;
  using State = ir::StateFormula::Kind;
  using Regular = ir::RegularFormula::Kind;
  using Action = ir::ActionFormula::Kind;

  struct Fixpoint {
    std::string name;
    std::vector<ir::Variable> parameters;
    bool negated = false;
  };

  /// An error costs only the part that `work` reads, and names bound there go out of scope after it.
  template <typename Work>
  auto reporting(const Work& work) -> decltype(work()) {
    source::stop_point();
    const std::size_t variables = scope_.size();
    decltype(work()) result;
    try {
      result = work();
    } catch (const source::InputError& error) {
      diagnostics_.add(error.diagnostic());
    }
    scope_.resize(variables);
    return result;
  }

  static bool is_word(const Node& node, std::string_view word) {
    return node.kind == Syntax::application && node.children.size() == 1 && node[0].text == word;
  }

  bool is_variable(const std::string& name) const { return std::ranges::count(scope_, name, &ir::Variable::name) > 0; }

  /// `true`, `false` or `val(...)`; otherwise null.
  ir::Expr condition(const Node& node) const {
    if (is_word(node, "true") || is_word(node, "false")) return ir::boolean(is_word(node, "true"));
    return node.is(Syntax::prefix, "val") ? declarations_.data(node[0], scope_, ir::bool_sort()) : nullptr;
  }

  std::vector<ir::Variable> bind(std::span<const Node> typed_names) {
    std::vector<ir::Variable> variables = declarations_.variables(typed_names);
    scope_.insert(scope_.end(), variables.begin(), variables.end());
    return variables;
  }

  std::vector<ir::Variable> bind_quantified(const Node& quantifier) {
    return bind(std::span(quantifier.children).first(quantifier.children.size() - 1));
  }

  ir::StateFormula state_by_kind(const Node& node, bool negate) {
    if (const ir::Expr value = condition(node)) return {.value = negate ? ir::negation(value) : value};
    if (node.kind == Syntax::application) return recursion(node, negate);
    if (node.kind == Syntax::infix) return junction(node, negate);
    if (node.text == "!") return state(node[0], !negate);
    if (node.text == "mu" || node.text == "nu") return fixpoint(node, negate);
    ir::StateFormula formula;
    if (node.kind == Syntax::binder) {
      formula.kind = (node.text == "forall") != negate ? State::for_all : State::exists;
      formula.bound = bind_quantified(node);
    } else {
      formula.kind = (node.text == "[") != negate ? State::box : State::diamond;
      formula.path = regular(node[0]);
    }
    formula.operands.push_back(state(node.children.back(), negate));
    return formula;
  }

  ir::StateFormula junction(const Node& node, bool negate) {
    ir::StateFormula formula{.kind = (node.text == "&&") != negate ? State::conjunction : State::disjunction};
    for (const Node& child : node.children) {
      const bool premise = node.text == "=>" && &child == node.children.data();
      ir::StateFormula operand = state(child, negate != premise);
      if (operand.kind == formula.kind) {
        std::ranges::move(operand.operands, std::back_inserter(formula.operands));
      } else {
        formula.operands.push_back(std::move(operand));
      }
    }
    return formula;
  }

  ir::Expr argument(const Node& term, const ir::Variable& parameter) {
    return reporting([&] { return declarations_.data(term, scope_, parameter.sort); });
  }

  ir::StateFormula fixpoint(const Node& node, bool negate) {
    ir::StateFormula formula{.kind = (node.text == "mu") != negate ? State::least : State::greatest};
    const std::vector<Node>& head = node[1].children;
    for (std::size_t i = 0; i < head.size(); i += 2) {
      ir::Variable parameter = declarations_.variables(std::span(&head[i], 1)).front();
      if (std::ranges::count(formula.bound, parameter.name, &ir::Variable::name) > 0) {
        diagnostics_.error("duplicate-name", head[i].span, "there is already a parameter `" + parameter.name + "`");
      }
      formula.arguments.push_back(argument(head[i + 1], parameter));
      formula.bound.push_back(std::move(parameter));
    }
    scope_.insert(scope_.end(), formula.bound.begin(), formula.bound.end());
    fixpoints_.push_back({node[0].text, formula.bound, negate});
    formula.operands.push_back(state(node[2], negate));
    fixpoints_.pop_back();
    return formula;
  }

  [[noreturn]] void fail_unbound(const Node& node) const {
    const std::string& name = node[0].text;
    std::vector<std::string> names;
    names.reserve(fixpoints_.size());
    for (const Fixpoint& fixpoint : fixpoints_) names.push_back(fixpoint.name);
    std::string hint = source::did_you_mean(name, names);
    if (std::ranges::count(declarations_.actions(), name, &ir::ActionDeclaration::name) > 0) {
      hint = "; an action goes inside `[...]` or `<...>`";
    } else if (hint.empty() || is_variable(name)) {
      hint = "; a condition on data goes inside `val(...)`";
    }
    throw source::InputError("unknown-name", node[0].span,
                             "no `mu` or `nu` around this declares `" + name + "`" + hint);
  }

  ir::StateFormula recursion(const Node& node, bool negate) {
    const std::string& name = node[0].text;
    const auto target = std::ranges::find(fixpoints_.rbegin(), fixpoints_.rend(), name, &Fixpoint::name);
    if (target == fixpoints_.rend()) fail_unbound(node);
    if (target->negated != negate) {
      throw source::InputError(
          "not-monotone", node.span,
          "the formula is not monotone: `" + name +
              "` is under an odd number of negations within its fixpoint (the left of `=>` counts as one)");
    }
    const std::size_t wanted = target->parameters.size();
    if (node.children.size() != wanted + 1) {
      throw source::InputError("argument-count", node.span,
                               "`" + name + "` takes " + std::to_string(wanted) +
                                   (wanted == 1 ? " argument" : " arguments") + ", not " +
                                   std::to_string(node.children.size() - 1));
    }
    ir::StateFormula formula{.kind = State::recursion,
                             .level = static_cast<std::uint32_t>(fixpoints_.rend() - target - 1)};
    for (std::size_t i = 0; i < wanted; ++i) formula.arguments.push_back(argument(node[i + 1], target->parameters[i]));
    return formula;
  }

  static Regular regular_kind(const Node& node) {
    if (node.kind == Syntax::infix && node.text == ".") return Regular::sequence;
    if (node.text == "+") return node.kind == Syntax::infix ? Regular::choice : Regular::plus;
    return node.text == "*" ? Regular::star : Regular::step;
  }

  ir::RegularFormula regular(const Node& node) {
    ir::RegularFormula formula{.kind = regular_kind(node), .span = node.span};
    if (formula.kind == Regular::step) {
      formula.step = action(node);
      return formula;
    }
    for (const Node& child : node.children) {
      ir::RegularFormula operand = regular(child);
      if (operand.kind == Regular::sequence && formula.kind == Regular::sequence) {
        std::ranges::move(operand.operands, std::back_inserter(formula.operands));
      } else {
        formula.operands.push_back(std::move(operand));
      }
    }
    return formula.kind == Regular::choice ? as_one_step(std::move(formula)) : std::move(formula);
  }

  /// `a + b` is `a || b`, and as a single step it can give a quantifier its values.
  static ir::RegularFormula as_one_step(ir::RegularFormula choice) {
    const auto is_step = [](const ir::RegularFormula& option) { return option.kind == Regular::step; };
    if (!std::ranges::all_of(choice.operands, is_step)) return choice;
    ir::RegularFormula step{.step = {.kind = Action::disjunction, .span = choice.span}, .span = choice.span};
    for (ir::RegularFormula& option : choice.operands) step.step.operands.push_back(std::move(option.step));
    return step;
  }

  ir::ActionFormula action(const Node& node) {
    ir::ActionFormula formula = reporting([&] { return action_by_kind(node); });
    formula.span = node.span;
    return formula;
  }

  static ir::ActionFormula complement(ir::ActionFormula operand) {
    ir::ActionFormula formula{.kind = Action::negation, .span = operand.span};
    formula.operands.push_back(std::move(operand));
    return formula;
  }

  ir::ActionFormula action_by_kind(const Node& node) {
    if (regular_kind(node) != Regular::step) {
      throw source::InputError("syntax", node.span,
                               "`!`, `&&`, `||`, `=>` and quantifiers apply to single steps, but this has `" +
                                   node.text + "`" + (node.is(Syntax::infix, "+") ? "; write `||` instead" : ""));
    }
    if (ir::Expr value = condition(node)) return {.value = std::move(value)};
    if (node.kind == Syntax::application) return multi_action(std::span(&node, 1), node.span);
    if (node.text == "|") return multi_action(node.children, node.span);
    if (node.text == "!") return complement(action(node[0]));
    if (node.text == "\"") {
      return node[0].text == "tau" ? ir::ActionFormula{.kind = Action::multi_action}
                                   : vocabulary_.labels->exactly(node[0].text, node.span);
    }
    ir::ActionFormula formula;
    if (node.kind == Syntax::binder) {
      formula.kind = node.text == "forall" ? Action::for_all : Action::exists;
      formula.bound = bind_quantified(node);
      formula.operands.push_back(action(node.children.back()));
      return formula;
    }
    formula.kind = node.text == "&&" ? Action::conjunction : Action::disjunction;
    for (const Node& child : node.children) formula.operands.push_back(action(child));
    if (node.text == "=>") formula.operands[0] = complement(std::move(formula.operands[0]));
    return formula;
  }

  ir::ActionFormula multi_action(std::span<const Node> parts, const source::Span& span) {
    std::vector<Node> visible(parts.begin(), parts.end());
    std::erase_if(visible, [](const Node& part) { return is_word(part, "tau"); });
    if (vocabulary_.labels != nullptr && !visible.empty()) return vocabulary_.labels->fitting(visible, scope_, span);
    ir::ActionFormula formula{.kind = Action::multi_action};
    for (const Node& part : visible) {
      formula.actions.push_back(
          declarations_.action(part[0].text, std::span(part.children).subspan(1), scope_, part.span));
      if (formula.actions.back().action >= vocabulary_.model_actions) {
        formula.impossible_because = "only the formula declares `" + part[0].text + "`";
      }
    }
    if (formula.impossible_because.empty()) return formula;
    return {.kind = Action::pattern, .impossible_because = formula.impossible_because};
  }

  const Vocabulary& vocabulary_;
  const Declarations& declarations_;
  source::Diagnostics& diagnostics_;
  Scope scope_;
  std::vector<Fixpoint> fixpoints_;
};

}  // namespace

ir::StateFormula elaborate(const syntax::Node& formula, const Vocabulary& vocabulary,
                           source::Diagnostics& diagnostics) {
  return FormulaElaborator(vocabulary, diagnostics).state(formula, false);
}

}  // namespace railcheck::mcrl2::formula
