#pragma once

#include <functional>
#include <string>

#include "checker/logic/check.hpp"
#include "checker/report/report.hpp"

/// What `check` and `verify` share.
namespace railcheck::cli {

/// From "KIND" or "KIND:NAME". Throws source::InputError, at `place`, for an unknown kind.
logic::Selector parse_selector(const std::string& text, const source::Span& place);

/// Runs `work`, and tells why it was cut short, if it was. Running out of memory counts as the memory limit.
source::StopReason until_stopped(const std::function<void()>& work);

/// As logic::check, in a report's terms. At any limit, each property still gets a result.
report::Run decide(const ir::Model& model, const logic::CheckOptions& options, source::Diagnostics& diagnostics);

}  // namespace railcheck::cli
