#pragma once

#include <iosfwd>

#include "checker/report/json.hpp"
#include "checker/report/report.hpp"
#include "checker/report/style.hpp"
#include "frontend/station/findings.hpp"

/// Reports on a station. They read its plain data, and link nothing of its front end.
namespace railcheck::report {

struct CheckedStation {
  station::Layout layout;
  station::Findings findings;
  unsigned trains = 0;
  /// Summed over all searches.
  Statistics statistics;
};

/// Its results are in the order of the findings.
Run describe_station(const CheckedStation& checked);

/// What a Run has no place for: the assumptions, the flaws, and the state of the station after each step.
Json station_json(const CheckedStation& checked);

void print_station(std::ostream& out, const CheckedStation& checked, const Report& report, const Style& style);

}  // namespace railcheck::report
