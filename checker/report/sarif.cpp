#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <map>
#include <ostream>

#include "checker/report/formats.hpp"
#include "checker/report/style.hpp"
#include "checker/report/version.hpp"
#include "checker/report/words.hpp"
#include "frontend/source/read.hpp"

// Static Analysis Results Interchange Format (SARIF) 2.1.0, OASIS.
namespace railcheck::report {
namespace {

Json object_with(std::string_view key, Json value) {
  Json json = Json::object();
  json.set(key, std::move(value));
  return json;
}

Json array_with(Json item) {
  Json json = Json::array();
  json.push(std::move(item));
  return json;
}

/// In a message, braces make placeholders and square brackets make links.
Json sarif_message(std::string_view text) {
  std::string escaped;
  for (const char character : printable(text)) {
    if (character == '{' || character == '}') escaped += character;
    if (character == '[' || character == ']' || character == '\\') escaped += '\\';
    escaped += character;
  }
  return object_with("text", escaped);
}

/// Relative to the working directory where possible, since that is how a server finds the file in its repository.
std::string uri_of(const std::string& file) {
  std::error_code ignored;
  const std::filesystem::path here = std::filesystem::current_path(ignored);
  const std::filesystem::path absolute = (here / file).lexically_normal();
  const std::filesystem::path relative = absolute.lexically_relative(here);
  const bool inside = !relative.empty() && *relative.begin() != "..";
  std::string uri = inside ? "" : "file://";
  for (const char character : (inside ? relative : absolute).generic_string()) {
    const auto byte = static_cast<unsigned char>(character);
    const bool plain = (byte < 0x80 && std::isalnum(byte) != 0) || std::string_view("/-._~").find(character) < 5;
    uri += plain ? std::string(1, character) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

/// A span that is in no file stands for the top of `otherwise`.
Json sarif_location(const source::Span& span, const std::string& otherwise) {
  const bool in_file = span && span.file->path() != source::command_line_path;
  const source::Position begin = in_file ? span.position() : source::Position{1, 1};
  Json region = object_with("startLine", begin.line);
  region.set("startColumn", begin.column);
  if (in_file && span.end > span.begin) {
    const source::Position end = span.file->position(span.end);
    region.set("endLine", end.line).set("endColumn", end.column);
  }
  Json physical = object_with("artifactLocation", object_with("uri", uri_of(in_file ? span.file->path() : otherwise)));
  physical.set("region", std::move(region));
  return object_with("physicalLocation", std::move(physical));
}

Json code_flow(const Trace& trace, const std::string& model) {
  Json locations = Json::array();
  for (std::size_t index = 0; index < trace.steps.size(); ++index) {
    const Step& step = trace.steps[index];
    std::vector<std::string> names;
    names.reserve(step.participants.size());
    for (const Participant& participant : step.participants) {
      names.push_back(trace.components[participant.component].name);
    }
    std::string text = step.story;
    if (text.empty()) text = action_text(step) + (names.empty() ? "" : " by " + joined(names, ", "));
    if (index >= trace.loop_start.value_or(SIZE_MAX)) text += " (repeats for ever)";
    Json location = sarif_location(names.empty() ? source::Span{} : step.participants.front().span, model);
    location.set("message", sarif_message(text));
    Json entry = object_with("location", std::move(location));
    locations.push(std::move(entry.set("executionOrder", index + 1)));
  }
  return object_with("threadFlows", array_with(object_with("locations", std::move(locations))));
}

class SarifLog {
 public:
  void add(const Run& run, const Result& result, bool strict) {
    const Standing stands = standing(result, strict);
    const bool empty_pass = result.vacuous && !result.expectation;
    // Servers raise an alert for every result, whatever its kind, so passes are left out.
    if (stands == Standing::passed && !empty_pass) return;
    const bool has_sentence = result.expectation && !result.expectation->sentence.empty();
    const std::string description = has_sentence ? result.expectation->sentence : title(result);
    std::vector<std::string> sentences{title(run) + ": " + headline(result) + "."};
    if (has_sentence) sentences.push_back(description);
    sentences.insert(sentences.end(), result.explanation.begin(), result.explanation.end());
    Json json = finding((run.entry.empty() ? result.kind : run.entry) + "/" + result.name, description,
                        stands == Standing::failed ? "error" : "warning", joined(sentences, " "));
    json.set("locations", array_with(sarif_location(result.span, run.model)));
    json.set("partialFingerprints", object_with("requirement/v1", title(run) + "/" + title(result)));
    if (result.trace && !result.trace->steps.empty()) {
      json.set("codeFlows", array_with(code_flow(*result.trace, run.model)));
    }
    results_.push(std::move(json));
  }

  void add(const source::Diagnostic& diagnostic) {
    if (!diagnostic.span || diagnostic.span.file->path() == source::command_line_path) {
      notify(name_of(diagnostic.severity), diagnostic.message);
      return;
    }
    Json json = finding(diagnostic.code, diagnostic.code, name_of(diagnostic.severity), diagnostic.message);
    results_.push(std::move(json.set("locations", array_with(sarif_location(diagnostic.span, "")))));
  }

  void notify(std::string_view level, const std::string& text) {
    notifications_.push(object_with("level", level).set("message", sarif_message(text)));
  }

  Json finish(bool successful) && {
    Json driver = object_with("name", "railcheck");
    driver.set("version", version()).set("rules", std::move(rules_));
    Json invocation = object_with("executionSuccessful", successful);
    invocation.set("toolExecutionNotifications", std::move(notifications_));
    Json run = object_with("tool", object_with("driver", std::move(driver)));
    run.set("invocations", array_with(std::move(invocation))).set("columnKind", "unicodeCodePoints");
    run.set("results", std::move(results_));
    Json log = object_with("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
    log.set("version", "2.1.0").set("runs", array_with(std::move(run)));
    return log;
  }

 private:
  Json finding(const std::string& rule, const std::string& description, std::string_view level,
               const std::string& text) {
    const auto [found, is_new] = rule_index_.try_emplace(rule, rule_index_.size());
    if (is_new) rules_.push(object_with("id", rule).set("shortDescription", sarif_message(description)));
    Json json = object_with("ruleId", rule);
    json.set("ruleIndex", found->second).set("level", level).set("message", sarif_message(text));
    return json;
  }

  std::map<std::string, std::size_t> rule_index_;
  Json rules_ = Json::array();
  Json results_ = Json::array();
  Json notifications_ = Json::array();
};

}  // namespace

void write_sarif(std::ostream& out, const Report& report) {
  SarifLog log;
  for (const Run& run : report.runs) {
    for (const Result& result : run.results) log.add(run, result, report.strict);
    if (run.statistics.stop != source::StopReason::none) {
      log.notify("warning", title(run) + ": " + joined(search_summary(run.statistics), " "));
    }
  }
  for (const source::Diagnostic& diagnostic : report.diagnostics) log.add(diagnostic);
  const bool decided =
      tally(report).undecided == 0 && std::none_of(report.runs.begin(), report.runs.end(), is_cut_short);
  out << std::move(log).finish(decided && error_count(report) == 0).dump() << '\n';
}

}  // namespace railcheck::report
