#pragma once

#include "frontend/station/csv/tables.hpp"
#include "frontend/station/layout.hpp"
#include "frontend/station/names.hpp"

namespace railcheck::station::csv {

struct TrackNames {
  Names sections;
  Names elements;
  Names signals;
};

/// The names are complete even after an error, so that the routes can still be read.
TrackNames read_track(const std::vector<Row>& rows, Layout& layout, source::Diagnostics& diagnostics);
void read_routes(const std::vector<Row>& rows, const TrackNames& names, Layout& layout,
                 source::Diagnostics& diagnostics);

}  // namespace railcheck::station::csv
