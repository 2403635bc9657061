#include "frontend/ir/undefined.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <mutex>
#include <tuple>

#include "frontend/ir/print.hpp"
#include "frontend/ir/unknown.hpp"

namespace railcheck::ir {
namespace {

struct KnownTerm {
  UndefinedTerm description;
  bool is_constant = false;
};

class TermRegistry {
 public:
  Value intern(KnownTerm term) {
    const std::lock_guard lock(mutex_);
    const source::Span& span = term.description.span;
    const auto [place, added] = numbers_.try_emplace({span.file.get(), span.begin, term.description.text},
                                                     static_cast<std::uint32_t>(terms_.size()));
    if (added) terms_.push_back(std::move(term));
    return make_box(BoxKind::undefined, place->second, {});
  }

  const KnownTerm& at(Value undefined) {
    const std::lock_guard lock(mutex_);
    return terms_[box_of(undefined).tag];
  }

 private:
  std::mutex mutex_;
  std::deque<KnownTerm> terms_;
  std::map<std::tuple<const source::File*, std::uint32_t, std::string>, std::uint32_t> numbers_;
};

TermRegistry& term_registry() {
  static TermRegistry registry;
  return registry;
}

/// The first undefined part of a value that passes the test.
template <typename Test>
std::optional<Value> find_undefined(Value value, const Test& test) {
  if (!is_partial(value)) return std::nullopt;
  if (is_undefined(value)) return test(value) ? std::optional(value) : std::nullopt;
  for (const Value item : box_of(value).items()) {
    if (const auto found = find_undefined(item, test)) return found;
  }
  return std::nullopt;
}

bool is_derived(Value undefined) { return is_unknown(undefined) || box_of(undefined).size > 0; }
Value first_undefined(Value partial) {
  return *find_undefined(partial, [](Value) { return true; });
}

}  // namespace

Value undefined_term(const ExprNode& node, const std::string& name, std::span<const Value> arguments) {
  std::string text = name;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (is_vague(arguments[i])) return spread(arguments[i]);
    text += (i == 0 ? "(" : ", ") + to_string(arguments[i], node.operands[i]->sort);
  }
  return term_registry().intern({{arguments.empty() ? text : text + ")", node.span}, arguments.empty()});
}

Value undefined_at(const source::Span& span) {
  return spread(term_registry().intern({{span ? std::string(span.text()) : "a term", span}, false}));
}

Value spread(Value partial) {
  if (const auto unknown = find_undefined(partial, is_unknown)) return blocked_on(*unknown);
  return make_box(BoxKind::undefined, box_of(first_undefined(partial)).tag, std::array{Value{1}});
}

Value more_telling(Value first, Value second) {
  const auto rank = [](Value value) { return is_unknown(value) ? (is_promising(value) ? 2 : 1) : 0; };
  return rank(second) > rank(first) ? second : first;
}

bool is_vague(Value value) { return find_undefined(value, is_derived).has_value(); }

bool is_showable(Value value) {
  return !find_undefined(value, [](Value term) { return is_derived(term) || !term_registry().at(term).is_constant; });
}

int compare_undefined(Value left, Value right) {
  const UndefinedTerm& first = term_registry().at(left).description;
  const UndefinedTerm& second = term_registry().at(right).description;
  return std::tie(first.text, first.span.begin) < std::tie(second.text, second.span.begin) ? -1 : 1;
}

UndefinedTerm describe_undefined(Value partial) {
  const Value term = first_undefined(partial);
  return is_unknown(term) ? UndefinedTerm{"a variable without a value", {}} : term_registry().at(term).description;
}

}  // namespace railcheck::ir
