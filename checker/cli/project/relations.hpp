#pragma once

#include "checker/cli/project/job.hpp"

/// The requirements that other commands decide: `compare`, `replay` and `station`.
namespace railcheck::cli {

report::Result check_comparison(const ir::Model& model, const ir::Model& other, const Requirement& requirement,
                                const search::Options& limits, source::Diagnostics& diagnostics);

/// These two return nothing if there were errors.
std::optional<report::Result> check_scenario(const ir::Model& model, const Requirement& requirement,
                                             const search::Options& limits, source::Diagnostics& diagnostics);
std::optional<report::Run> check_station_variant(const Variant& variant, const search::Options& limits,
                                                 source::Diagnostics& diagnostics);

}  // namespace railcheck::cli
