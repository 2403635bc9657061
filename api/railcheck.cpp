#include "railcheck/railcheck.hpp"

#include <algorithm>

#include "checker/cli/decide.hpp"
#include "checker/cli/load.hpp"
#include "frontend/source/read.hpp"
#include "frontend/source/stack.hpp"

namespace railcheck {
namespace {

Property property_of(const report::Result& result) {
  Property property{result.kind, result.name, Verdict::inconclusive, result.vacuous, result.explanation};
  if (result.verdict == logic::Verdict::holds) property.verdict = Verdict::holds;
  if (result.verdict == logic::Verdict::violated) property.verdict = Verdict::violated;
  for (std::size_t i = 0; result.trace && i < result.trace->steps.size(); ++i) {
    (i < result.trace->loop_start.value_or(SIZE_MAX) ? property.trace : property.loop)
        .push_back(result.trace->steps[i].action);
  }
  return property;
}

Message message_of(const source::Diagnostic& diagnostic) {
  const source::Span& span = diagnostic.span;
  return {diagnostic.severity == source::Severity::error,
          diagnostic.code,
          span ? span.file->path() : "",
          span.position().line,
          span.position().column,
          diagnostic.message};
}

void answer_request(const Request& request, source::Diagnostics& diagnostics, Answer& answer) {
  logic::CheckOptions options{.search = {.threads = request.threads, .max_states = request.max_states}};
  for (const std::string& text : request.only) options.only.push_back(cli::parse_selector(text, {}));
  ir::LoadOptions loading{.target = request.target, .constants = request.constants};
  for (const std::string& path : request.formulas) {
    if (const auto file = source::read_file(path, diagnostics)) loading.formulas.push_back({path, source::whole(file)});
  }
  for (const std::string& text : request.invariants) {
    loading.invariants.push_back({text, source::whole(source::make_file("invariant", text))});
  }
  const auto model = cli::load_model({.path = request.model, .options = loading}, options.search, diagnostics);
  if (!model || diagnostics.has_errors()) return;
  const report::Run run = cli::decide(*model, options, diagnostics);
  std::transform(run.results.begin(), run.results.end(), std::back_inserter(answer.properties), property_of);
  answer.states = run.statistics.size.states;
  answer.transitions = run.statistics.size.transitions;
}

}  // namespace

bool Answer::holds() const {
  return !properties.empty() &&
         std::none_of(messages.begin(), messages.end(), [](const Message& message) { return message.is_error; }) &&
         std::all_of(properties.begin(), properties.end(),
                     [](const Property& one) { return one.verdict == Verdict::holds; });
}

Answer check(const Request& request) {
  Answer answer;
  source::Diagnostics diagnostics;
  source::run_on_large_stack([&] {
    try {
      if (cli::until_stopped([&] { answer_request(request, diagnostics, answer); }) != source::StopReason::none) {
        diagnostics.warning("cut-short", {}, "a limit was reached while the model was being built");
      }
    } catch (const source::InputError& error) {
      diagnostics.add(error.diagnostic());
    }
  });
  std::transform(diagnostics.all().begin(), diagnostics.all().end(), std::back_inserter(answer.messages), message_of);
  return answer;
}

}  // namespace railcheck
