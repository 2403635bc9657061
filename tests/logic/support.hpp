#pragma once

#include <doctest/doctest.h>

#include <optional>
#include <string>

#include "checker/logic/check.hpp"
#include "frontend/aut/load.hpp"
#include "frontend/fsp/load.hpp"
#include "frontend/mcrl2/formula/load.hpp"
#include "frontend/mcrl2/load.hpp"

namespace railcheck::logic::testing {

enum class Language { mcrl2, fsp, aut };

inline ir::RequirementText requirement(const std::string& text) {
  return {"f.mcf", {source::make_file("f.mcf", text), 0, static_cast<std::uint32_t>(text.size())}};
}

inline std::optional<ir::Model> load(Language language, const std::string& text, const ir::LoadOptions& options,
                                     source::Diagnostics& diagnostics) {
  const source::FilePtr file = source::make_file("model", text);
  if (language == Language::mcrl2) return mcrl2::load(file, options, diagnostics);
  std::optional<ir::Model> model =
      language == Language::fsp ? fsp::load(file, options, diagnostics) : aut::load(file, options, diagnostics);
  if (model) mcrl2::add_formulas(*model, options.formulas, diagnostics);
  return model;
}

inline std::string messages(const source::Diagnostics& diagnostics) {
  std::string text;
  for (const source::Diagnostic& diagnostic : diagnostics.all()) text += diagnostic.message + "\n";
  return text;
}

inline bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

/// A result as text.
struct Summary {
  /// "holds", "vacuous", "violated", "inconclusive", or "error" and the first error's code, line and column.
  std::string verdict;
  /// Such as "a b (c d)", with the loop in brackets.
  std::string run;
  std::string explanation;
  std::string diagnostics;
};

inline Summary summarise(const ir::System& system, const Result& result) {
  Summary summary{result.verdict == Verdict::violated ? "violated" : "inconclusive"};
  if (result.verdict == Verdict::holds) summary.verdict = result.vacuous ? "vacuous" : "holds";
  for (const std::string& line : result.explanation)
    summary.explanation += (summary.explanation.empty() ? "" : " ") + line;
  if (!result.trace) return summary;
  CHECK(eval::replays(result.trace_system ? *result.trace_system : system, *result.trace));
  for (std::size_t i = 0; i < result.trace->steps.size(); ++i) {
    summary.run += std::string(i == 0 ? "" : " ") + (result.trace->loop_start == i ? "(" : "");
    summary.run += ir::to_string(result.trace->steps[i].label, system.actions);
  }
  if (result.trace->loop_start) summary.run += ")";
  return summary;
}

inline Summary check_formula(const std::string& model_text, const std::string& formula,
                             Language language = Language::mcrl2, CheckOptions options = {}) {
  source::Diagnostics diagnostics;
  const std::optional<ir::Model> model = load(language, model_text, {.formulas = {requirement(formula)}}, diagnostics);
  Summary summary;
  options.only = {{Kind::formula}};
  if (!diagnostics.has_errors()) summary = summarise(model->system, check(*model, options, diagnostics).results.at(0));
  for (const source::Diagnostic& diagnostic : diagnostics.all()) {
    if (diagnostic.severity != source::Severity::error || summary.verdict.starts_with("error")) continue;
    const source::Position at = diagnostic.span.position();
    summary.verdict = "error " + diagnostic.code + " " + std::to_string(at.line) + ":" + std::to_string(at.column);
  }
  summary.diagnostics = messages(diagnostics);
  return summary;
}

}  // namespace railcheck::logic::testing
