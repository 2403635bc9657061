#pragma once

#include "checker/cli/load.hpp"
#include "checker/relate/replay/script.hpp"
#include "checker/report/report.hpp"

namespace railcheck::cli {

/// Throws InputRejected if the file cannot be read or has mistakes.
relate::Script read_trace(Session& session, const std::string& path);

/// If the trace was saved from a file of this name, its target and constants fill in for those not asked for.
void adopt_origin(Session& session, const relate::Script& script, ModelRequest& request);

/// A run that only says which model, target and constants it is of.
report::Run origin_of(const ir::Model& model, const ModelRequest& request);

}  // namespace railcheck::cli
