#include "checker/report/words.hpp"

#include <fmt/core.h>

#include <array>
#include <set>

#include "frontend/source/unicode.hpp"

namespace railcheck::report {
namespace {

std::string_view stop_phrase(source::StopReason reason) {
  constexpr std::array<std::string_view, 5> phrases{"", "Stopped at the state limit", "Stopped at the memory limit",
                                                    "Stopped at the time limit", "Interrupted"};
  return phrases.at(static_cast<std::size_t>(reason));
}

void append_count(std::vector<std::string>& parts, std::size_t count, std::string_view words) {
  if (count > 0) parts.push_back(fmt::format("{} {}", count, words));
}

}  // namespace

std::string_view name_of(logic::Kind kind) {
  constexpr std::array<std::string_view, 7> names{"deadlock", "safety",    "progress", "assert",
                                                  "formula",  "invariant", "station"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(Verdict verdict) {
  constexpr std::array<std::string_view, 3> names{"holds", "violated", "inconclusive"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::string_view name_of(source::Severity severity) {
  constexpr std::array<std::string_view, 3> names{"error", "warning", "note"};
  return names.at(static_cast<std::size_t>(severity));
}

std::string_view name_of(source::StopReason reason) {
  constexpr std::array<std::string_view, 5> names{"none", "max-states", "max-memory", "timeout", "interrupt"};
  return names.at(static_cast<std::size_t>(reason));
}

std::string grouped(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

std::string counted(std::uint64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(number), noun, number == 1 ? "" : "s");
}

std::string duration(double seconds) {
  if (seconds < 0.001) return "<1 ms";
  if (seconds < 1) return fmt::format("{} ms", static_cast<int>(seconds * 1000));
  if (seconds < 60) return fmt::format("{:.1f} s", seconds);
  const auto whole = static_cast<std::uint64_t>(seconds);
  return fmt::format("{} min {:02} s", whole / 60, whole % 60);
}

std::string byte_size(std::uint64_t bytes) {
  const std::uint64_t megabytes = bytes >> 20U;
  return megabytes < 1024 ? fmt::format("{} MB", megabytes)
                          : fmt::format("{:.1f} GB", static_cast<double>(megabytes) / 1024);
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string result;
  for (const std::string& part : parts) result.append(&part == parts.data() ? "" : separator).append(part);
  return result;
}

std::string file_and_line(const source::Span& span) {
  return span ? fmt::format("{}:{}", span.file->path(), span.position().line) : "";
}

std::string excerpt(const source::Span& span) {
  constexpr std::size_t longest = 100;
  const std::string_view text = span.text();
  std::string result;
  std::size_t offset = 0;
  while (offset < text.size() && result.size() < longest) {
    const char32_t character = source::next_character(text, offset);
    if (character > ' ') {
      source::append_character(result, character);
    } else if (!result.empty() && result.back() != ' ') {
      result += ' ';
    }
  }
  if (result.ends_with(' ')) result.pop_back();
  return offset < text.size() ? result + "..." : result;
}

std::string title(const Run& run) {
  if (!run.entry.empty()) return run.entry + "/" + run.variant;
  return run.target.empty() || run.target == "init" ? run.model : run.model + ", target " + run.target;
}

std::string title(const Result& result) {
  if (result.expectation || result.kind == "station") return result.name;
  if (result.kind == "deadlock") return "deadlock freedom";
  return result.name == result.kind ? result.kind : result.kind + " " + result.name;
}

std::string_view verdict_word(const Result& result) {
  return result.verdict == Verdict::holds && result.vacuous ? "vacuous" : name_of(result.verdict);
}

std::string headline(const Result& result) {
  const bool should_fail = result.expectation && result.expectation->verdict == Verdict::violated;
  if (result.verdict == Verdict::inconclusive) return title(result) + " is inconclusive";
  if (result.verdict == Verdict::violated) {
    return title(result) + (should_fail ? " is violated, as expected" : " is violated");
  }
  return title(result) + (result.vacuous ? " holds vacuously" : " holds") +
         (should_fail ? ", but is expected to be violated here" : "");
}

std::string action_text(const Step& step) {
  return step.hidden.empty() ? step.action : step.action + " [" + step.hidden + "]";
}

std::vector<std::string> search_summary(const Statistics& statistics) {
  const std::string size =
      counted(statistics.size.states, "state") + " and " + counted(statistics.size.transitions, "transition");
  const std::string time = duration(statistics.seconds);
  std::vector<std::string> lines;
  if (statistics.stop != source::StopReason::none && statistics.size.states == 0) {
    lines.push_back(fmt::format("{} before the search began.", stop_phrase(statistics.stop)));
  } else if (statistics.stop != source::StopReason::none) {
    lines.push_back(fmt::format("{} after {} in {}.", stop_phrase(statistics.stop), size, time));
    lines.push_back(fmt::format("Every run of up to {} was explored.", counted(statistics.depth, "step")));
  } else {
    lines.push_back(fmt::format("Explored {} in {}{}.", size, time, statistics.complete ? "" : ", and needed no more"));
  }
  if (!statistics.growing.empty()) {
    lines.push_back(fmt::format("The state space may have no end: `{}` {} growing.", joined(statistics.growing, "`, `"),
                                statistics.growing.size() == 1 ? "keeps" : "keep"));
  }
  if (statistics.partial_order) {
    lines.emplace_back("Partial-order reduction left out states that cannot change a verdict (--no-por keeps them).");
  }
  if (!statistics.shortest_traces) lines.emplace_back("Traces may not be the shortest ones.");
  return lines;
}

std::string tally_summary(const Report& report) {
  const Tally counts = tally(report);
  std::vector<std::string> parts;
  if (report.project.empty()) {
    const std::size_t sound = counts.passed - (report.strict ? 0 : counts.vacuous);
    append_count(parts, sound, sound == 1 ? "holds" : "hold");
    append_count(parts, counts.vacuous, "vacuous");
    append_count(parts, counts.failed - (report.strict ? counts.vacuous : 0), "violated");
  } else {
    append_count(parts, counts.passed, "as expected");
    append_count(parts, counts.failed, "unexpected");
  }
  append_count(parts, counts.undecided, "inconclusive");
  if (const std::size_t errors = error_count(report)) parts.push_back(counted(errors, "error"));
  return joined(parts, ", ");
}

std::string minimised_summary(const Minimised& minimised) {
  return fmt::format("Modulo {} bisimilarity: {} and {}.", minimised.equivalence,
                     counted(minimised.size.states, "state"), counted(minimised.size.transitions, "transition"));
}

std::string_view matrix_mark(const Result& result, bool strict) {
  const bool passed = standing(result, strict) == Standing::passed;
  if (result.verdict == Verdict::inconclusive) return "?";
  if (result.verdict == Verdict::violated) return passed ? "caught" : "VIOLATED";
  if (result.expectation && result.expectation->verdict == Verdict::violated) return "MISSED";
  if (result.vacuous) return passed ? "vacuous" : "VACUOUS";
  return "holds";
}

std::string size_cell(const Statistics& statistics, std::uint64_t count) {
  if (statistics.size.states == 0) return "-";
  return grouped(count) + (statistics.complete && !statistics.partial_order ? "" : "+");
}

std::vector<std::string> matrix_legend(const Report& report) {
  std::set<std::string_view> used;
  for (const Run& run : report.runs) {
    for (const Result& result : run.results) used.insert(matrix_mark(result, report.strict));
    if (size_cell(run.statistics, 0).ends_with('+')) used.insert("+");
  }
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> meanings{{
      {"caught", "violated, as the project expects"},
      {"MISSED", "holds, though the project expects a violation"},
      {"vacuous", "says nothing about this variant, which the project allows"},
      {"?", "inconclusive"},
      {"+", "the model has more; the search ended early or used partial-order reduction"},
  }};
  std::vector<std::string> lines;
  for (const auto& [mark, meaning] : meanings) {
    if (used.contains(mark)) lines.push_back(fmt::format("{}: {}", mark, meaning));
  }
  return lines;
}

std::string difference_text(const Difference& difference) {
  const std::string subject = difference.run + ": " + difference.subject;
  if (difference.before.empty()) return subject + " is new: " + difference.after;
  if (difference.after.empty()) return subject + " is gone; it was: " + difference.before;
  return fmt::format("{}: {} -> {}", subject, difference.before, difference.after);
}

}  // namespace railcheck::report
