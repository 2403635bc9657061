#pragma once

#include "checker/logic/check.hpp"
#include "checker/report/report.hpp"

/// From the engine's findings to the plain data of a report.
namespace railcheck::report {

Statistics describe_statistics(const ir::System& system, const search::Statistics& statistics);
Result describe_result(const ir::System& system, const logic::Result& result);

/// A failure among the findings is added to `diagnostics`.
Run describe_run(const ir::Model& model, const logic::Findings& findings, source::Diagnostics& diagnostics);

}  // namespace railcheck::report
