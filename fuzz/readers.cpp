#include "fuzz/readers.hpp"

#include <algorithm>
#include <fstream>
#include <map>
#include <stdexcept>

#include "checker/cli/load.hpp"
#include "checker/cli/project/project.hpp"
#include "checker/eval/interpreter.hpp"
#include "checker/relate/replay/script.hpp"
#include "frontend/source/pasted.hpp"
#include "frontend/source/read.hpp"
#include "frontend/source/unicode.hpp"
#include "frontend/station/emit/mcrl2.hpp"
#include "frontend/station/load.hpp"
#include "frontend/station/static_checks.hpp"

namespace railcheck::fuzz {
namespace {

/// What formulas and invariants speak of.
constexpr std::string_view mcrl2_host = R"(
  sort Message = struct ping | data(size: Nat)?is_data;
  act a, b, c; put, get: Nat; send: Message; list: List(Nat); ratio: Real;
  proc P(id, n: Nat) = a . put(n) . get(n) . P(id, (n + 1) mod 2) + b . c . P();
       Q(m: Message, s: Set(Nat)) = send(m) . list([1]) . ratio(1 / 2) . Q(data(1), s + {1});
  init P(0, 0) || P(1, 0) || Q(ping, {});)";
constexpr std::string_view fsp_host = "P = (a -> b -> P | c -> put[n:0..2] -> train[n].enter.north -> P).";

struct Trial {
  const std::string& bytes;
  const std::string& scratch;
  source::Diagnostics diagnostics;

  std::string save(const std::string& name, std::string_view text) const {
    std::string path = scratch + "/" + name;
    if (!(std::ofstream(path, std::ios::binary) << text)) throw std::runtime_error("cannot write " + path);
    return path;
  }
  source::FilePtr decoded(const std::string& name) { return source::decode(name, bytes, diagnostics); }
};

void require(bool condition, const char* promise) {
  if (!condition) throw std::logic_error(std::string("broken promise: ") + promise);
}

/// The input as its parser will see it. Null if it gets no further than decoding.
source::FilePtr as_parsed(const Trial& trial, source::Syntax syntax) {
  source::Diagnostics unused;
  const source::FilePtr file = source::decode("input", trial.bytes, unused);
  return file ? source::repair_pasted(source::whole(file), syntax, unused).file : nullptr;
}

bool may_leave_folder(std::string_view path) {
  return path.find_first_of("/\\") != std::string_view::npos || path.find("..") != std::string_view::npos;
}

/// A short run, so that the translation is evaluated too.
void walk(const ir::Model& model) {
  constexpr std::size_t length = 4;
  ir::State state = eval::initial_state(model.system);
  for (std::size_t index = 0; index < length && !state.error; ++index) {
    for (const auto& invariant : model.invariants) eval::holds(invariant.condition, state);
    const std::vector<eval::Step> steps = eval::successors(model.system, state);
    if (steps.empty()) return;
    state = steps[index % steps.size()].target;
  }
}

void load_and_walk(Trial& trial, const std::string& name, std::string_view text, const ir::LoadOptions& options = {}) {
  constexpr std::uint64_t states = 1'000;
  const search::Options limits{.threads = 1, .max_states = states, .interpreter_budget = states};
  const auto model = cli::load_model({trial.save(name, text), "", options}, limits, trial.diagnostics);
  require(model || trial.diagnostics.has_errors(), "a refusal has an error");
  if (model) walk(*model);
}

void feed_fsp(Trial& trial) {
  if (const source::FilePtr file = as_parsed(trial, source::Syntax::fsp)) {
    const std::string_view text = file->text();
    const std::size_t open = text.find('"');
    if (open != std::string_view::npos && text.find("import") != std::string_view::npos &&
        may_leave_folder(text.substr(open, text.rfind('"') - open))) {
      return;
    }
  }
  load_and_walk(trial, "input.lts", trial.bytes);
}

void feed_formula(Trial& trial) {
  const source::FilePtr file = trial.decoded("input.mcf");
  if (!file) return;
  const ir::LoadOptions options{.formulas = {{"input", source::whole(file)}}};
  load_and_walk(trial, "host.mcrl2", mcrl2_host, options);
  load_and_walk(trial, "host.lts", fsp_host, options);
}

void feed_invariants(Trial& trial) {
  if (const auto file = trial.decoded("input.inv")) {
    load_and_walk(trial, "host.mcrl2", mcrl2_host, {.invariant_files = {file}});
  }
}

void feed_station(Trial& trial, const std::string& name) {
  const source::FilePtr file = trial.decoded(name);
  const auto layout = file ? station::load({file}, trial.diagnostics) : std::nullopt;
  require(layout || trial.diagnostics.has_errors(), "a refusal has an error");
  if (!layout) return;
  station::find_flaws(station::Interlocking(*layout));
  station::to_mcrl2(*layout, {});
}

void feed_trace(Trial& trial) {
  const source::FilePtr file = trial.decoded("input.trace");
  const auto script = file ? relate::read_script(file, trial.diagnostics) : std::nullopt;
  require(script || trial.diagnostics.has_errors(), "a refusal has an error");
  require(!script || !script->loop_start || *script->loop_start < script->entries.size(), "a loop has an action");
}

void feed_labels(Trial& trial) {
  const source::FilePtr file = trial.decoded("input.map");
  if (!file) return;
  relate::LabelMap map;
  map.read(file, trial.diagnostics);
  const std::vector<std::string> labels{"a", "tau", "train.1.claim.2", "send(data(1), [2, 3])|b"};
  for (const std::string& label : labels) map.apply(label, relate::left_side);
  map.warn_of_unused(labels, trial.diagnostics);
}

bool names_outside(const cli::Setting& setting) {
  return may_leave_folder(setting.text) || std::any_of(setting.items.begin(), setting.items.end(), names_outside);
}

void feed_project(Trial& trial) {
  source::Diagnostics unused;
  const source::FilePtr file = as_parsed(trial, source::Syntax::toml);
  if (const auto top = file ? cli::parse_toml(file, unused) : std::nullopt) {
    for (const cli::Setting& member : top->items) {
      if (member.key == "include" && names_outside(member)) return;
    }
  }
  const auto project = cli::read_project(trial.save("railcheck.toml", trial.bytes), trial.diagnostics);
  require(project || trial.diagnostics.has_errors(), "a refusal has an error");
}

void check_diagnostic(const source::Diagnostic& diagnostic) {
  require(!diagnostic.code.empty() && !diagnostic.message.empty(), "a diagnostic has a code and a message");
  require(source::is_utf8(diagnostic.message), "a message is UTF-8");
  const source::Span& span = diagnostic.span;
  if (!span) return;
  require(span.begin <= span.end && span.end <= span.file->text().size(), "a span lies in its file");
  require(span.position().line <= span.file->as_saved().line_count(), "a position lies in its file");
}

}  // namespace

source::Diagnostics feed(std::string_view reader, const std::string& bytes, const std::string& scratch) {
  static const std::map<std::string_view, void (*)(Trial&)> readers{
      {"fsp", feed_fsp},
      {"mcrl2", [](Trial& trial) { load_and_walk(trial, "input.mcrl2", trial.bytes); }},
      {"mcf", feed_formula},
      {"aut", [](Trial& trial) { load_and_walk(trial, "input.aut", trial.bytes); }},
      {"csv", [](Trial& trial) { feed_station(trial, "input.csv"); }},
      {"railjson", [](Trial& trial) { feed_station(trial, "input.json"); }},
      {"trace", feed_trace},
      {"labels", feed_labels},
      {"invariants", feed_invariants},
      {"project", feed_project}};
  const auto found = readers.find(reader);
  if (found == readers.end()) throw std::invalid_argument("there is no reader `" + std::string(reader) + "`");
  Trial trial{bytes, scratch};
  try {
    found->second(trial);
  } catch (const source::InputError& error) {
    trial.diagnostics.add(error.diagnostic());
  } catch (const source::Stopped&) {
    trial.diagnostics.error("stopped", {}, "a limit cut the reading short");
  }
  for (const source::Diagnostic& diagnostic : trial.diagnostics.all()) check_diagnostic(diagnostic);
  return trial.diagnostics;
}

}  // namespace railcheck::fuzz
