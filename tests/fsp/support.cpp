#include "tests/fsp/support.hpp"

#include <algorithm>
#include <set>

#include "checker/relate/minimise.hpp"
#include "frontend/fsp/load.hpp"

namespace railcheck::fsp_test {
namespace {

search::Options one_thread() {
  search::Options options;
  options.threads = 1;
  return options;
}

void collect_runs(const ir::System& system, const ir::Lts& lts, ir::StateId state, std::size_t length,
                  const std::string& so_far, std::set<std::string>& found) {
  if (lts.first_edge[state] == lts.first_edge[state + 1]) {
    const bool ended = std::binary_search(lts.finished_states.begin(), lts.finished_states.end(), state);
    found.insert(so_far + (state == lts.error_state ? "ERROR" : ended ? "END" : "STOP"));
  } else if (length == 0) {
    found.insert(so_far + "...");
  }
  for (ir::EdgeId edge = lts.first_edge[state]; length > 0 && edge < lts.first_edge[state + 1]; ++edge) {
    collect_runs(system, lts, lts.edge_target[edge], length - 1,
                 so_far + ir::to_string(lts.labels[lts.edge_label[edge]], system.actions) + " ", found);
  }
}

}  // namespace

std::string Loaded::messages() const {
  std::string text;
  for (const source::Diagnostic& diagnostic : diagnostics.all()) {
    const source::Position at = diagnostic.span.position();
    text += std::to_string(at.line) + ":" + std::to_string(at.column) + " " + diagnostic.code + ": " +
            diagnostic.message + "\n";
  }
  return text;
}

ir::Lts explore(const ir::System& system) { return search::explore_graph(system, one_thread()).lts; }

Loaded try_load(const std::string& text, ir::LoadOptions options, const std::string& path) {
  options.engine = {explore, [](const ir::Lts& lts) {
                      return relate::minimise(lts, relate::Equivalence::weak, relate::Endings::apart);
                    }};
  Loaded loaded;
  loaded.model = fsp::load(source::make_file(path, text), options, loaded.diagnostics);
  return loaded;
}

ir::Model load(const std::string& text, const ir::LoadOptions& options) {
  Loaded loaded = try_load(text, options);
  if (!loaded.model) FAIL(text << "\n" << loaded.messages());
  return std::move(*loaded.model);
}

std::string runs(const ir::Model& model, std::size_t length) {
  std::set<std::string> found;
  collect_runs(model.system, explore(model.system), 0, length, "", found);
  std::string text;
  for (const std::string& run : found) text += (text.empty() ? "" : " | ") + run;
  return text;
}

std::string runs(const std::string& text, std::size_t length) { return runs(load(text), length); }

logic::Result result_of(const ir::Model& model, logic::Kind kind, const std::string& name, bool fair_choice) {
  logic::CheckOptions options;
  options.only = {{kind, name}};
  options.default_progress = true;
  options.fair_choice = fair_choice;
  options.search = one_thread();
  source::Diagnostics diagnostics;
  return logic::check(model, options, diagnostics).results.at(0);
}

std::string outcome(const std::string& text, logic::Kind kind, const std::string& name, bool fair_choice) {
  const ir::Model model = load(text);
  const logic::Result result = result_of(model, kind, name, fair_choice);
  if (result.verdict == logic::Verdict::holds) return result.vacuous ? "vacuous" : "holds";
  if (result.verdict == logic::Verdict::inconclusive) return "inconclusive";
  const ir::System& system = result.trace_system ? *result.trace_system : model.system;
  CHECK(eval::replays(system, *result.trace));
  std::string shown;
  for (std::size_t i = 0; i < result.trace->steps.size(); ++i) {
    shown += std::string(i > 0 ? " " : "") + (result.trace->loop_start == i ? "(" : "") +
             ir::to_string(result.trace->steps[i].label, system.actions);
  }
  return result.trace->loop_start ? shown + ")" : shown;
}

std::string explanation(const std::string& text, logic::Kind kind, const std::string& name) {
  std::string sentences;
  for (const std::string& sentence : result_of(load(text), kind, name).explanation) sentences += sentence + "\n";
  return sentences;
}

void check_contains(const std::string& text, const std::string& part) {
  INFO("`" << part << "` in: " << text);
  CHECK(text.find(part) != std::string::npos);
}

}  // namespace railcheck::fsp_test
