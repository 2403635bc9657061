#include "frontend/mcrl2/types/declarations.hpp"

#include <set>

#include "frontend/mcrl2/types/conversion.hpp"
#include "frontend/mcrl2/types/definitions.hpp"
#include "frontend/mcrl2/types/sorts.hpp"
#include "frontend/mcrl2/types/terms.hpp"

namespace railcheck::mcrl2 {
namespace {

std::span<const syntax::Node> declared_names(const syntax::Node& typed_names) {
  return std::span(typed_names.children).first(typed_names.children.size() - 1);
}

std::set<std::string> names_with_equations(const syntax::Specification& specification) {
  std::set<std::string> names;
  for (const syntax::Node& section : specification) {
    if (section.kind != syntax::Kind::equation_section) continue;
    for (const syntax::Node& equation : std::span(section.children).subspan(1)) {
      const syntax::Node* head = &equation[equation.children.size() - 2];
      while (head->kind == syntax::Kind::application) head = head->children.data();
      names.insert(head->text);
    }
  }
  return names;
}

/// Reads everything that has a name and a sort.
class SignatureReader {
 public:
  SignatureReader(Symbols& symbols, const syntax::Specification& specification, source::Diagnostics& diagnostics)
      : symbols_(symbols), specification_(specification), diagnostics_(diagnostics), sorts_(symbols) {}

  void read(const std::map<std::string, std::string>& constants) {
    defined_ = names_with_equations(specification_);
    for (const auto& constant : constants) defined_.insert(constant.first);
    sorts_.declare(specification_, diagnostics_);
    if (diagnostics_.has_errors()) return;
    for_each(syntax::Kind::constructor_names, &SignatureReader::read_constructors);
    for_each(syntax::Kind::map_names, &SignatureReader::read_maps);
    for_each(syntax::Kind::action_names, &SignatureReader::read_actions);
    if (!report_errors(diagnostics_, [&] { sorts_.check_inhabited(); })) return;
    for_each(syntax::Kind::global_variables, &SignatureReader::read_globals);
  }

 private:
  void for_each(syntax::Kind kind, void (SignatureReader::*read_one)(const syntax::Node&)) {
    for (const syntax::Node& declaration : specification_) {
      if (declaration.kind == kind) report_errors(diagnostics_, [&] { (this->*read_one)(declaration); });
    }
  }

  void read_constructors(const syntax::Node& declaration) {
    const ir::Sort sort = sorts_.resolve(declaration.children.back());
    for (const syntax::Node& name : declared_names(declaration)) sorts_.add_constructor(name, sort);
  }

  void read_maps(const syntax::Node& declaration) {
    const ir::Sort sort = sorts_.resolve(declaration.children.back());
    const ir::Sort target = is_function_sort(sort) ? sort->element : sort;
    const bool abstract = sorts_.is_open(target) && (target->constructors.empty() || abstract_.contains(target));
    for (const syntax::Node& name : declared_names(declaration)) {
      if (abstract && !defined_.contains(name.text)) {
        add_as_constructor(name, sort, target);
      } else {
        symbols_.prepare_definitions(symbols_.add_function({name.text, sort, name.span}));
      }
    }
  }

  /// Terms that no equation reduces are the only values that a sort without constructors has.
  void add_as_constructor(const syntax::Node& name, ir::Sort sort, ir::Sort target) {
    if (abstract_.insert(target).second) {
      diagnostics_.warning("assumed-constructors", name.span,
                           "the sort " + target->name + " has no `cons`, so its maps without equations, such as `" +
                               name.text + "`, are taken for its constructors");
    }
    sorts_.add_constructor(name, sort);
  }

  void read_actions(const syntax::Node& declaration) {
    std::vector<ir::Sort> parameters;
    if (declaration.children.size() == 2) parameters = sorts_.resolve_product(declaration[1]);
    for (const syntax::Node& name : declaration[0].children) {
      if (name.text == "tau" || name.text == "delta") {
        throw source::InputError("syntax", name.span, "`" + name.text + "` is built in and cannot be declared");
      }
      if (symbols_.find_action(name.text, parameters)) {
        throw source::InputError("duplicate-declaration", name.span,
                                 "the action `" + name.text + "` is declared twice");
      }
      symbols_.add_action({name.text, parameters, name.span, ""});
    }
  }

  /// A `glob` says that its value does not matter.
  void read_globals(const syntax::Node& section) {
    for (const syntax::Node& declaration : section.children) {
      const ir::Sort sort = sorts_.resolve(declaration.children.back());
      for (const syntax::Node& name : declared_names(declaration)) {
        symbols_.add_function({name.text, sort, name.span, FunctionSymbol::Role::global,
                               [sort](auto&&, auto&) { return ir::constant(ir::default_value(sort), sort); }});
      }
    }
  }

  Symbols& symbols_;
  const syntax::Specification& specification_;
  source::Diagnostics& diagnostics_;
  SortResolver sorts_;
  std::set<std::string> defined_;
  std::set<ir::Sort> abstract_;
};

std::set<std::string> read_declarations(Symbols& symbols, const syntax::Specification& specification,
                                        const std::map<std::string, std::string>& constants,
                                        source::Diagnostics& diagnostics) {
  SignatureReader(symbols, specification, diagnostics).read(constants);
  // Each use of a name whose declaration failed would be another error.
  symbols.sound = !diagnostics.has_errors();
  return symbols.sound ? define_functions(symbols, specification, constants, diagnostics) : std::set<std::string>{};
}

}  // namespace

Declarations::Declarations(std::shared_ptr<ir::Signature> signature) : symbols_(std::make_unique<Symbols>()) {
  symbols_->signature = std::move(signature);
  symbols_->sorts = {{"Bool", ir::bool_sort()},
                     {"Pos", ir::pos_sort()},
                     {"Nat", ir::nat_sort()},
                     {"Int", ir::int_sort()},
                     {"Real", ir::real_sort()}};
}

Declarations::Declarations(const Declarations& other) : symbols_(std::make_unique<Symbols>(*other.symbols_)) {}
Declarations::~Declarations() = default;

void Declarations::add(const syntax::Specification& specification, source::Diagnostics& diagnostics,
                       const std::map<std::string, std::string>& constants) {
  // A sort must be known as a TermSort before its first use, so finding one takes a second reading.
  const bool is_first_text = symbols_->functions.empty() && symbols_->actions.empty();
  Symbols before = is_first_text ? *symbols_ : Symbols{};
  source::Diagnostics own;
  before.matched_sorts = read_declarations(*symbols_, specification, constants, own);
  if (is_first_text && !before.matched_sorts.empty() && !own.has_errors()) {
    *symbols_ = std::move(before);
    own = {};
    read_declarations(*symbols_, specification, constants, own);
  }
  for (const source::Diagnostic& diagnostic : own.all()) diagnostics.add(diagnostic);
}

ir::ActionId Declarations::add_action(ir::ActionDeclaration action) { return symbols_->add_action(std::move(action)); }
const std::vector<ir::ActionDeclaration>& Declarations::actions() const { return symbols_->actions; }
ir::Sort Declarations::sort(const syntax::Node& sort) const { return SortResolver(*symbols_).resolve(sort); }

std::vector<ir::Variable> Declarations::variables(std::span<const syntax::Node> typed_names) const {
  return declare_variables(*symbols_, typed_names);
}

ir::Expr Declarations::data(const syntax::Node& term, const Scope& scope, ir::Sort expected) const {
  return TermChecker(*symbols_, scope).check(term, expected);
}

ir::ActionTerm Declarations::action(const std::string& name, std::span<const syntax::Node> arguments,
                                    const Scope& scope, const source::Span& span) const {
  const auto named = symbols_->action_ids.find(name);
  if (named == symbols_->action_ids.end()) {
    throw source::InputError(
        "unknown-name", span,
        "unknown action `" + name + "`" + source::did_you_mean(name, names_in(symbols_->action_ids)));
  }
  std::vector<std::vector<ir::Sort>> overloads;
  for (const ir::ActionId id : named->second) overloads.push_back(symbols_->actions[id].parameters);
  TermChecker::Choice choice = TermChecker(*symbols_, scope).choose(name, overloads, arguments, span);
  return {named->second[choice.overload], std::move(choice.arguments)};
}

}  // namespace railcheck::mcrl2
