#pragma once

#include <string>
#include <vector>

#include "checker/logic/mu/play.hpp"

namespace railcheck::logic::mu {

/// Sentences on what a play shows: the conjunct, the quantified values, and what is the case at its end.
std::vector<std::string> explain(Product& product, const Play& play, bool holds);

/// The same for a run that alone bears out the verdict, as one found by a monitor does.
std::vector<std::string> explain_run(const Terms& terms, const eval::Trace& run, bool holds);

/// For a formula that fails because no run bears it out.
std::vector<std::string> explain_absence(const Terms& terms);

}  // namespace railcheck::logic::mu
