#include "frontend/mcrl2/load.hpp"

#include "frontend/mcrl2/formula/load.hpp"
#include "frontend/mcrl2/invariant/check.hpp"
#include "frontend/mcrl2/syntax/binder_scope.hpp"
#include "frontend/mcrl2/syntax/parse.hpp"
#include "frontend/source/stack.hpp"

namespace railcheck::mcrl2 {
namespace {

void check_target(const ir::LoadOptions& options, const source::FilePtr& file, source::Diagnostics& diagnostics) {
  if (options.target.empty() || options.target == "init") return;
  diagnostics.error("unknown-target", {file, 0, 0},
                    "an mCRL2 model has no target `" + options.target + "`: what is checked is its `init`");
}

/// Each stage runs only if those before it found no error, since it would report their echoes.
void read_model(ir::Model& model, const ir::LoadOptions& options, source::Diagnostics& diagnostics) {
  const syntax::Specification specification = syntax::parse_specification(model.file, diagnostics);
  const std::vector<InvariantGroup> invariants = read_invariants(options, diagnostics);
  check_target(options, model.file, diagnostics);
  if (diagnostics.has_errors()) return;
  for (const syntax::Node& declaration : specification) syntax::warn_of_unclear_scopes(declaration, diagnostics);

  Declarations declarations(model.system.signature);
  declarations.add(specification, diagnostics, options.constants);
  if (!declarations.symbols().sound) return;
  ProcessSpecification processes;
  check_processes(specification, declarations.symbols(), names_used(invariants), processes, diagnostics);
  if (!processes.initial) {
    const auto end = static_cast<std::uint32_t>(model.file->text().find_last_not_of(" \t\n") + 1);
    diagnostics.error("syntax", {model.file, end, end}, "the model has no `init` to say which process starts");
  }
  if (diagnostics.has_errors()) return;

  const std::vector<ObservedInstance> instances =
      translate_processes(processes, declarations.symbols(), model.system, diagnostics);
  model.invariants = check_invariants(invariants, declarations, instances, diagnostics);
  add_formulas(model, declarations, options.formulas, diagnostics);
}

}  // namespace

std::optional<ir::Model> load(source::FilePtr file, const ir::LoadOptions& options, source::Diagnostics& diagnostics) {
  ir::Model model{std::move(file), "init"};
  source::Diagnostics own;
  source::run_on_large_stack([&] { report_errors(own, [&] { read_model(model, options, own); }); });
  for (const source::Diagnostic& diagnostic : own.all()) diagnostics.add(diagnostic);
  if (own.has_errors()) return std::nullopt;
  return model;
}

}  // namespace railcheck::mcrl2
