#include <algorithm>

#include "frontend/mcrl2/types/conversion.hpp"
#include "frontend/mcrl2/types/sorts.hpp"
#include "frontend/mcrl2/types/terms.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2 {
namespace {

constexpr std::size_t longest_quote = 60;

void add_sort(std::vector<ir::Sort>& sorts, ir::Sort sort) {
  if (sort && std::find(sorts.begin(), sorts.end(), sort) == sorts.end()) sorts.push_back(sort);
}

std::optional<int> term_cost(const Term& term, ir::Sort to) {
  std::optional<int> best;
  for (const ir::Sort sort : term.sorts) {
    if (converts(sort, to) && (!best || conversion_cost(sort, to) < *best)) best = conversion_cost(sort, to);
  }
  return best;
}

std::string found_sorts(std::span<const Term> terms) {
  std::string text;
  for (const Term& term : terms) text += (text.empty() ? "" : ", ") + sort_names(term.sorts, " or ");
  return text.empty() ? "no arguments" : text;
}

std::string narrowing_hint(ir::Sort found, ir::Sort expected) {
  if (!ir::is_number_sort(found) || !ir::is_number_sort(expected)) return "";
  return "; convert it with " + found->name + "2" + expected->name;
}

/// The sorts of a built-in as a value: on numbers, and on the domain of each function that a `map` is or takes.
std::vector<ir::Sort> builtin_value_sorts(Symbols& symbols, const std::string& name) {
  std::vector<ir::Sort> sorts;
  const auto consider = [&](const std::vector<ir::Sort>& domain) {
    if (domain.empty()) return;
    const std::optional<Overload> overload = builtin_overload(*symbols.signature, name, domain, nullptr);
    if (overload) add_sort(sorts, symbols.function_sort(domain, overload->result));
  };
  for (const ir::Sort number : {ir::pos_sort(), ir::nat_sort(), ir::int_sort(), ir::real_sort()}) {
    consider({number});
    consider({number, number});
  }
  for (const std::string& function : names_in(symbols.functions)) {
    for (const SymbolPtr& symbol : symbols.overloads(function)) {
      consider(symbol->sort->domain);
      for (const ir::Sort parameter : symbol->sort->domain) consider(parameter->domain);
    }
  }
  return sorts;
}

}  // namespace

std::string quoted(const source::Span& span) {
  std::string text;
  for (const char c : span.text()) {
    const bool blank = c == ' ' || c == '\n' || c == '\t';
    if (text.size() >= longest_quote || c == '%') return "`" + text + "...`";
    if (!blank || !text.ends_with(' ')) text += blank ? ' ' : c;
  }
  return "`" + text + "`";
}

std::optional<int> argument_cost(std::span<const Term> terms, const std::vector<ir::Sort>& sorts) {
  if (terms.size() != sorts.size()) return std::nullopt;
  int total = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const std::optional<int> cost = term_cost(terms[i], sorts[i]);
    if (!cost) return std::nullopt;
    total += *cost;
  }
  return total;
}

void fail_mismatch(const Term& term, ir::Sort expected) {
  throw source::InputError("type", term.node->span,
                           "expected " + expected->name + ", but " + quoted(term.node->span) + " has sort " +
                               sort_names(term.sorts, " or ") + narrowing_hint(term.sorts.front(), expected));
}

void fail_arguments(const std::string& name, const std::vector<std::vector<ir::Sort>>& overloads,
                    std::span<const Term> arguments, const source::Span& span) {
  const auto same_arity = [&](const std::vector<ir::Sort>& sorts) { return sorts.size() == arguments.size(); };
  if (std::count_if(overloads.begin(), overloads.end(), same_arity) == 1) {
    const std::vector<ir::Sort>& sorts = *std::find_if(overloads.begin(), overloads.end(), same_arity);
    for (std::size_t i = 0; i < sorts.size(); ++i) {
      if (!term_cost(arguments[i], sorts[i])) fail_mismatch(arguments[i], sorts[i]);
    }
  }
  std::string wanted;
  for (const std::vector<ir::Sort>& sorts : overloads) {
    wanted += (wanted.empty() ? "" : ", or ") + (sorts.empty() ? "no arguments" : sort_names(sorts));
  }
  throw source::InputError("type", span, "`" + name + "` takes " + wanted + ", but is given " + found_sorts(arguments));
}

const ir::Variable* TermChecker::find_variable(const std::string& name) const {
  const auto found =
      std::find_if(scope_.rbegin(), scope_.rend(), [&](auto& variable) { return variable.name == name; });
  return found == scope_.rend() ? nullptr : &*found;
}

Term TermChecker::infer(const syntax::Node& node) {
  source::stop_point();
  Term term{&node};
  switch (node.kind) {
    case syntax::Kind::name:
      infer_name(term);
      break;
    case syntax::Kind::number:
      term.sorts = {node.text.find_first_not_of('0') == std::string::npos ? ir::nat_sort() : ir::pos_sort()};
      break;
    case syntax::Kind::list:
    case syntax::Kind::set:
    case syntax::Kind::bag:
      infer_enumeration(term);
      break;
    case syntax::Kind::comprehension:
    case syntax::Kind::binder:
      infer_binder(term);
      break;
    case syntax::Kind::where:
      infer_where(term);
      break;
    case syntax::Kind::update:
      infer_update(term);
      break;
    default:
      infer_application(term);
  }
  return term;
}

std::vector<Term> TermChecker::infer_all(std::span<const syntax::Node> nodes) {
  std::vector<Term> terms;
  terms.reserve(nodes.size());
  for (const syntax::Node& node : nodes) terms.push_back(infer(node));
  return terms;
}

void TermChecker::infer_name(Term& term) {
  const std::string& name = term.node->text;
  if (name == "true" || name == "false") {
    term.sorts = {ir::bool_sort()};
  } else if (const ir::Variable* variable = find_variable(name)) {
    term.variables = {*variable};
    term.sorts = {variable->sort};
  } else if (symbols_.overloads(name).empty()) {
    if (is_builtin(name)) term.sorts = builtin_value_sorts(symbols_, name);
    if (term.sorts.empty()) fail_unknown(*term.node);
  } else {
    term.head = &name;
    for (const SymbolPtr& symbol : symbols_.overloads(name)) term.sorts.push_back(symbol->sort);
  }
}

void TermChecker::fail_unknown(const syntax::Node& name) const {
  if (is_builtin(name.text)) {
    throw source::InputError("type", name.span,
                             "`" + name.text + "` needs its arguments; to pass it as a value, wrap it in a `lambda`");
  }
  std::vector<std::string> candidates = names_in(symbols_.functions);
  for (const ir::Variable& variable : scope_) candidates.push_back(variable.name);
  for (std::string& builtin : builtin_names()) candidates.push_back(std::move(builtin));
  const std::string hint = symbols_.action_ids.contains(name.text) ? "; it is an action, and data is needed here"
                                                                   : source::did_you_mean(name.text, candidates);
  throw source::InputError("unknown-name", name.span, "unknown variable or function `" + name.text + "`" + hint);
}

void TermChecker::infer_application(Term& term) {
  const syntax::Node& node = *term.node;
  std::span<const syntax::Node> parts = node.children;
  if (node.kind != syntax::Kind::application) {
    term.head = &node.text;
  } else if (const std::string& name = node[0].text; node[0].kind == syntax::Kind::name) {
    // A variable hides a function only if it could be applied in its place.
    const ir::Variable* variable = find_variable(name);
    const bool hidden = variable && variable->sort->domain.size() == parts.size() - 1;
    if (!hidden && (is_builtin(name) || !symbols_.overloads(name).empty())) {
      term.head = &name;
      parts = parts.subspan(1);
    }
  }
  term.parts = infer_all(parts);
  for (const Reading& reading : readings(term, nullptr)) add_sort(term.sorts, reading.overload.result);
  if (term.sorts.empty()) fail_application(term);
}

std::vector<TermChecker::Reading> TermChecker::readings(const Term& term, ir::Sort context) const {
  std::vector<Reading> found;
  const std::span<const Term> arguments = std::span(term.parts).subspan(term.head ? 0 : 1);
  const auto consider = [&](ir::Sort function, const SymbolPtr& symbol) {
    if (const std::optional<int> cost = argument_cost(arguments, function->domain)) {
      found.push_back({{function->domain, function->element}, symbol, *cost});
    }
  };
  if (!term.head) {
    for (const ir::Sort function : term.parts[0].sorts) consider(function, nullptr);
    return found;
  }
  for (const SymbolPtr& symbol : symbols_.overloads(*term.head)) consider(symbol->sort, symbol);
  add_builtin_readings(term, context, found);
  return found;
}

void TermChecker::add_builtin_readings(const Term& term, ir::Sort context, std::vector<Reading>& into) const {
  if (!is_builtin(*term.head)) return;
  const auto consider = [&](const std::vector<ir::Sort>& sorts) {
    std::optional<Overload> overload = builtin_overload(*symbols_.signature, *term.head, sorts, context);
    const std::optional<int> cost = overload ? argument_cost(term.parts, overload->parameters) : std::nullopt;
    const auto same = [&](const Reading& other) { return other.overload.parameters == overload->parameters; };
    if (cost && std::none_of(into.begin(), into.end(), same)) into.push_back({std::move(*overload), nullptr, *cost});
  };
  if (*term.head == "&&" || *term.head == "||") return consider(std::vector(term.parts.size(), ir::bool_sort()));
  constexpr std::size_t most_arguments = 3;
  if (term.parts.size() > most_arguments) return;
  std::vector<ir::Sort> sorts;
  const std::function<void()> extend = [&] {
    if (sorts.size() == term.parts.size()) return consider(sorts);
    for (const ir::Sort sort : term.parts[sorts.size()].sorts) {
      sorts.push_back(sort);
      extend();
      sorts.pop_back();
    }
  };
  extend();
}

void TermChecker::fail_application(const Term& term) const {
  const source::Span& span = term.node->span;
  std::vector<std::vector<ir::Sort>> overloads;
  if (!term.head) {
    const Term& function = term.parts[0];
    for (const ir::Sort sort : function.sorts) {
      if (is_function_sort(sort)) overloads.push_back(sort->domain);
    }
    const std::string text = quoted(function.node->span);
    if (overloads.empty()) {
      throw source::InputError("type", span,
                               text + " has sort " + found_sorts({&function, 1}) + ", so it takes no arguments");
    }
    fail_arguments(text.substr(1, text.size() - 2), overloads, std::span(term.parts).subspan(1), span);
  }
  const std::string& name = *term.head;
  if (name == "&&" || name == "||" || name == "=>") overloads.emplace_back(term.parts.size(), ir::bool_sort());
  for (const SymbolPtr& symbol : symbols_.overloads(name)) overloads.push_back(symbol->sort->domain);
  if (!overloads.empty()) fail_arguments(name, overloads, term.parts, span);
  throw source::InputError("type", span,
                           "`" + name + "` takes " + std::string(builtin_usage(name, term.parts.size())) +
                               ", but is given " + found_sorts(term.parts));
}

void TermChecker::infer_enumeration(Term& term) {
  const syntax::Kind kind = term.node->kind;
  term.parts = infer_all(term.node->children);
  std::vector<ir::Sort> elements{unknown_sort()};
  for (std::size_t i = 0; i < term.parts.size(); i += kind == syntax::Kind::bag ? 2 : 1) {
    std::vector<ir::Sort> joined;
    for (const ir::Sort so_far : elements) {
      for (const ir::Sort sort : term.parts[i].sorts) add_sort(joined, join(*symbols_.signature, so_far, sort));
    }
    if (joined.empty()) fail_mismatch(term.parts[i], elements.front());
    elements = std::move(joined);
  }
  const ir::SortKind container = kind == syntax::Kind::list  ? ir::SortKind::list
                                 : kind == syntax::Kind::set ? ir::SortKind::finite_set
                                                             : ir::SortKind::finite_bag;
  for (const ir::Sort element : elements) term.sorts.push_back(symbols_.signature->container(container, element));
}

Term TermChecker::infer_within(const std::vector<ir::Variable>& variables, const syntax::Node& body) {
  scope_.insert(scope_.end(), variables.begin(), variables.end());
  Term term = infer(body);
  scope_.resize(scope_.size() - variables.size());
  return term;
}

void TermChecker::infer_binder(Term& term) {
  const syntax::Node& node = *term.node;
  term.variables = declare_variables(symbols_, std::span(node.children).first(node.children.size() - 1));
  const Term& body = term.parts.emplace_back(infer_within(term.variables, node.children.back()));
  if (node.text == "lambda") {
    std::vector<ir::Sort> domain;
    domain.reserve(term.variables.size());
    for (const ir::Variable& variable : term.variables) domain.push_back(variable.sort);
    for (const ir::Sort result : body.sorts) term.sorts.push_back(symbols_.function_sort(domain, result));
  } else if (node.kind == syntax::Kind::binder) {
    term.sorts = {ir::bool_sort()};
  } else {
    const bool counts = !term_cost(body, ir::bool_sort()) && term_cost(body, ir::nat_sort());
    term.sorts = {
        symbols_.signature->container(counts ? ir::SortKind::bag : ir::SortKind::set, term.variables[0].sort)};
  }
}

void TermChecker::infer_where(Term& term) {
  for (const syntax::Node& assignment : std::span(term.node->children).subspan(1)) {
    const Term& value = term.parts.emplace_back(infer(assignment[1]));
    term.variables.push_back(ir::fresh_variable(assignment[0].text, narrowest_sort(value, nullptr)));
  }
  term.sorts = term.parts.emplace_back(infer_within(term.variables, (*term.node)[0])).sorts;
}

void TermChecker::infer_update(Term& term) {
  term.parts = infer_all(term.node->children);
  for (const ir::Sort function : term.parts[0].sorts) {
    if (function->domain.size() != 1 || !term_cost(term.parts[1], function->domain[0])) continue;
    for (const ir::Sort value : term.parts[2].sorts) {
      if (const ir::Sort result = join(*symbols_.signature, function->element, value)) {
        add_sort(term.sorts, symbols_.function_sort(function->domain, result));
      }
    }
  }
  if (!term.sorts.empty()) return;
  const ir::Sort function = term.parts[0].sorts.front();
  if (function->domain.size() != 1) {
    throw source::InputError("type", term.node->span,
                             "only a function of one argument can be updated, but " + quoted(term.parts[0].node->span) +
                                 " has sort " + function->name);
  }
  if (!term_cost(term.parts[1], function->domain[0])) fail_mismatch(term.parts[1], function->domain[0]);
  fail_mismatch(term.parts[2], function->element);
}

}  // namespace railcheck::mcrl2
