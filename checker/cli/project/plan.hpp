#pragma once

#include "checker/cli/command.hpp"
#include "checker/cli/project/project.hpp"

namespace railcheck::cli {

/// One variant and the requirements to check on it.
struct Job {
  const Entry* entry = nullptr;
  const Variant* variant = nullptr;
  std::vector<const Requirement*> requirements;
  /// Whether to survey the model for the HTML report.
  bool figures = false;
};

/// The jobs that --model, --variant and --requirement leave. A filter that matches nothing is a usage error.
std::vector<Job> plan_jobs(const Project& project, const Arguments& arguments);

}  // namespace railcheck::cli
