#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/diagnostics.hpp"

/// Finds the tables in a file as a spreadsheet saves it.
namespace railcheck::station::csv {

enum class Column : std::uint8_t {
  kind,
  name,
  section,
  from,
  to,
  from2,
  to2,
  entry,
  exit,
  sections,
  points,
  conflicts,
  overlap,
  flank,
  note,
};

struct Cell {
  /// Without quotes, and with single spaces between its words.
  std::string text;
  source::Span span;
};

struct Row {
  source::Span span;
  /// A column that the table lacks reads as an empty cell that spans the row.
  std::array<Cell, static_cast<std::size_t>(Column::note) + 1> cells;

  const Cell& operator[](Column column) const { return cells[static_cast<std::size_t>(column)]; }
};

struct Tables {
  bool has_track = false;
  bool has_routes = false;
  std::vector<Row> track;
  std::vector<Row> routes;
};

void add_tables(const source::FilePtr& file, Tables& tables, source::Diagnostics& diagnostics);

/// Its letters in lower case and its digits: the form in which headers and keywords are compared.
std::string keyword(std::string_view text);

}  // namespace railcheck::station::csv
