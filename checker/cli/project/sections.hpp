#pragma once

#include "checker/cli/project/project.hpp"

/// The parts of `read_project`.
namespace railcheck::cli {

Requirement read_requirement(const Setting& table, source::Diagnostics& diagnostics);
/// The checks of the `station` command, with the entry's `allow_vacuous`.
std::vector<Requirement> read_station_requirements(Fields& entry);

/// The entry's own variant and those under it, with sweeps multiplied out.
std::vector<Variant> read_variants(Fields& entry, const Mention& name, bool is_station);

/// Adds an error for each name that is declared twice or refers to nothing, and for what would never be checked.
void check_references(const Project& project, source::Diagnostics& diagnostics);

}  // namespace railcheck::cli
