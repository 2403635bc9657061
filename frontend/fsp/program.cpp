#include "frontend/fsp/program.hpp"

#include <algorithm>
#include <set>

#include "frontend/fsp/limits.hpp"

namespace railcheck::fsp {
namespace {

/// Where a process and a composite have the same name, LTSA takes the process.
constexpr std::initializer_list<Syntax> component_kinds{Syntax::process_definition, Syntax::import_definition,
                                                        Syntax::constraint_definition, Syntax::composite_definition};

void validate_parameters(const Node& parameters) {
  std::set<std::string_view> seen;
  for (std::size_t i = 0; i < parameters.children.size(); i += 2) {
    if (!seen.insert(parameters[i].text()).second) {
      fail("duplicate-definition", parameters[i], "there are two parameters " + quote(parameters[i].text()));
    }
  }
}

}  // namespace

Program::Program(std::vector<Node> definitions, const std::map<std::string, Node>& overrides,
                 source::Diagnostics& diagnostics)
    : definitions_(std::move(definitions)), diagnostics_(diagnostics) {
  for (const Node& definition : definitions_) {
    if (errors_ >= max_reported_errors) return;
    validate(definition);
    declare(definition);
  }
  if (!valid()) return;
  for (const Node& definition : definitions_) {
    try {
      evaluate(definition, overrides);
    } catch (const source::InputError& error) {
      // Later declarations may rest on this one, so their errors would not be independent.
      report(error.diagnostic());
      return;
    }
  }
}

void Program::report(const source::Diagnostic& error) {
  if (++errors_ <= max_reported_errors) diagnostics_.add(error);
}

void Program::declare(const Node& definition) {
  const Node& name = definition.name();
  const auto [entry, is_new] = by_name_.try_emplace({definition.kind, name.text()}, &definition);
  const Node* earlier = is_new ? nullptr : entry->second;
  if (!earlier && definition.kind == Syntax::assert_definition) earlier = find(Syntax::process_definition, name.text());
  if (!earlier && definition.kind == Syntax::assert_definition) {
    earlier = find(Syntax::composite_definition, name.text());
  }
  if (!earlier) return;
  report({source::Severity::error, "duplicate-definition",
          quote(name.text()) + " is already defined on line " + std::to_string(earlier->name().span.position().line),
          name.span});
}

/// Finds the mistakes that do not depend on values, also in what the target does not use.
void Program::validate(const Node& node) {
  try {
    if (node.kind == Syntax::word && node.text() == "tau") {
      fail("reserved-name", node, "`tau` cannot be an action; hide an action with `\\{...}` to get it");
    }
    if (node.kind == Syntax::local) {
      const std::string_view name = node.name().text();
      if (node.children.size() == 2 && (name == "STOP" || name == "END" || name == "ERROR")) {
        fail("reserved-name", node.name(), quote(name) + " is predefined, and cannot be defined again");
      }
    }
    if (node.kind == Syntax::set_name && !find(Syntax::set_definition, node.text())) {
      fail("undefined-name", node,
           "no set " + quote(node.text()) + " is declared above" +
               source::did_you_mean(node.text(), names({Syntax::set_definition})));
    }
    if (node.kind == Syntax::binding) validate_domain(node[1]);
    if (node.kind == Syntax::parameters) validate_parameters(node);
  } catch (const source::InputError& error) {
    report(error.diagnostic());
  }
  for (const Node& child : node.children) {
    if (errors_ < max_reported_errors) validate(child);
  }
}

void Program::validate_domain(const Node& domain) const {
  switch (domain.kind) {
    case Syntax::set:
    case Syntax::set_name:
    case Syntax::difference:
    case Syntax::range_name:
    case Syntax::interval:
      return;
    case Syntax::constant:
      fail("undefined-name", domain,
           "no range or set " + quote(domain.text()) + " is declared above" +
               source::did_you_mean(domain.text(), names({Syntax::range_definition, Syntax::set_definition})));
    default:
      fail("syntax", domain, "a variable ranges over a set or a range such as `0..N`, not over one value");
  }
}

void Program::evaluate(const Node& definition, const std::map<std::string, Node>& overrides) {
  if (definition.kind == Syntax::range_definition) evaluator_.define_range(definition);
  if (definition.kind == Syntax::set_definition) evaluator_.define_set(definition);
  if (definition.kind != Syntax::constant_definition) return;
  const auto replaced = overrides.find(std::string(definition.name().text()));
  Scope none;
  evaluator_.define_constant(definition.name(),
                             evaluator_.value(replaced == overrides.end() ? definition[1] : replaced->second, none));
}

const Node* Program::find(Syntax kind, std::string_view name) const {
  const auto found = by_name_.find({kind, name});
  return found == by_name_.end() ? nullptr : found->second;
}

bool Program::has_component(std::string_view name) const {
  return std::any_of(component_kinds.begin(), component_kinds.end(), [&](Syntax kind) { return find(kind, name); });
}

const Node& Program::component(const Node& name) const {
  const std::string_view text = name.text();
  for (const Syntax kind : component_kinds) {
    if (const Node* definition = find(kind, text)) return *definition;
  }
  if (find(Syntax::assert_definition, text)) {
    fail("undefined-process", name, quote(text) + " is an assert, which cannot be composed; a constraint can");
  }
  if (text == "STOP" || text == "END" || text == "ERROR") {
    fail("undefined-process", name, quote(text) + " cannot stand here; define a process that is just that");
  }
  fail("undefined-process", name,
       "no process " + quote(text) + " is defined" + source::did_you_mean(text, names(component_kinds)));
}

std::vector<std::string> Program::names(std::initializer_list<Syntax> kinds) const {
  std::vector<std::string> found;
  for (const auto& [key, definition] : by_name_) {
    if (std::find(kinds.begin(), kinds.end(), key.first) != kinds.end()) found.emplace_back(key.second);
  }
  return found;
}

}  // namespace railcheck::fsp
