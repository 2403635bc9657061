#include "frontend/mcrl2/formula/load.hpp"

#include "frontend/mcrl2/formula/elaborate.hpp"
#include "frontend/mcrl2/formula/parse.hpp"
#include "frontend/mcrl2/syntax/binder_scope.hpp"

namespace railcheck::mcrl2 {
namespace {

/// `labels` is given if the model's actions are plain labels.
void add_formula(ir::Model& model, const Declarations& of_model, const formula::LabelSet* labels,
                 const ir::RequirementText& text, source::Diagnostics& diagnostics) {
  const std::optional<formula::FormulaFile> file = formula::parse_file(text.text, labels, diagnostics);
  if (!file) return;
  source::Diagnostics found;
  for (const syntax::Node& declaration : file->declarations) syntax::warn_of_unclear_scopes(declaration, found);
  syntax::warn_of_unclear_scopes(file->formula, found);
  std::optional<Declarations> extended;
  if (!file->declarations.empty()) extended.emplace(of_model).add(file->declarations, found);
  if (!found.has_errors()) {
    const Declarations& declarations = extended ? *extended : of_model;
    std::optional<formula::PlainLabels> plain;
    if (labels != nullptr) plain.emplace(model.system.actions, declarations);
    const formula::Vocabulary vocabulary{declarations, of_model.actions().size(), plain ? &*plain : nullptr};
    auto root = std::make_shared<const ir::StateFormula>(formula::elaborate(file->formula, vocabulary, found));
    if (!found.has_errors()) model.formulas.push_back({text.name, file->formula.span, std::move(root)});
  }
  for (const source::Diagnostic& diagnostic : found.all()) diagnostics.add(diagnostic);
}

}  // namespace

void add_formulas(ir::Model& model, const Declarations& declarations, const std::vector<ir::RequirementText>& texts,
                  source::Diagnostics& diagnostics) {
  for (const ir::RequirementText& text : texts) add_formula(model, declarations, nullptr, text, diagnostics);
}

void add_formulas(ir::Model& model, const std::vector<ir::RequirementText>& texts, source::Diagnostics& diagnostics) {
  const Declarations built_in(model.system.signature);
  formula::LabelSet labels;
  for (const ir::ActionDeclaration& action : model.system.actions) labels.insert(action.name);
  for (const ir::RequirementText& text : texts) add_formula(model, built_in, &labels, text, diagnostics);
}

}  // namespace railcheck::mcrl2
