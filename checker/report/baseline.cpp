#include <map>

#include "checker/report/formats.hpp"
#include "checker/report/words.hpp"

namespace railcheck::report {
namespace {

/// What of a run is worth comparing.
struct Snapshot {
  std::string title;
  std::map<std::string, std::string> verdicts;
  /// Counts compare only between complete searches that were reduced alike.
  std::optional<bool> partial_order;
  Size size;
};

Snapshot snapshot_of(const Json& run) {
  const auto text = [](const Json& json) { return json.text().value_or(""); };
  const bool in_project = !run["variant"].is_null();
  Snapshot snapshot{in_project ? text(run["name"]) + "/" + text(run["variant"]) : text(run["model"])};
  for (const Json& result : run["results"].items()) {
    const std::string name =
        in_project ? text(result["name"]) : title(Result{text(result["kind"]), text(result["name"])});
    snapshot.verdicts[name] = result["vacuous"].truth() == true ? "vacuous" : text(result["verdict"]);
  }
  if (run["complete"].truth() == true) snapshot.partial_order = run["partial_order_reduction"].truth().value_or(false);
  snapshot.size = {run["states"].count().value_or(0), run["transitions"].count().value_or(0)};
  return snapshot;
}

/// The run of a single model has no key, so that it meets its baseline wherever the file has moved.
std::map<std::string, Snapshot> snapshots_of(const Json& report) {
  std::map<std::string, Snapshot> snapshots;
  if (!report["model"].is_null()) snapshots.emplace("", snapshot_of(report));
  for (const Json& run : report["runs"].items()) {
    const Snapshot snapshot = snapshot_of(run);
    snapshots.emplace(snapshot.title, snapshot);
  }
  return snapshots;
}

void append_differences(const Snapshot& before, const Snapshot& after, std::vector<Difference>& differences) {
  const std::string& run = after.title.empty() ? before.title : after.title;
  for (const auto& [name, verdict] : after.verdicts) {
    const auto earlier = before.verdicts.find(name);
    const std::string was = earlier == before.verdicts.end() ? "" : earlier->second;
    if (was != verdict) differences.push_back({run, name, was, verdict});
  }
  for (const auto& [name, verdict] : before.verdicts) {
    if (!after.verdicts.contains(name)) differences.push_back({run, name, verdict, ""});
  }
  if (!after.partial_order || after.partial_order != before.partial_order) return;
  const auto compare = [&](const char* subject, std::uint64_t was, std::uint64_t is) {
    if (was != is) differences.push_back({run, subject, std::to_string(was), std::to_string(is)});
  };
  compare("states", before.size.states, after.size.states);
  compare("transitions", before.size.transitions, after.size.transitions);
}

}  // namespace

std::vector<Difference> differences_between(const Json& baseline, const Json& current) {
  std::map<std::string, Snapshot> before = snapshots_of(baseline);
  std::vector<Difference> differences;
  for (const auto& [key, after] : snapshots_of(current)) {
    append_differences(before[key], after, differences);
    before.erase(key);
  }
  for (const auto& [key, gone] : before) append_differences(gone, {}, differences);
  return differences;
}

}  // namespace railcheck::report
