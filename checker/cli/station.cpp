#include "checker/cli/station.hpp"

#include <chrono>
#include <new>
#include <stdexcept>

#include "checker/search/search.hpp"
#include "frontend/source/read.hpp"
#include "frontend/station/load.hpp"

namespace railcheck::cli {
namespace {

/// Runs the searches of one station within one set of limits, and adds up what they explore.
class StationSearch {
 public:
  explicit StationSearch(const search::Options& limits) : limits_(limits) {}

  station::Haul run(const ir::System& system, const station::Quest& quest) {
    search::Outcome outcome;
    try {
      outcome = search::search(system, {.faults = quest.faults, .invariants = quest.invariants}, next_options());
    } catch (const source::Stopped& stopped) {
      total_.stop = stopped.reason();
      throw;
    } catch (const std::bad_alloc&) {
      throw source::Stopped(total_.stop = source::StopReason::max_memory);
    }
    if (outcome.failure)
      throw std::logic_error("a station cannot be evaluated: " + outcome.failure->diagnostic.message);
    total_.size.states += outcome.statistics.states;
    total_.size.transitions += outcome.statistics.transitions;
    total_.native_code = total_.native_code || outcome.statistics.native_code;
    total_.stop = outcome.statistics.stop;
    return haul_of(outcome);
  }

  report::Statistics statistics(const station::Findings& findings) const {
    report::Statistics result = total_;
    result.seconds = seconds();
    result.complete = findings.cases > 0 && findings.cases_done == findings.cases;
    if (!result.complete && result.stop == source::StopReason::none) result.stop = source::stop_requested();
    return result;
  }

 private:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

  search::Options next_options() const {
    search::Options options = limits_;
    options.strategy = search::Strategy::breadth_first;
    options.reduction = false;
    if (options.max_states) {
      if (total_.size.states >= *options.max_states) throw source::Stopped(source::StopReason::max_states);
      *options.max_states -= total_.size.states;
    }
    if (limits_.on_progress) {
      options.on_progress = [this](search::Progress progress) {
        progress.states += total_.size.states;
        progress.transitions += total_.size.transitions;
        progress.seconds = seconds();
        limits_.on_progress(progress);
      };
    }
    return options;
  }

  static station::Haul haul_of(const search::Outcome& outcome) {
    station::Haul haul;
    bool found_all = true;
    for (const std::optional<eval::Trace>& trace : outcome.faults) {
      auto& rules = haul.runs.emplace_back();
      found_all = found_all && trace;
      if (!trace) continue;
      rules.emplace();
      for (const eval::Step& step : trace->steps) rules->push_back(step.rule);
    }
    for (const std::optional<eval::Trace>& trace : outcome.invariants) {
      haul.broken.push_back(trace.has_value());
      found_all = found_all && trace;
    }
    haul.finished = outcome.statistics.complete || found_all;
    return haul;
  }

  const search::Options& limits_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  report::Statistics total_;
};

}  // namespace

std::optional<station::Layout> load_station(const std::vector<StationFile>& files, source::Diagnostics& diagnostics) {
  std::vector<source::FilePtr> texts;
  for (const StationFile& file : files) {
    if (auto text = source::read_file(file.path, diagnostics, {.named_at = file.named_at}))
      texts.push_back(std::move(text));
  }
  if (texts.size() < files.size()) return std::nullopt;
  return station::load(texts, diagnostics);
}

report::CheckedStation check_layout(station::Layout layout, const station::Options& options,
                                    const search::Options& limits, source::Diagnostics& diagnostics) {
  StationSearch search(limits);
  station::Findings findings = station::verify(
      layout, options, [&](const ir::System& system, const station::Quest& quest) { return search.run(system, quest); },
      diagnostics);
  report::Statistics statistics = search.statistics(findings);
  return {std::move(layout), std::move(findings), options.trains, std::move(statistics)};
}

std::optional<report::Run> check_station(const std::vector<StationFile>& files, const station::Options& options,
                                         const search::Options& limits, source::Diagnostics& diagnostics) {
  std::optional<station::Layout> layout = load_station(files, diagnostics);
  if (!layout) return std::nullopt;
  return report::describe_station(check_layout(std::move(*layout), options, limits, diagnostics));
}

}  // namespace railcheck::cli
