#include "frontend/mcrl2/types/sorts.hpp"

#include <algorithm>

#include "frontend/mcrl2/syntax/tokens.hpp"
#include "frontend/mcrl2/types/conversion.hpp"
#include "frontend/mcrl2/types/records.hpp"

namespace railcheck::mcrl2 {
namespace {

std::string without_layout(const syntax::Node& node) {
  std::string text = node.text + "(";
  for (const syntax::Node& child : node.children) text += without_layout(child);
  return text + std::to_string(static_cast<int>(node.kind)) + ")";
}

ir::SortKind container_kind(const std::string& keyword) {
  if (keyword == "List") return ir::SortKind::list;
  if (keyword == "Set") return ir::SortKind::set;
  if (keyword == "Bag") return ir::SortKind::bag;
  return keyword == "FSet" ? ir::SortKind::finite_set : ir::SortKind::finite_bag;
}

/// Several constructors may share a projection or recogniser.
struct Accessor {
  source::Span span;
  /// Constructor and field.
  std::vector<std::pair<std::uint32_t, std::size_t>> places;

  ir::Expr project(const ir::Expr& record, ir::Sort sort, const source::Span& use) const {
    ir::Expr result;
    for (const auto& [constructor, field] : places) {
      const ir::Expr here = field_of(record, constructor, field, sort, use);
      result = result ? ir::make(ir::Op::if_then_else, sort, {made_by(record, constructor), here, result}, use) : here;
    }
    return result;
  }

  ir::Expr recognise(const ir::Expr& record) const {
    ExprList tests;
    for (const auto& place : places) tests.push_back(made_by(record, place.first));
    return ir::disjunction(tests);
  }
};

/// A projection of several constructors reads its argument often, so that must be evaluated once.
ir::Expr evaluated_once(const ir::Expr& argument, const std::function<ir::Expr(const ir::Expr&)>& use) {
  if (argument->operands.empty()) return use(argument);
  const ir::Variable name = ir::fresh_variable("record", argument->sort);
  const ir::Expr body = use(ir::read_variable(name));
  return ir::make_binder(ir::Op::let, body->sort, {name}, {argument, body});
}

FunctionSymbol accessor_symbol(const std::string& name, ir::Sort sort, FunctionSymbol::Role role,
                               const Accessor& accessor) {
  return {name, sort, accessor.span, role, [=](const ExprList& arguments, const source::Span& span) {
            const auto access = [&](const ir::Expr& record) {
              return role == FunctionSymbol::Role::recogniser ? accessor.recognise(record)
                                                              : accessor.project(record, sort->element, span);
            };
            return accessor.places.size() == 1 ? access(arguments[0]) : evaluated_once(arguments[0], access);
          }};
}

/// Each use could mean either, and a pattern meant for the constant would match everything.
void check_hides_no_constant(const Symbols& symbols, const syntax::Node& variable, ir::Sort sort) {
  for (const SymbolPtr& symbol : symbols.overloads(variable.text)) {
    if (symbol->sort != sort || symbol->role == FunctionSymbol::Role::global) continue;
    throw source::InputError(
        "duplicate-declaration", variable.span,
        "`" + variable.text + "` is already a constant of sort " + sort->name + "; give this variable another name");
  }
}

}  // namespace

void SortResolver::declare(const syntax::Specification& specification, source::Diagnostics& diagnostics) {
  std::vector<const syntax::Node*> aliases;
  for (const syntax::Node& declaration : specification) {
    report_errors(diagnostics, [&] {
      if (declaration.kind == syntax::Kind::sort_alias) {
        const auto earlier = aliases_.find(declaration[0].text);
        if (earlier != aliases_.end() && without_layout(*earlier->second) == without_layout(declaration[1])) return;
        check_new_name(declaration[0]);
        aliases_[declaration[0].text] = &declaration[1];
        aliases.push_back(&declaration);
      } else if (declaration.kind == syntax::Kind::sort_names) {
        for (const syntax::Node& name : declaration.children) {
          if (symbols_.sorts.contains(name.text) && is_open(symbols_.sorts[name.text])) continue;
          check_new_name(name);
          symbols_.sorts[name.text] = &add_sort(name.text, name.span);
        }
      }
    });
  }
  for (const syntax::Node* alias : aliases) {
    resolving_.clear();
    report_errors(diagnostics, [&] { named((*alias)[0]); });
  }
  while (!unfilled_.empty()) {
    resolving_.clear();
    report_errors(diagnostics, [&] { fill_structures(); });
  }
}

void SortResolver::check_new_name(const syntax::Node& name) const {
  if (symbols_.sorts.contains(name.text) || aliases_.contains(name.text)) {
    throw source::InputError("duplicate-declaration", name.span, "there is already a sort `" + name.text + "`");
  }
}

ir::SortInfo& SortResolver::add_sort(const std::string& name, const source::Span& span) {
  ir::SortInfo& info = symbols_.signature->add_structure(name);
  open_[&info] = {&info, span};
  return info;
}

ir::Sort SortResolver::resolve(const syntax::Node& sort) {
  const ir::Sort result = outline(sort);
  fill_structures();
  return result;
}

std::vector<ir::Sort> SortResolver::resolve_product(const syntax::Node& sorts) {
  std::vector<ir::Sort> result = outline_product(sorts);
  fill_structures();
  return result;
}

std::vector<ir::Sort> SortResolver::outline_product(const syntax::Node& sorts) {
  if (sorts.kind != syntax::Kind::product_sort) return {outline(sorts)};
  std::vector<ir::Sort> result;
  for (const syntax::Node& sort : sorts.children) {
    const std::vector<ir::Sort> factors = outline_product(sort);
    result.insert(result.end(), factors.begin(), factors.end());
  }
  return result;
}

ir::Sort SortResolver::outline(const syntax::Node& sort) {
  switch (sort.kind) {
    case syntax::Kind::container_sort:
      return symbols_.signature->container(container_kind(sort.text), outline(sort[0]));
    case syntax::Kind::function_sort: {
      const std::vector<ir::Sort> domain = outline_product(sort[0]);
      return symbols_.function_sort(domain, outline(sort[1]));
    }
    case syntax::Kind::structure_sort:
      return structure(sort, "struct " + sort[0][0].text + (sort.children.size() > 1 ? " | ..." : ""));
    case syntax::Kind::product_sort:
      throw source::InputError("type", sort.span,
                               "`#` can only join the arguments of a function or action; for a tuple, use a `struct`");
    default:
      return named(sort);
  }
}

ir::Sort SortResolver::named(const syntax::Node& name) {
  if (const auto known = symbols_.sorts.find(name.text); known != symbols_.sorts.end()) return known->second;
  const auto alias = aliases_.find(name.text);
  if (alias == aliases_.end()) {
    std::vector<std::string> candidates = names_in(symbols_.sorts);
    for (const auto& entry : aliases_) candidates.push_back(entry.first);
    throw source::InputError("unknown-name", name.span,
                             "unknown sort `" + name.text + "`" + source::did_you_mean(name.text, candidates));
  }
  if (!resolving_.insert(name.text).second) {
    throw source::InputError("type", name.span,
                             "the sort `" + name.text + "` is defined by itself, which only a `struct` can be");
  }
  syntax::check_nesting(static_cast<std::uint32_t>(resolving_.size()), name.span);
  const syntax::Node& definition = *alias->second;
  const ir::Sort sort =
      definition.kind == syntax::Kind::structure_sort ? structure(definition, name.text) : outline(definition);
  resolving_.erase(name.text);
  return symbols_.sorts[name.text] = sort;
}

ir::Sort SortResolver::structure(const syntax::Node& sort, const std::string& name) {
  ir::Sort& known = symbols_.structures[without_layout(sort)];
  if (!known) known = unfilled_.emplace_back(&add_sort(name, sort.span), &sort).first;
  return known;
}

void SortResolver::fill_structures() {
  while (!unfilled_.empty()) {
    const auto [info, sort] = unfilled_.front();
    unfilled_.pop_front();
    fill_structure(*info, *sort);
  }
}

void SortResolver::fill_structure(ir::SortInfo& info, const syntax::Node& sort) {
  std::map<std::tuple<std::string, ir::Sort, FunctionSymbol::Role>, Accessor> accessors;
  for (const syntax::Node& declared : sort.children) {
    ir::Constructor constructor{declared[0].text, {}};
    const auto add_accessor = [&](const syntax::Node& name, ir::Sort result, FunctionSymbol::Role role) {
      Accessor& accessor = accessors[{name.text, result, role}];
      accessor.span = name.span;
      accessor.places.emplace_back(info.constructors.size(), constructor.fields.size());
    };
    for (const syntax::Node& field : declared[1].children) {
      const ir::Sort field_sort = outline(field.children.back());
      const bool has_name = field.children.size() == 2;
      if (has_name) add_accessor(field[0], field_sort, FunctionSymbol::Role::projection);
      constructor.fields.push_back({has_name ? field[0].text : "", field_sort});
    }
    if (declared.children.size() == 3) add_accessor(declared[2], ir::bool_sort(), FunctionSymbol::Role::recogniser);
    add_constructor(info, std::move(constructor), declared[0].span);
  }
  for (const auto& [key, accessor] : accessors) {
    const auto& [name, result, role] = key;
    symbols_.add_function(accessor_symbol(name, symbols_.signature->function_sort({&info}, result), role, accessor));
  }
}

void SortResolver::add_constructor(const syntax::Node& name, ir::Sort sort) {
  const ir::Sort target = is_function_sort(sort) ? sort->element : sort;
  if (!is_open(target)) {
    throw source::InputError("type", name.span, "the sort " + target->name + " cannot be given more constructors");
  }
  ir::Constructor constructor{name.text, {}};
  for (const ir::Sort field : sort->domain) constructor.fields.push_back({"", field});
  add_constructor(*open_.at(target).info, std::move(constructor), name.span);
}

void SortResolver::add_constructor(ir::SortInfo& info, ir::Constructor constructor, const source::Span& span) {
  std::vector<ir::Sort> domain;
  domain.reserve(constructor.fields.size());
  for (const ir::Field& field : constructor.fields) domain.push_back(field.sort);
  const ir::Sort target = &info;
  const auto index = static_cast<std::uint32_t>(info.constructors.size());
  symbols_.add_function({constructor.name, domain.empty() ? target : symbols_.signature->function_sort(domain, target),
                         span, FunctionSymbol::Role::constructor,
                         [target, index](ExprList fields, const source::Span& use) {
                           return record_of(target, index, std::move(fields), use);
                         }});
  info.constructors.push_back(std::move(constructor));
}

void SortResolver::check_inhabited() const {
  std::set<ir::Sort> doubtful;
  for (const auto& entry : open_) {
    if (!entry.first->constructors.empty()) doubtful.insert(entry.first);
  }
  const auto has_value = [&](const ir::Field& field) {
    ir::Sort sort = field.sort;
    while (is_function_sort(sort)) sort = sort->element;
    return !doubtful.contains(sort);
  };
  const auto can_build = [&](const ir::Constructor& constructor) {
    return std::all_of(constructor.fields.begin(), constructor.fields.end(), has_value);
  };
  while (std::erase_if(doubtful, [&](ir::Sort sort) {
           return std::any_of(sort->constructors.begin(), sort->constructors.end(), can_build);
         }) != 0) {
  }
  if (doubtful.empty()) return;
  const ir::Sort first = *std::min_element(doubtful.begin(), doubtful.end(), [&](ir::Sort left, ir::Sort right) {
    return open_.at(left).span.begin < open_.at(right).span.begin;
  });
  throw source::InputError("type", open_.at(first).span,
                           "the sort " + first->name + " has no values: each constructor needs one to start from");
}

std::vector<ir::Variable> declare_variables(Symbols& symbols, std::span<const syntax::Node> typed_names) {
  std::vector<ir::Variable> variables;
  std::set<std::string_view> seen;
  for (const syntax::Node& declaration : typed_names) {
    const ir::Sort sort = SortResolver(symbols).resolve(declaration.children.back());
    for (const syntax::Node& name : std::span(declaration.children).first(declaration.children.size() - 1)) {
      if (!seen.insert(name.text).second) {
        throw source::InputError("duplicate-declaration", name.span, "`" + name.text + "` is declared twice here");
      }
      check_hides_no_constant(symbols, name, sort);
      variables.push_back(ir::fresh_variable(name.text, sort));
    }
  }
  return variables;
}

}  // namespace railcheck::mcrl2
