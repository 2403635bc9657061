#include "frontend/station/load.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/station/csv/read.hpp"
#include "frontend/station/railjson/read.hpp"

namespace railcheck::station {
namespace {

bool is_json(const source::FilePtr& file) {
  const std::size_t first = file->text().find_first_not_of(" \t\n");
  return file->path().ends_with(".json") || (first != std::string::npos && file->text()[first] == '{');
}

}  // namespace

std::optional<Layout> load(const std::vector<source::FilePtr>& files, source::Diagnostics& diagnostics) {
  const auto json = std::find_if(files.begin(), files.end(), is_json);
  source::Diagnostics own;
  Layout layout;
  layout.file = files.front();
  if (json == files.end()) {
    csv::read(files, layout, own);
  } else if (files.size() == 1) {
    railjson::read(*json, layout, own);
  } else {
    own.error("mixed-formats", {*json, 0, 0}, "RailJSON has both the track and the routes, so it is read alone");
  }
  if (!own.has_errors() && layout.routes.empty()) {
    own.error("no-routes", {files.back(), 0, 0}, "the station has no routes, so there is nothing to check");
  }
  if (layout.routes.size() > max_routes) {
    own.error("limit", layout.routes[max_routes].origin.span,
              fmt::format("a station may have at most {} routes", max_routes));
  }
  for (const source::Diagnostic& diagnostic : own.all()) diagnostics.add(diagnostic);
  if (own.has_errors()) return std::nullopt;
  return layout;
}

}  // namespace railcheck::station
