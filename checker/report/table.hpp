#pragma once

#include <iosfwd>
#include <vector>

#include "checker/report/style.hpp"

namespace railcheck::report {

using Paint = std::string (Style::*)(std::string_view) const;

struct Cell {
  std::string text;
  Paint paint = nullptr;
};

using TableRow = std::vector<Cell>;
using Column = std::vector<Cell>;
using ColumnGroup = std::vector<Column>;

/// Prints aligned columns. The last cell of a row, and one that is very long, does not widen its column.
void print_table(std::ostream& out, const std::vector<TableRow>& rows, std::size_t indent, const Style& style);

/// Prints as many tables as it takes to stay within a screen's width, each after an empty line and with `labels` first.
/// No group of columns is split.
void print_columns(std::ostream& out, const Column& labels, const std::vector<ColumnGroup>& groups, std::size_t indent,
                   const Style& style);

}  // namespace railcheck::report
