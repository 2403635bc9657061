#include "frontend/mcrl2/types/equation.hpp"

#include <algorithm>
#include <set>

namespace railcheck::mcrl2 {
namespace {

void count_reads(const ir::Expr& expr, std::map<std::uint32_t, int>& reads) {
  if (expr->op == ir::Op::variable) ++reads[expr->index];
  if (expr->free_variables.empty()) return;
  for (const ir::Expr& operand : expr->operands) count_reads(operand, reads);
}

bool mentions_name(const syntax::Node& node, const std::string& name) {
  return node.is(syntax::Kind::name, name) || std::any_of(node.children.begin(), node.children.end(),
                                                          [&](auto& child) { return mentions_name(child, name); });
}

/// The arguments that the rewriter evaluates before it tries the equation.
std::set<std::size_t> needed_arguments(const Equation& equation) {
  const ExprList patterns = equation.patterns();
  std::map<std::uint32_t, int> left;
  std::map<std::uint32_t, int> right;
  for (const ir::Expr& pattern : patterns) count_reads(pattern, left);
  count_reads(equation.right, right);
  std::set<std::size_t> needed;
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    const std::uint32_t id = patterns[i]->index;
    if (patterns[i]->op != ir::Op::variable || left[id] > 1 || right[id] > 1 || ir::mentions(equation.condition, id)) {
      needed.insert(i);
    }
  }
  return needed;
}

/// Tried early, such an equation would make the rewriter loop. Its place in the text says what was meant.
bool is_recursive_default(const Equation& equation) {
  const ExprList patterns = equation.patterns();
  return equation.node->children.size() == 2 && mentions_name((*equation.node)[1], equation.left.name) &&
         std::all_of(patterns.begin(), patterns.end(), [](auto& pattern) { return pattern->op == ir::Op::variable; });
}

}  // namespace

// The rewriter evaluates first the argument that most equations need, and tries each equation as soon as it can.
void order_as_rewriter(std::vector<const Equation*>& equations) {
  if (equations.size() < 2) return;
  const std::size_t arity = equations.front()->patterns().size();
  std::map<const Equation*, std::set<std::size_t>> needed;
  std::vector<std::pair<std::ptrdiff_t, std::size_t>> turns(arity);
  for (std::size_t i = 0; i < arity; ++i) turns[i].second = i;
  for (const Equation* equation : equations) {
    for (const std::size_t argument : needed[equation] = needed_arguments(*equation)) --turns[argument].first;
  }
  std::sort(turns.begin(), turns.end());

  std::map<const Equation*, std::size_t> ready;
  std::size_t latest = 0;
  for (const Equation* equation : equations) {
    std::size_t turn = arity;
    while (turn > 0 && !needed[equation].contains(turns[turn - 1].second)) --turn;
    latest = std::max(latest, turn);
    ready[equation] = is_recursive_default(*equation) ? latest : turn;
  }
  std::stable_sort(equations.begin(), equations.end(),
                   [&](auto* left, auto* right) { return ready[left] < ready[right]; });
}

}  // namespace railcheck::mcrl2
