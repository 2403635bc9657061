#include "checker/report/comparison.hpp"

#include <fmt/core.h>

#include <ostream>

#include "checker/relate/endings.hpp"
#include "checker/report/describe.hpp"
#include "checker/report/text.hpp"
#include "checker/report/words.hpp"

namespace railcheck::report {
namespace {

using relate::left_side;
using relate::right_side;
using DifferenceKind = relate::Difference::Kind;

/// A longer formula is left to the JSON report and to --save-formula.
constexpr std::size_t longest_shown_formula = 2000;

std::string_view side_word(std::size_t side) { return side == left_side ? "left" : "right"; }

std::string_view difference_word(DifferenceKind kind) {
  if (kind == DifferenceKind::trace) return "trace";
  if (kind == DifferenceKind::refusal) return "refusal";
  return kind == DifferenceKind::divergence ? "divergence" : "formula";
}

std::string comparison_verdict(const Compared& compared) {
  const auto& [left, right] = compared.names;
  const std::optional<bool> related = compared.comparison.related;
  if (related)
    return fmt::format("{} {} {}.", left, *related ? compared.relation.holds : compared.relation.fails, right);
  return fmt::format("The comparison was cut short ({}), so it is not known whether {} {} {}.",
                     name_of(compared.comparison.stop), left, compared.relation.holds, right);
}

/// "At the start" or "After a, b", with the middle of a long trace left out.
std::string after_trace(std::vector<std::string> trace) {
  constexpr std::ptrdiff_t kept = 15;
  if (trace.size() > 2 * kept + 1) {
    trace[kept] = "... " + counted(trace.size() - 2 * kept, "more step") + " ...";
    trace.erase(trace.begin() + kept + 1, trace.end() - kept);
  }
  return trace.empty() ? "At the start" : "After " + joined(trace, " -> ");
}

std::string ability(const std::string& action) {
  if (action == relate::terminate_text) return "end properly (" + action + ")";
  return action == relate::error_text ? "reach " + action : "do " + action;
}

void explain_observation(const Compared& compared, const relate::Difference& difference,
                         std::vector<std::string>& lines) {
  const std::string& one = compared.names[difference.side];
  const std::string& other = compared.names[1 - difference.side];
  const std::string expected = short_list(difference.expected);
  if (difference.kind == DifferenceKind::trace) {
    lines.push_back(fmt::format("{}, {} can {} and {} cannot.",
                                after_trace({difference.trace.begin(), difference.trace.end() - 1}), one,
                                ability(difference.trace.back()), other));
    lines.push_back(fmt::format("There {} can do {}.", other, expected.empty() ? "nothing" : "only " + expected));
  } else if (difference.kind == DifferenceKind::divergence) {
    lines.push_back(
        fmt::format("{}, {} can take hidden steps for ever and {} cannot.", after_trace(difference.trace), one, other));
  } else if (expected.empty()) {
    lines.push_back(fmt::format("{}, {} can come to rest, but {} always has another hidden step.",
                                after_trace(difference.trace), one, other));
  } else {
    lines.push_back(
        fmt::format("{}, {} can refuse {{{}}} and {} cannot.", after_trace(difference.trace), one, expected, other));
  }
  if (!difference.shortest) lines.emplace_back("There may be a shorter difference.");
}

void explain_formula(const Compared& compared, const relate::Difference& difference, std::vector<std::string>& lines) {
  const auto& [left, right] = difference.formulas;
  if (left.empty()) {
    lines.emplace_back("No formula is given: finding or writing one went past a limit.");
    return;
  }
  const std::string claim =
      fmt::format("holds for {} and not for {}", compared.names[difference.side], compared.names[1 - difference.side]);
  if (std::max(left.size(), right.size()) > longest_shown_formula) {
    lines.push_back(fmt::format("A formula too long to show {}; `compare --save-formula` writes it.", claim));
  } else if (left == right) {
    lines.insert(lines.end(), {fmt::format("This formula {}:", claim), "  " + left});
  } else {
    lines.insert(lines.end(), {fmt::format("This formula, written in the actions of each, {}:", claim),
                               fmt::format("  {}: {}", compared.names[left_side], left),
                               fmt::format("  {}: {}", compared.names[right_side], right)});
  }
  if (difference.formula_needs_export) {
    lines.emplace_back(
        "END and ERROR are steps only in an export, so check it on the output of `explore --out F.aut`.");
  }
}

std::vector<std::string> only_action_lines(const Compared& compared) {
  std::vector<std::string> lines;
  for (const std::size_t side : {left_side, right_side}) {
    const auto& actions = compared.comparison.only_actions[side];
    if (!actions.empty()) lines.push_back(fmt::format("Only {} does {}.", compared.names[side], short_list(actions)));
  }
  return lines;
}

/// With an explanation that follows the verdict.
Result comparison_details(const Compared& compared) {
  const relate::Comparison& comparison = compared.comparison;
  Result result{"relation", std::string(compared.relation.name)};
  if (comparison.related) result.verdict = *comparison.related ? Verdict::holds : Verdict::violated;
  result.vacuous = comparison.vacuity != relate::Vacuity::none;
  if (result.vacuous) {
    result.explanation.push_back(comparison.vacuity == relate::Vacuity::nothing_visible
                                     ? "This is vacuous: no action of " + compared.names[left_side] + " is visible."
                                     : "This is vacuous: " + compared.names[right_side] +
                                           " can take hidden steps for ever from the start, so it allows anything.");
  }
  if (!comparison.difference) return result;
  const relate::Difference& difference = *comparison.difference;
  if (difference.kind != DifferenceKind::branching) explain_observation(compared, difference, result.explanation);
  explain_formula(compared, difference, result.explanation);
  if (difference.run) {
    const source::StopShield shield;
    result.trace = describe_trace(compared.models[difference.side]->system, *difference.run);
    if (difference.kind != DifferenceKind::refusal) result.trace->stuck.clear();
    if (!result.trace->steps.empty())
      result.explanation.push_back("The trace is a run of " + compared.names[difference.side] + '.');
  }
  return result;
}

Json compared_side_json(const Compared& compared, std::size_t side) {
  const search::Statistics& statistics = compared.comparison.explored[side];
  Json json = Json::object();
  json.set("model", compared.models[side]->file->path()).set("target", compared.models[side]->target);
  json.set("complete", statistics.complete).set("states", statistics.states).set("transitions", statistics.transitions);
  json.set("only_actions", compared.comparison.only_actions[side]);
  return json;
}

Json compared_difference_json(const relate::Difference& difference) {
  Json json = Json::object();
  json.set("kind", difference_word(difference.kind)).set("side", side_word(difference.side));
  if (difference.kind != DifferenceKind::branching)
    json.set("trace", difference.trace).set("shortest", difference.shortest);
  if (difference.kind == DifferenceKind::trace) json.set("enabled", difference.expected);
  if (difference.kind == DifferenceKind::refusal) json.set("refusal", difference.expected);
  if (!difference.formulas[left_side].empty()) {
    json.set("formula", difference.formulas[difference.side]);
    json.set("formula_for_other_side", difference.formulas[1 - difference.side]);
    json.set("formula_needs_export", difference.formula_needs_export);
  }
  return json;
}

}  // namespace

std::string short_list(const std::vector<std::string>& items, std::size_t most) {
  if (items.size() <= most + 1) return joined(items, ", ");
  return fmt::format("{} and {} more", joined({items.begin(), items.begin() + static_cast<std::ptrdiff_t>(most)}, ", "),
                     grouped(items.size() - most));
}

Result describe_comparison(const Compared& compared) {
  Result result = comparison_details(compared);
  std::vector<std::string> opening = only_action_lines(compared);
  opening.push_back(comparison_verdict(compared));
  result.explanation.insert(result.explanation.begin(), opening.begin(), opening.end());
  return result;
}

void print_comparison(std::ostream& out, const Compared& compared, const Style& style) {
  for (const std::size_t side : {left_side, right_side}) {
    const ir::Model& model = *compared.models[side];
    out << style.strong(fmt::format("{:<7}{}", std::string(side_word(side)) + ':',
                                    title(Run{model.file->path(), model.file, model.target})))
        << '\n';
    const search::Statistics& statistics = compared.comparison.explored[side];
    if (statistics.states == 0) continue;
    for (const std::string& line : search_summary(describe_statistics(model.system, statistics))) {
      out << "       " << printable(line) << '\n';
    }
  }
  const std::vector<std::string> only = only_action_lines(compared);
  if (!only.empty()) out << '\n';
  for (const std::string& line : only) out << style.caution(line) << '\n';
  print_details(out, comparison_verdict(compared), comparison_details(compared), style);
}

Json to_json(const Compared& compared) {
  const relate::Comparison& comparison = compared.comparison;
  Json json = Json::object();
  json.set("relation", compared.relation.name).set("related", comparison.related ? Json(*comparison.related) : Json());
  for (const std::size_t side : {left_side, right_side}) json.set(side_word(side), compared_side_json(compared, side));
  if (comparison.difference) json.set("difference", compared_difference_json(*comparison.difference));
  return json;
}

}  // namespace railcheck::report
