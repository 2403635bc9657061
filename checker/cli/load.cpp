#include "checker/cli/load.hpp"

#include "checker/cli/language.hpp"
#include "checker/relate/minimise.hpp"
#include "checker/search/search.hpp"
#include "frontend/aut/load.hpp"
#include "frontend/fsp/load.hpp"
#include "frontend/mcrl2/formula/load.hpp"
#include "frontend/mcrl2/load.hpp"
#include "frontend/source/pasted.hpp"
#include "frontend/source/read.hpp"

namespace railcheck::cli {
namespace {

source::FilePtr repaired(const source::FilePtr& file, source::Syntax syntax, source::Diagnostics& diagnostics) {
  return source::repair_pasted(source::whole(file), syntax, diagnostics).file;
}

/// A requirement that cannot be repaired is left out, after an error.
void repair_requirements(ir::LoadOptions& options, source::Diagnostics& diagnostics) {
  for (auto* texts : {&options.formulas, &options.invariants}) {
    for (ir::RequirementText& one : *texts)
      one.text = source::repair_pasted(one.text, source::Syntax::mcrl2, diagnostics);
    std::erase_if(*texts, [](const ir::RequirementText& one) { return !one.text; });
  }
  for (source::FilePtr& file : options.invariant_files) file = repaired(file, source::Syntax::mcrl2, diagnostics);
  std::erase(options.invariant_files, nullptr);
}

void refuse_invariants(const ir::LoadOptions& options, source::Diagnostics& diagnostics) {
  const auto refuse = [&](const source::Span& span) {
    diagnostics.error("invariant-needs-mcrl2", span,
                      "an invariant is over the parameters of an mCRL2 model; for this model, write a formula");
  };
  for (const ir::RequirementText& invariant : options.invariants) refuse(invariant.text);
  for (const source::FilePtr& file : options.invariant_files) refuse({file});
}

ir::EngineServices engine_services(const search::Options& limits) {
  return {[limits](const ir::System& system) { return search::explore_graph(system, limits).lts; },
          [](const ir::Lts& lts) { return relate::minimise(lts, relate::Equivalence::weak, relate::Endings::apart); }};
}

std::optional<ir::Model> translate(source::FilePtr file, Language language, const ir::LoadOptions& options,
                                   source::Diagnostics& diagnostics) {
  if (language != Language::aut) {
    file = repaired(file, language == Language::fsp ? source::Syntax::fsp : source::Syntax::mcrl2, diagnostics);
    if (!file) return std::nullopt;
  }
  if (language == Language::mcrl2) return mcrl2::load(file, options, diagnostics);
  auto model = (language == Language::fsp ? fsp::load : aut::load)(file, options, diagnostics);
  if (model && !options.formulas.empty()) mcrl2::add_formulas(*model, options.formulas, diagnostics);
  refuse_invariants(options, diagnostics);
  return model;
}

std::optional<ir::Model> read_and_translate(ModelRequest& request, source::Diagnostics& diagnostics) {
  auto language = request.language.empty() ? language_of_path(request.path) : language_named(request.language);
  const std::uint64_t max_bytes = language == Language::aut ? source::max_data_bytes : source::max_text_bytes;
  const source::FilePtr file = source::read_file(request.path, diagnostics, {max_bytes, false, request.named_at});
  repair_requirements(request.options, diagnostics);
  if (!file) return std::nullopt;
  return translate(file, language ? *language : language_of_text(file->text()), request.options, diagnostics);
}

}  // namespace

ModelRequest model_request(const Arguments& arguments, const std::string& path) {
  ModelRequest request{path, arguments.text("--language"), {arguments.text("--target")}};
  for (const std::string& definition : arguments.all("-D")) {
    const std::size_t sign = definition.find('=');
    if (sign == std::string::npos || sign == 0 || sign + 1 == definition.size()) {
      usage_error("-D takes NAME=VALUE, not `" + definition + "`");
    }
    const std::string name = definition.substr(0, definition.find_last_not_of(' ', sign - 1) + 1);
    request.options.constants[name] = definition.substr(sign + 1);
  }
  return request;
}

std::optional<ir::Model> load_model(ModelRequest request, const search::Options& limits,
                                    source::Diagnostics& diagnostics) {
  request.options.engine = engine_services(limits);
  // Front ends give up if they see an error, so they must not see those of earlier models.
  source::Diagnostics own;
  const auto hand_over = [&] {
    for (const source::Diagnostic& diagnostic : own.all()) diagnostics.add(diagnostic);
  };
  std::optional<ir::Model> model;
  try {
    model = read_and_translate(request, own);
  } catch (const source::InputError& error) {
    own.add(error.diagnostic());
  } catch (...) {
    hand_over();
    throw;
  }
  hand_over();
  if (own.has_errors()) model.reset();
  return model;
}

ir::Model load_model(Session& session, ModelRequest request) {
  auto model = load_model(std::move(request), session.search_options(), session.diagnostics());
  if (!model) throw InputRejected();
  session.show_diagnostics();
  return std::move(*model);
}

}  // namespace railcheck::cli
