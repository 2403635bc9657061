#include "frontend/mcrl2/syntax/precedence.hpp"

#include <algorithm>
#include <array>

#include "frontend/mcrl2/syntax/tokens.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::mcrl2::syntax {
namespace {

enum class Grouping { left, right, flat };

struct Infix {
  std::string_view symbol;
  int level;
  Grouping grouping = Grouping::left;
};

constexpr int data_binder_level = 1;
constexpr int data_prefix_level = 13;
constexpr int sum_level = 2;
constexpr int condition_level = 5;

// mCRL2 has `.` level with `*` and the prefix operators. None of those gives a list, so binding it tighter only gives a
// meaning to more texts.
constexpr std::array<Infix, 20> data_operators = {{{"=>", 2, Grouping::right},
                                                   {"||", 3, Grouping::flat},
                                                   {"&&", 4, Grouping::flat},
                                                   {"==", 5},
                                                   {"!=", 5},
                                                   {"<", 6},
                                                   {"<=", 6},
                                                   {">=", 6},
                                                   {">", 6},
                                                   {"in", 6},
                                                   {"|>", 7, Grouping::right},
                                                   {"<|", 8},
                                                   {"++", 9},
                                                   {"+", 10},
                                                   {"-", 10},
                                                   {"/", 11},
                                                   {"div", 11},
                                                   {"mod", 11},
                                                   {"*", 12},
                                                   {".", data_prefix_level}}};

constexpr std::array<Infix, 7> process_operators = {{{"+", 1, Grouping::flat},
                                                     {"||", 3, Grouping::flat},
                                                     {"||_", 4, Grouping::right},
                                                     {"<<", 6},
                                                     {".", 7, Grouping::flat},
                                                     {"@", 8},
                                                     {"|", 9, Grouping::flat}}};

const Infix* find_infix(std::span<const Infix> operators, std::string_view symbol) {
  const auto found = std::find_if(operators.begin(), operators.end(), [&](auto& op) { return op.symbol == symbol; });
  return found == operators.end() ? nullptr : &*found;
}

bool is_bare(const Node& node, Kind kind) { return node.kind == kind && node.children.empty(); }
bool is_open_condition(const Node& node) { return node.kind == Kind::condition && node.children.size() == 1; }

class Row {
 public:
  Row(std::span<Node> row, std::span<const Infix> operators, int binder_level)
      : row_(row), operators_(operators), binder_level_(binder_level), has_else_(row.size()) {
    pair_elses();
  }

  Node expression(int lowest) {
    check_nesting(++depth_, row_[next_].span);
    Node left = operand(lowest);
    while (next_ < row_.size()) {
      if (row_[next_].kind == Kind::where && lowest == 0) {
        left = attach_where(std::move(left));
      } else if (const Infix* op = next_infix(); op && op->level >= lowest) {
        left = attach_operands(std::move(left), *op);
      } else {
        break;
      }
    }
    --depth_;
    return left;
  }

 private:
  /// A `<>` belongs to the nearest `->` that has none, and all between them is the first branch.
  void pair_elses() {
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < row_.size(); ++i) {
      if (is_open_condition(row_[i])) open.push_back(i);
      if (!row_[i].is(Kind::infix, "<>")) continue;
      if (open.empty()) throw source::InputError("syntax", row_[i].span, "this `<>` has no `condition ->` before it");
      has_else_[open.back()] = true;
      open.pop_back();
    }
  }

  const Infix* next_infix() const {
    return next_ < row_.size() && is_bare(row_[next_], Kind::infix) ? find_infix(operators_, row_[next_].text)
                                                                    : nullptr;
  }

  Node operand(int lowest) {
    const bool has_else = has_else_[next_];
    Node node = std::move(row_[next_++]);
    if (is_bare(node, Kind::prefix)) {
      node.children.push_back(expression(std::max(lowest, data_prefix_level)));
    } else if (node.kind == Kind::binder && node.children.back().kind == Kind::typed_names) {
      // As in mCRL2, `a . sum x: D . p || q` is a parallel composition.
      const bool in_sequence = node.text == "sum" && lowest >= condition_level;
      node.children.push_back(expression(in_sequence ? condition_level : binder_level_));
    } else if (is_open_condition(node)) {
      if (has_else) {
        node.children.push_back(expression(0));
        ++next_;
      }
      node.children.push_back(expression(condition_level));
    } else {
      return node;
    }
    node.span.end = node.children.back().span.end;
    return make_node(node.kind, std::move(node.text), std::move(node.children), node.span);
  }

  Node attach_where(Node body) {
    Node& clause = row_[next_++];
    clause.span.begin = body.span.begin;
    clause.children.insert(clause.children.begin(), std::move(body));
    return make_node(Kind::where, "", std::move(clause.children), clause.span);
  }

  Node attach_operands(Node left, const Infix& op) {
    source::Span span = left.span;
    std::vector<Node> operands;
    operands.push_back(std::move(left));
    do {
      ++next_;
      operands.push_back(expression(op.grouping == Grouping::right ? op.level : op.level + 1));
    } while (op.grouping == Grouping::flat && next_infix() == &op);
    span.end = operands.back().span.end;
    return make_node(Kind::infix, std::string(op.symbol), std::move(operands), std::move(span));
  }

  std::span<Node> row_;
  std::span<const Infix> operators_;
  int binder_level_;
  std::vector<bool> has_else_;
  std::size_t next_ = 0;
  std::uint32_t depth_ = 0;
};

}  // namespace

bool is_data_infix(std::string_view token) { return find_infix(data_operators, token) != nullptr; }
bool is_process_infix(std::string_view token) { return token == "<>" || find_infix(process_operators, token); }

Node arrange_data(std::span<Node> row) { return Row(row, data_operators, data_binder_level).expression(0); }
Node arrange_process(std::span<Node> row) { return Row(row, process_operators, sum_level).expression(0); }

}  // namespace railcheck::mcrl2::syntax
