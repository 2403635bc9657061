#include "checker/cli/project/relations.hpp"

#include "checker/cli/station.hpp"
#include "checker/report/comparison.hpp"
#include "checker/report/replay.hpp"
#include "frontend/source/read.hpp"

namespace railcheck::cli {
namespace {

std::optional<relate::Script> script_of(const Requirement& requirement, source::Diagnostics& diagnostics) {
  if (requirement.file) {
    const auto file = source::read_file(requirement.file->text, diagnostics, {.named_at = requirement.file->span});
    return file ? relate::read_script(file, diagnostics) : std::nullopt;
  }
  relate::Script script;
  for (const Mention& action : requirement.actions) script.entries.push_back({action.text, action.span});
  return script;
}

}  // namespace

report::Result check_comparison(const ir::Model& model, const ir::Model& other, const Requirement& requirement,
                                const search::Options& limits, source::Diagnostics& diagnostics) {
  const relate::CompareOptions options{requirement.relation, requirement.labels, limits};
  return report::describe_comparison({{&model, &other},
                                      {"this variant", requirement.other.text},
                                      requirement.relation,
                                      relate::compare(model, other, options, diagnostics)});
}

std::optional<report::Result> check_scenario(const ir::Model& model, const Requirement& requirement,
                                             const search::Options& limits, source::Diagnostics& diagnostics) {
  const auto script = script_of(requirement, diagnostics);
  if (!script) return std::nullopt;
  return report::check_scenario(model.system, *script, requirement.possible, limits.max_states);
}

std::optional<report::Run> check_station_variant(const Variant& variant, const search::Options& limits,
                                                 source::Diagnostics& diagnostics) {
  std::vector<StationFile> files;
  files.reserve(variant.files.size());
  for (const Mention& file : variant.files) files.push_back({file.text, file.span});
  return check_station(files, {.trains = variant.trains, .static_checks = variant.static_checks}, limits, diagnostics);
}

}  // namespace railcheck::cli
