#include "frontend/mcrl2/types/builtins.hpp"

#include <algorithm>

#include "frontend/mcrl2/types/conversion.hpp"

namespace railcheck::mcrl2 {
namespace {

using ir::Op;
using ir::Sort;
using ir::SortKind;
using Typing = std::optional<Overload>;

/// The typing rules. Each gives nothing if the arguments do not suit it.
struct Use {
  ir::Signature& signature;
  const std::vector<Sort>& arguments;
  Sort context;

  Sort first() const { return arguments.front(); }
  Sort second() const { return arguments.back(); }
  Sort both() const { return join(signature, first(), second()); }
  Sort refined(Sort sort) const { return in_context(signature, sort, context); }
  Sort list_of(Sort element) const { return signature.container(SortKind::list, element); }
  bool all_convert(Sort to) const {
    return std::all_of(arguments.begin(), arguments.end(), [&](Sort sort) { return converts(sort, to); });
  }
  bool numbers() const { return all_convert(ir::real_sort()); }
  Sort at_least(Sort sort, Sort floor) const { return join(signature, sort, floor); }
  Sort widest() const { return at_least(both(), ir::pos_sort()); }
  Sort narrowest() const { return at_least(converts(first(), second()) ? first() : second(), ir::pos_sort()); }
  Typing gives(Sort result) const { return Overload{arguments, result}; }
  Typing gives_if(bool suits, Sort result) const { return suits ? gives(result) : std::nullopt; }

  Typing fixed(Sort parameter, Sort result) const {
    if (!all_convert(parameter)) return std::nullopt;
    return Overload{std::vector<Sort>(arguments.size(), parameter), result};
  }
  Typing logic() const { return fixed(ir::bool_sort(), ir::bool_sort()); }

  Typing comparison() const {
    const Sort common = both();
    return common ? Typing({{common, common}, ir::bool_sort()}) : std::nullopt;
  }

  Typing choice() const {
    const Sort common = join(signature, arguments[1], arguments[2]);
    if (!common || !converts(first(), ir::bool_sort())) return std::nullopt;
    return Overload{{ir::bool_sort(), refined(common), refined(common)}, refined(common)};
  }

  /// The result is finite if one of the operands marked is.
  Typing collections(bool finite_with_first, bool finite_with_second) const {
    Sort common = both();
    if (!common || !(ir::is_set_sort(common) || ir::is_bag_sort(common))) return std::nullopt;
    common = refined(common);
    const Sort left = in_context(signature, first(), common);
    const Sort right = in_context(signature, second(), common);
    if (finite_with_first && left != common) return Overload{{left, right}, left};
    return Overload{{left, right}, finite_with_second ? (right == common ? common : right) : common};
  }

  Typing plus() const {
    if (!numbers()) return collections(false, false);
    return gives(all_convert(ir::nat_sort()) ? narrowest() : widest());
  }
  Typing minus() const { return numbers() ? gives(at_least(widest(), ir::int_sort())) : collections(true, false); }
  Typing times() const { return numbers() ? gives(widest()) : collections(true, true); }
  Typing negate() const { return numbers() ? minus() : std::nullopt; }
  Typing divide() const { return gives_if(numbers(), ir::real_sort()); }
  bool whole_division() const { return converts(first(), ir::int_sort()) && converts(second(), ir::pos_sort()); }
  Typing div() const { return gives_if(whole_division(), at_least(first(), ir::nat_sort())); }
  Typing mod() const { return gives_if(whole_division(), ir::nat_sort()); }
  Typing minimum() const { return numbers() ? gives(widest()) : std::nullopt; }
  Typing maximum() const { return all_convert(ir::int_sort()) ? gives(narrowest()) : divide(); }
  Typing absolute() const { return first() == ir::int_sort() ? gives(ir::nat_sort()) : minimum(); }
  Typing successor() const { return all_convert(ir::nat_sort()) ? gives(ir::pos_sort()) : minimum(); }
  Typing predecessor() const { return all_convert(ir::pos_sort()) ? gives(ir::nat_sort()) : negate(); }
  Typing rounding() const { return gives_if(numbers(), ir::int_sort()); }
  Typing root() const { return fixed(ir::nat_sort(), ir::nat_sort()); }

  Typing power() const {
    if (!numbers() || !converts(second(), ir::int_sort())) return std::nullopt;
    return gives(converts(second(), ir::nat_sort()) ? at_least(first(), ir::pos_sort()) : ir::real_sort());
  }

  template <Sort (*from)(), Sort (*to)()>
  Typing cast() const {
    return fixed(from(), to());
  }

  Typing complement() const {
    if (!ir::is_set_sort(first())) return logic();
    return Overload{{refined(first())}, signature.container(SortKind::set, refined(first())->element)};
  }

  /// The list sort that `sort` is, or null.
  Sort as_list(Sort sort) const {
    const Sort list = join(signature, sort, list_of(unknown_sort()));
    return list ? refined(list) : nullptr;
  }
  Typing prepend() const {
    const Sort list = as_list(join(signature, list_of(first()), second()));
    return list ? Typing({{list->element, list}, list}) : std::nullopt;
  }
  Typing append() const {
    const Sort list = as_list(join(signature, first(), list_of(second())));
    return list ? Typing({{list, list->element}, list}) : std::nullopt;
  }
  Typing lists() const {
    const Sort list = as_list(both());
    return list ? Typing({std::vector<Sort>(arguments.size(), list), list}) : std::nullopt;
  }

  Typing element_of(SortKind kind) const {
    const Sort whole = join(signature, first(), signature.container(kind, unknown_sort()));
    if (!whole || whole->kind != kind) return std::nullopt;
    Overload overload{arguments, refined(whole->element)};
    overload.parameters.front() = signature.container(kind, overload.result);
    return overload;
  }
  Typing list_element() const { return element_of(SortKind::list); }
  Typing index() const { return converts(second(), ir::nat_sort()) ? list_element() : std::nullopt; }
  Typing pick() const { return element_of(ir::is_bag_sort(first()) ? SortKind::finite_bag : SortKind::finite_set); }
  Typing size() const { return gives_if(list_element() || pick(), ir::nat_sort()); }

  Typing lookup(Sort result) const {
    const Sort element = is_function_sort(second()) ? nullptr : join(signature, first(), second()->element);
    return element ? Typing({{element, signature.container(second()->kind, element)}, result}) : std::nullopt;
  }
  Typing member() const { return lookup(ir::bool_sort()); }
  Typing count() const { return ir::is_bag_sort(second()) ? lookup(ir::nat_sort()) : std::nullopt; }

  Typing repack(bool suits, SortKind kind) const {
    if (!suits) return std::nullopt;
    const Sort result = refined(signature.container(kind, first()->element));
    return Overload{{signature.container(first()->kind, result->element)}, result};
  }
  Typing set_to_bag() const { return repack(ir::is_set_sort(first()), SortKind::bag); }
  Typing bag_to_set() const { return repack(ir::is_bag_sort(first()), SortKind::set); }
};

struct Builtin {
  std::string_view name;
  /// Zero for any.
  std::size_t arity;
  Typing (Use::*typing)() const;
  Op op;
  std::string_view usage;
  /// What it is on sets and bags, if that differs.
  std::optional<Op> collection_op;
};

constexpr std::string_view alike = "two operands of the same sort";
constexpr std::string_view summable = "two numbers, two sets or two bags";

const std::vector<Builtin>& builtin_table() {
  using ir::int_sort, ir::nat_sort, ir::pos_sort, ir::real_sort;
  static const std::vector<Builtin> table = {
      {"!", 1, &Use::complement, Op::logical_not, "a Bool or a set", Op::complement},
      {"&&", 0, &Use::logic, Op::logical_and, "Bool operands"},
      {"||", 0, &Use::logic, Op::logical_or, "Bool operands"},
      {"=>", 2, &Use::logic, Op::logical_or, "Bool operands"},
      {"if", 3, &Use::choice, Op::if_then_else, "a Bool and two values of the same sort"},
      {"==", 2, &Use::comparison, Op::equal, alike},
      {"!=", 2, &Use::comparison, Op::equal, alike},
      {"<", 2, &Use::comparison, Op::less, alike},
      {">", 2, &Use::comparison, Op::less, alike},
      {"<=", 2, &Use::comparison, Op::less_equal, alike},
      {">=", 2, &Use::comparison, Op::less_equal, alike},
      {"+", 2, &Use::plus, Op::add, summable, Op::join},
      {"-", 2, &Use::minus, Op::subtract, summable, Op::difference},
      {"*", 2, &Use::times, Op::multiply, summable, Op::intersect},
      {"-", 1, &Use::negate, Op::negate, "a number"},
      {"/", 2, &Use::divide, Op::divide, "two numbers"},
      {"div", 2, &Use::div, Op::floor_divide, "an Int and a Pos"},
      {"mod", 2, &Use::mod, Op::modulo, "an Int and a Pos"},
      {"exp", 2, &Use::power, Op::power, "a number and an Int"},
      {"min", 2, &Use::minimum, Op::minimum, "two numbers"},
      {"max", 2, &Use::maximum, Op::maximum, "two numbers"},
      {"abs", 1, &Use::absolute, Op::absolute, "a number"},
      {"succ", 1, &Use::successor, Op::add, "a number"},
      {"pred", 1, &Use::predecessor, Op::subtract, "a number"},
      {"sqrt", 1, &Use::root, Op::square_root, "a Nat"},
      {"floor", 1, &Use::rounding, Op::floor, "a number"},
      {"ceil", 1, &Use::rounding, Op::ceiling, "a number"},
      {"round", 1, &Use::rounding, Op::round, "a number"},
      {"Pos2Nat", 1, &Use::cast<pos_sort, nat_sort>, Op::narrow, "a Pos"},
      {"Pos2Int", 1, &Use::cast<pos_sort, int_sort>, Op::narrow, "a Pos"},
      {"Pos2Real", 1, &Use::cast<pos_sort, real_sort>, Op::narrow, "a Pos"},
      {"Nat2Pos", 1, &Use::cast<nat_sort, pos_sort>, Op::narrow, "a Nat"},
      {"Nat2Int", 1, &Use::cast<nat_sort, int_sort>, Op::narrow, "a Nat"},
      {"Nat2Real", 1, &Use::cast<nat_sort, real_sort>, Op::narrow, "a Nat"},
      {"Int2Pos", 1, &Use::cast<int_sort, pos_sort>, Op::narrow, "an Int"},
      {"Int2Nat", 1, &Use::cast<int_sort, nat_sort>, Op::narrow, "an Int"},
      {"Int2Real", 1, &Use::cast<int_sort, real_sort>, Op::narrow, "an Int"},
      {"Real2Pos", 1, &Use::cast<real_sort, pos_sort>, Op::narrow, "a number"},
      {"Real2Nat", 1, &Use::cast<real_sort, nat_sort>, Op::narrow, "a number"},
      {"Real2Int", 1, &Use::cast<real_sort, int_sort>, Op::narrow, "a number"},
      {"|>", 2, &Use::prepend, Op::prepend, "an element and a list of such"},
      {"<|", 2, &Use::append, Op::append, "a list and an element for it"},
      {"++", 2, &Use::lists, Op::concatenate, "two lists of the same sort"},
      {".", 2, &Use::index, Op::element_at, "a list and a Nat"},
      {"head", 1, &Use::list_element, Op::head, "a list"},
      {"rhead", 1, &Use::list_element, Op::last, "a list"},
      {"tail", 1, &Use::lists, Op::tail, "a list"},
      {"rtail", 1, &Use::lists, Op::all_but_last, "a list"},
      {"#", 1, &Use::size, Op::size, "a List, FSet or FBag"},
      {"in", 2, &Use::member, Op::member, "an element and a list, set or bag of such"},
      {"count", 2, &Use::count, Op::count, "an element and a bag of such"},
      {"pick", 1, &Use::pick, Op::pick, "an FSet or FBag"},
      {"Set2Bag", 1, &Use::set_to_bag, Op::set_to_bag, "a set"},
      {"Bag2Set", 1, &Use::bag_to_set, Op::bag_to_set, "a bag"},
  };
  return table;
}

/// With any arity if `arity` is zero.
const Builtin* find_builtin(std::string_view name, std::size_t arity) {
  for (const Builtin& builtin : builtin_table()) {
    if (builtin.name == name && (builtin.arity == arity || builtin.arity == 0 || arity == 0)) return &builtin;
  }
  return nullptr;
}

}  // namespace

bool is_builtin(std::string_view name) { return find_builtin(name, 0) != nullptr; }

std::vector<std::string> builtin_names() {
  std::vector<std::string> names;
  for (const Builtin& builtin : builtin_table()) {
    if (builtin.name.size() > 2) names.emplace_back(builtin.name);
  }
  return names;
}

std::string_view builtin_usage(std::string_view name, std::size_t arity) {
  const Builtin* builtin = find_builtin(name, arity);
  return (builtin ? builtin : find_builtin(name, 0))->usage;
}

std::optional<Overload> builtin_overload(ir::Signature& signature, std::string_view name,
                                         const std::vector<Sort>& arguments, Sort context) {
  const Builtin* builtin = find_builtin(name, arguments.size());
  return builtin ? (Use{signature, arguments, context}.*builtin->typing)() : std::nullopt;
}

ir::Expr apply_builtin(std::string_view name, Sort result, std::vector<ir::Expr> arguments, const source::Span& span) {
  const Builtin& builtin = *find_builtin(name, arguments.size());
  const bool on_collections = ir::is_set_sort(result) || ir::is_bag_sort(result);
  const Op op = on_collections ? builtin.collection_op.value_or(builtin.op) : builtin.op;
  if (name == "=>") arguments[0] = ir::negation(arguments[0]);
  if (name == ">" || name == ">=") std::swap(arguments[0], arguments[1]);
  if (name == "succ" || name == "pred") arguments.push_back(ir::constant(1, ir::pos_sort()));
  if (op == Op::logical_and) return ir::conjunction(arguments);
  if (op == Op::logical_or) return ir::disjunction(arguments);
  if (op == Op::logical_not) return ir::negation(arguments[0]);
  if (op == Op::narrow && converts(arguments[0]->sort, result)) return arguments[0];
  const ir::Expr applied = ir::make(op, result, std::move(arguments), span);
  return name == "!=" ? ir::negation(applied) : applied;
}

}  // namespace railcheck::mcrl2
