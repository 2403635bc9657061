#pragma once

#include <iosfwd>
#include <string_view>

#include "checker/report/report.hpp"

namespace railcheck::report {

/// One page that needs no other file. It draws what `Run::figures` holds, where a run has any.
void write_html(std::ostream& out, const Report& report);

/// The files of page/ in one, with the marks {{text}} and {{data}}. The build generates it.
std::string_view page_template();

}  // namespace railcheck::report
