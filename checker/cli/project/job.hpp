#pragma once

#include "checker/cli/project/plan.hpp"
#include "checker/report/report.hpp"

namespace railcheck::cli {

/// One result for each requirement of the job, in order. Those that an error or a limit left open are inconclusive.
report::Run run_job(const Project& project, const Job& job, const search::Options& limits,
                    source::Diagnostics& diagnostics);

}  // namespace railcheck::cli
