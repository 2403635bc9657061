#include "checker/cli/decide.hpp"

#include <new>

#include "checker/report/describe.hpp"
#include "checker/report/words.hpp"

namespace railcheck::cli {

logic::Selector parse_selector(const std::string& text, const source::Span& place) {
  using logic::Kind;
  const std::size_t colon = text.find(':');
  const std::string word = text.substr(0, colon);
  std::vector<std::string> kinds;
  for (const Kind kind :
       {Kind::deadlock, Kind::safety, Kind::progress, Kind::assertion, Kind::formula, Kind::invariant}) {
    kinds.emplace_back(report::name_of(kind));
    if (kinds.back() != word) continue;
    return {kind, colon == std::string::npos ? std::nullopt : std::optional(text.substr(colon + 1))};
  }
  throw source::InputError("unknown-kind", place,
                           "`" + word + "` is no kind of property (" + report::joined(kinds, ", ") + ")" +
                               source::did_you_mean(word, kinds));
}

source::StopReason until_stopped(const std::function<void()>& work) {
  try {
    work();
    return source::StopReason::none;
  } catch (const source::Stopped& stopped) {
    return stopped.reason();
  } catch (const std::bad_alloc&) {
    return source::StopReason::max_memory;
  }
}

report::Run decide(const ir::Model& model, const logic::CheckOptions& options, source::Diagnostics& diagnostics) {
  logic::Findings findings;
  const auto check = [&] { findings = logic::check(model, options, diagnostics); };
  if (const source::StopReason reason = until_stopped(check); reason != source::StopReason::none) {
    // With a stop pending, a second check returns at once, and names the properties that are undecided.
    source::request_stop(reason);
    until_stopped(check);
    findings.statistics.stop = reason;
  }
  if (!options.coverage) findings.coverage.reset();
  return report::describe_run(model, findings, diagnostics);
}

}  // namespace railcheck::cli
