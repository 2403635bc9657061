#include "frontend/station/csv/read.hpp"

#include <fmt/core.h>

#include "frontend/station/csv/sheets.hpp"

namespace railcheck::station::csv {
namespace {

void check_version(const Row& row, source::Diagnostics& diagnostics) {
  const Cell& cell = row[Column::name];
  // A spreadsheet may save the number as 1.00 or 1,00.
  const std::size_t point = cell.text.find_first_of(".,");
  const bool whole = point == std::string::npos || cell.text.find_first_not_of('0', point + 1) == std::string::npos;
  if (whole && cell.text.substr(0, point) == std::to_string(format_version)) return;
  diagnostics.error("unknown-version", cell.span,
                    fmt::format("this is format `{}`, and only format {} can be read", cell.text, format_version));
}

}  // namespace

void read(const std::vector<source::FilePtr>& files, Layout& layout, source::Diagnostics& diagnostics) {
  Tables tables;
  for (const source::FilePtr& file : files) add_tables(file, tables, diagnostics);
  if (!tables.has_track) {
    diagnostics.error("no-track-table", {files.front(), 0, 0},
                      "found no track table: it starts with a header that has `kind`, `name`, `from` and `to`");
  }
  if (!tables.has_routes) {
    diagnostics.error("no-route-table", {files.back(), 0, 0},
                      "found no route table: it starts with a header that has `route`, `entry`, `exit` and "
                      "`sections`, here or in a file given with --routes");
  }
  std::erase_if(tables.track, [&](const Row& row) {
    const bool is_version = keyword(row[Column::kind].text) == "format";
    if (is_version) check_version(row, diagnostics);
    return is_version;
  });
  if (diagnostics.has_errors()) return;
  read_routes(tables.routes, read_track(tables.track, layout, diagnostics), layout, diagnostics);
}

}  // namespace railcheck::station::csv
