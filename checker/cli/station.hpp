#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/report/station.hpp"
#include "checker/search/options.hpp"
#include "frontend/station/verify.hpp"

namespace railcheck::cli {

struct StationFile {
  std::string path;
  /// Where a project file names it.
  source::Span named_at;
};

/// Nothing is returned if there were errors.
std::optional<station::Layout> load_station(const std::vector<StationFile>& files, source::Diagnostics& diagnostics);

/// The state limit is for all its searches together.
report::CheckedStation check_layout(station::Layout layout, const station::Options& options,
                                    const search::Options& limits, source::Diagnostics& diagnostics);

/// Both in one, for a station in a project.
std::optional<report::Run> check_station(const std::vector<StationFile>& files, const station::Options& options,
                                         const search::Options& limits, source::Diagnostics& diagnostics);

}  // namespace railcheck::cli
