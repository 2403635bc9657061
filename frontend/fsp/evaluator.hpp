#pragma once

#include <functional>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "frontend/fsp/syntax.hpp"

namespace railcheck::fsp {

/// An integer or a label.
using Value = std::variant<std::int32_t, std::string>;
/// In order, without repeats.
using Labels = std::vector<std::string>;

std::string to_text(const Value& value);
/// "Q[1][2]" for the name "Q" and the label "1.2".
std::string indexed_name(std::string_view name, std::string_view indices);

/// The parameters and variables in force.
struct Scope {
  std::vector<std::pair<std::string_view, Value>> bindings;

  const Value* find(std::string_view name) const;
  /// Such as "i = 1, c = red".
  std::string describe_variables() const;
};

/// Counts the work of expansion, so that a model that multiplies out too far is refused in good time.
class Budget {
 public:
  /// Also refuses recursion on a full stack, and heeds a request to stop.
  void spend(std::size_t work, const Node& where);
  void spend_on_label(const std::string& label, const Node& where);

 private:
  std::size_t spent_ = 0;
};

/// Throws source::InputError that `what` exceeds `limit`, if `count` does.
void check_limit(std::size_t count, std::size_t limit, const Node& where, std::string_view what);

/// Evaluates expressions and multiplies labels out. Mistakes throw source::InputError.
class Evaluator {
 public:
  using LabelVisitor = std::function<void(const std::string&)>;

  void define_constant(const Node& name, Value value);
  void define_range(const Node& definition);
  void define_set(const Node& definition);

  Value value(const Node& expression, Scope& scope);
  std::int32_t integer(const Node& expression, Scope& scope);
  /// The values of a call's arguments.
  std::vector<Value> arguments(const Node& call, Scope& scope);
  /// The parameters of a definition with these arguments, or with none their defaults.
  Scope bind_parameters(const Node& definition, const std::vector<Value>& arguments, const Node& call);

  /// During each visit, the variables that the label binds are in `scope`.
  void for_each_label(const Node& label, Scope& scope, const LabelVisitor& visit);
  /// What a label or a set stands for.
  Labels labels(const Node& label_or_set, Scope& scope);

  Budget& budget() { return budget_; }

 private:
  struct Range {
    std::int32_t low = 0;
    std::int32_t high = 0;
  };
  struct Expansion {
    const Node& label;
    Scope& scope;
    const LabelVisitor& visit;
    std::string text;
  };

  Value named(const Node& name, const Scope& scope) const;
  Value unary(const Node& node, Scope& scope);
  Value chain(const Node& node, Scope& scope);
  Value member(const Node& node, Scope& scope);
  Range range(const Node& node, Scope& scope);
  const Labels& named_set(const Node& name) const;
  void expand(Expansion& expansion, std::size_t segment, std::size_t copies);

  std::map<std::string_view, Value> constants_;
  std::map<std::string_view, Range> ranges_;
  std::map<std::string_view, Labels> sets_;
  Budget budget_;
};

}  // namespace railcheck::fsp
