#pragma once

#include "checker/cli/project/project.hpp"
#include "checker/report/report.hpp"

/// The requirements that other commands decide: `compare`, `replay` and `station`.
namespace railcheck::cli {

/// The equivalences, or else the refinements.
std::vector<std::string> relation_names(bool equivalences);

report::Result check_comparison(const ir::Model& model, const ir::Model& other, const Requirement& requirement,
                                const search::Options& limits, source::Diagnostics& diagnostics);

report::Result check_scenario(const ir::Model& model, const Requirement& requirement, const search::Options& limits,
                              source::Diagnostics& diagnostics);

/// Nothing is returned if there were errors.
std::optional<report::Run> check_station_variant(const Variant& variant, const search::Options& limits,
                                                 source::Diagnostics& diagnostics);

}  // namespace railcheck::cli
