#include "frontend/fsp/evaluator.hpp"

#include <algorithm>
#include <charconv>
#include <unordered_set>

#include "frontend/fsp/limits.hpp"
#include "frontend/source/stack.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::fsp {
namespace {

/// A member of a set such as `{[1], [2]}` stays a number.
Value value_of_label(const std::string& label) {
  std::int32_t number = 0;
  const auto [end, error] = std::from_chars(label.data(), label.data() + label.size(), number);
  if (error == std::errc{} && end == label.data() + label.size()) return number;
  return label;
}

std::int32_t as_integer(const Value& value, const Node& where) {
  if (const auto* number = std::get_if<std::int32_t>(&value)) return *number;
  fail("type", where, "this is the label " + quote(to_text(value)) + ", but a number is needed here");
}

/// In 64 bits, so that the caller wraps the result as Java does.
std::int64_t apply_operator(const Node& symbol, std::int64_t left, std::int64_t right) {
  const std::string_view op = symbol.text();
  if (op == "+") return left + right;
  if (op == "-") return left - right;
  if (op == "<") return left < right;
  if (op == ">") return left > right;
  if (op == "<=") return left <= right;
  if (op == ">=") return left >= right;
  if (op == "*") return left * right;
  if (op == "&") return left & right;
  if (op == "|") return left | right;
  if (op == "^") return left ^ right;
  if (op == "<<") return left << (right & 31);
  if (op == ">>") return left >> (right & 31);
  if (right == 0) fail("division-by-zero", symbol, "this divides by zero");
  return op == "/" ? left / right : left % right;
}

template <typename Map>
void append_keys(const Map& map, std::vector<std::string>& names) {
  for (const auto& entry : map) names.emplace_back(entry.first);
}

bool is_set(const Node& node) {
  return node.kind == Syntax::set || node.kind == Syntax::set_name || node.kind == Syntax::difference;
}

}  // namespace

std::string to_text(const Value& value) {
  if (const auto* number = std::get_if<std::int32_t>(&value)) return std::to_string(*number);
  return std::get<std::string>(value);
}

std::string indexed_name(std::string_view name, std::string_view indices) {
  std::string text(name);
  if (indices.empty()) return text;
  text += '[';
  for (const char character : indices) {
    if (character == '.') {
      text += "][";
    } else {
      text += character;
    }
  }
  return text + ']';
}

const Value* Scope::find(std::string_view name) const {
  for (const auto& [bound, value] : bindings) {
    if (bound == name) return &value;
  }
  return nullptr;
}

std::string Scope::describe_variables() const {
  std::string text;
  for (const auto& [name, value] : bindings) {
    text += (text.empty() ? "" : ", ") + std::string(name) + " = " + to_text(value);
  }
  return text;
}

void Budget::spend(std::size_t work, const Node& where) {
  source::stop_point();
  spent_ += work;
  check_limit(spent_, max_expansion_work, where, "steps of expansion in the model");
  if (source::stack_is_nearly_full()) fail("nesting-limit", where, "this is nested too deeply");
}

void Budget::spend_on_label(const std::string& label, const Node& where) {
  constexpr std::size_t bytes_per_unit = 16;
  check_limit(label.size(), max_label_length, where, "characters in a label");
  spend(1 + label.size() / bytes_per_unit, where);
}

void check_limit(std::size_t count, std::size_t limit, const Node& where, std::string_view what) {
  if (count <= limit) return;
  fail("expansion-limit", where, "this goes past the limit of " + std::to_string(limit) + " " + std::string(what));
}

void Evaluator::define_constant(const Node& name, Value value) { constants_[name.text()] = std::move(value); }

void Evaluator::define_range(const Node& definition) {
  Scope none;
  const Range bounds{integer(definition[1], none), integer(definition[2], none)};
  ranges_[definition.name().text()] = bounds;
}

void Evaluator::define_set(const Node& definition) {
  Scope none;
  Labels members = labels(definition[1], none);
  sets_[definition.name().text()] = std::move(members);
}

Value Evaluator::value(const Node& expression, Scope& scope) {
  switch (expression.kind) {
    case Syntax::number:
      return expression.value;
    case Syntax::variable:
    case Syntax::constant:
      return named(expression, scope);
    case Syntax::unary:
      return unary(expression, scope);
    case Syntax::chain:
      return chain(expression, scope);
    default:
      return member(expression, scope);
  }
}

std::int32_t Evaluator::integer(const Node& expression, Scope& scope) {
  return as_integer(value(expression, scope), expression);
}

Value Evaluator::named(const Node& name, const Scope& scope) const {
  if (const Value* bound = scope.find(name.text())) return *bound;
  if (const auto found = constants_.find(name.text()); found != constants_.end()) return found->second;
  if (ranges_.contains(name.text()) || sets_.contains(name.text())) {
    fail("undefined-name", name,
         quote(name.text()) + " is a range or a set, which has no value here; declare it above, and use it alone");
  }
  std::vector<std::string> known;
  append_keys(scope.bindings, known);
  append_keys(constants_, known);
  append_keys(ranges_, known);
  append_keys(sets_, known);
  fail("undefined-name", name,
       (name.kind == Syntax::variable ? "the variable " : "the constant ") + quote(name.text()) +
           " is not defined here" + source::did_you_mean(name.text(), known));
}

Value Evaluator::unary(const Node& node, Scope& scope) {
  const std::int64_t operand = integer(node[1], scope);
  const std::string_view op = node[0].text();
  // LTSA's `!` takes a negative number for false, though a guard takes it for true.
  return static_cast<std::int32_t>(op == "!" ? operand <= 0 : op == "-" ? -operand : operand);
}

Value Evaluator::chain(const Node& node, Scope& scope) {
  constexpr std::size_t operands_per_unit = 16;
  budget_.spend(node.children.size() / operands_per_unit, node);
  Value result = value(node[0], scope);
  for (std::size_t i = 1; i < node.children.size(); i += 2) {
    const std::string_view op = node[i].text();
    if (op == "==" || op == "!=") {
      result = static_cast<std::int32_t>((result == value(node[i + 1], scope)) == (op == "=="));
    } else if (op == "&&" || op == "||") {
      const bool left = as_integer(result, node[0]) != 0;
      result = static_cast<std::int32_t>(left == (op == "||") ? left : integer(node[i + 1], scope) != 0);
    } else {
      const std::int32_t left = as_integer(result, node[0]);
      result = static_cast<std::int32_t>(apply_operator(node[i], left, integer(node[i + 1], scope)));
    }
  }
  return result;
}

Value Evaluator::member(const Node& node, Scope& scope) {
  const Node& label = node[0];
  const bool is_named = label.children.size() == 1 && label[0].kind == Syntax::set_name;
  const Labels expanded = is_named ? Labels{} : labels(label, scope);
  const Labels& members = is_named ? named_set(label[0]) : expanded;
  const auto size = static_cast<std::int32_t>(members.size());
  if (node.kind == Syntax::set_size) return size;
  if (node.kind == Syntax::label_value) {
    if (size != 1) fail("type", node, "a label used as a value must be one label, but this is " + std::to_string(size));
    return value_of_label(members[0]);
  }
  const std::int32_t index = integer(node[1], scope);
  if (index < 0 || index >= size) {
    fail("index-out-of-range", node[1],
         "a set of " + std::to_string(size) + " has no member " + std::to_string(index) + "; they count from 0");
  }
  return value_of_label(members[index]);
}

std::vector<Value> Evaluator::arguments(const Node& call, Scope& scope) {
  std::vector<Value> values;
  for (std::size_t i = 1; i < call.children.size(); ++i) values.push_back(value(call[i], scope));
  return values;
}

Scope Evaluator::bind_parameters(const Node& definition, const std::vector<Value>& arguments, const Node& call) {
  const Node* parameters = definition.find(Syntax::parameters);
  const std::size_t count = parameters ? parameters->children.size() / 2 : 0;
  if (!arguments.empty() && arguments.size() != count) {
    fail("argument-count", call,
         quote(definition.name().text()) + " has " + std::to_string(count) +
             (count == 1 ? " parameter" : " parameters") + ", but is given " + std::to_string(arguments.size()));
  }
  Scope scope;
  Scope none;
  for (std::size_t i = 0; i < count; ++i) {
    scope.bindings.emplace_back((*parameters)[2 * i].text(),
                                arguments.empty() ? value((*parameters)[2 * i + 1], none) : arguments[i]);
  }
  return scope;
}

Evaluator::Range Evaluator::range(const Node& node, Scope& scope) {
  const Range bounds =
      node.kind == Syntax::interval ? Range{integer(node[0], scope), integer(node[1], scope)} : ranges_.at(node.text());
  if (bounds.low > bounds.high) {
    fail("empty-range", node,
         "the range " + std::to_string(bounds.low) + ".." + std::to_string(bounds.high) + " is empty");
  }
  return bounds;
}

const Labels& Evaluator::named_set(const Node& name) const { return sets_.at(name.text()); }

Labels Evaluator::labels(const Node& label_or_set, Scope& scope) {
  const Node& node = label_or_set;
  if (node.kind == Syntax::set_name) {
    budget_.spend(named_set(node).size(), node);
    return named_set(node);
  }
  Labels members;
  std::unordered_set<std::string> seen;
  const LabelVisitor add = [&](const std::string& label) {
    constexpr std::size_t work_per_member = 3;
    budget_.spend(work_per_member, node);
    if (seen.insert(label).second) members.push_back(label);
    check_limit(members.size(), max_labels, node, "labels in a set");
  };
  if (node.kind == Syntax::difference) {
    for (std::string& label : labels(node[1], scope)) seen.insert(std::move(label));
    for (const std::string& label : labels(node[0], scope)) add(label);
  } else if (node.kind == Syntax::set) {
    for (const Node& label : node.children) for_each_label(label, scope, add);
  } else {
    for_each_label(node, scope, add);
  }
  return members;
}

void Evaluator::for_each_label(const Node& label, Scope& scope, const LabelVisitor& visit) {
  Expansion expansion{label, scope, visit, {}};
  expand(expansion, 0, 1);
}

/// `copies` is how many labels the earlier segments stand for, so that a product too large is refused at once.
void Evaluator::expand(Expansion& expansion, std::size_t segment, std::size_t copies) {
  Scope& scope = expansion.scope;
  if (segment == expansion.label.children.size()) {
    budget_.spend_on_label(expansion.text, expansion.label);
    expansion.visit(expansion.text);
    return;
  }
  const Node& node = expansion.label[segment];
  const Node* variable = node.kind == Syntax::binding ? &node[0] : nullptr;
  const Node& domain = variable ? node[1] : node;
  if (variable && scope.find(variable->text())) {
    fail("duplicate-variable", *variable, "the variable " + quote(variable->text()) + " is already bound here");
  }
  const std::size_t length = expansion.text.size();
  check_limit(length, max_label_length, expansion.label, "characters in a label");
  const auto go_on = [&](const std::string& text, std::size_t count) {
    check_limit(copies * count, max_labels, expansion.label, "values for a range, set or indexed label");
    if (segment > 0) expansion.text += '.';
    expansion.text += text;
    if (variable) scope.bindings.emplace_back(variable->text(), value_of_label(text));
    expand(expansion, segment + 1, copies * count);
    if (variable) scope.bindings.pop_back();
    expansion.text.resize(length);
  };
  if (domain.kind == Syntax::word) {
    go_on(std::string(domain.text()), 1);
  } else if (domain.kind == Syntax::interval || domain.kind == Syntax::range_name) {
    const Range bounds = range(domain, scope);
    const auto count = static_cast<std::size_t>(std::int64_t{bounds.high} - bounds.low + 1);
    for (std::int64_t i = bounds.low; i <= bounds.high; ++i) go_on(std::to_string(i), count);
  } else if (is_set(domain)) {
    const Labels members = labels(domain, scope);
    for (const std::string& label : members) go_on(label, members.size());
  } else {
    go_on(to_text(value(domain, scope)), 1);
  }
}

}  // namespace railcheck::fsp
