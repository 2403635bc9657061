#include "checker/cli/project/relations.hpp"

namespace railcheck::cli {

std::vector<std::string> relation_names(bool equivalences) {
  return {equivalences ? "strong" : "weak-trace-inclusion"};
}

report::Result check_comparison(const ir::Model&, const ir::Model&, const Requirement& requirement,
                                const search::Options&, source::Diagnostics&) {
  throw source::InputError("unsupported", requirement.span, "comparisons are not built in");
}

report::Result check_scenario(const ir::Model&, const Requirement& requirement, const search::Options&,
                              source::Diagnostics&) {
  throw source::InputError("unsupported", requirement.span, "scenarios are not built in");
}

std::optional<report::Run> check_station_variant(const Variant& variant, const search::Options&, source::Diagnostics&) {
  throw source::InputError("unsupported", variant.family.span, "stations are not built in");
}

}  // namespace railcheck::cli
