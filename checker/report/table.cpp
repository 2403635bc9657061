#include "checker/report/table.hpp"

#include <algorithm>
#include <ostream>

#include "frontend/source/unicode.hpp"

namespace railcheck::report {
namespace {

std::size_t filled_cells(const TableRow& row) {
  std::size_t count = row.size();
  while (count > 0 && row[count - 1].text.empty()) --count;
  return count;
}

std::vector<std::size_t> column_widths(const std::vector<TableRow>& rows) {
  constexpr std::size_t widest_column = 56;
  std::vector<std::size_t> widths;
  for (const TableRow& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column + 1 < row.size(); ++column) {
      const std::size_t width = source::character_count(printable(row[column].text));
      if (width <= widest_column) widths[column] = std::max(widths[column], width);
    }
  }
  return widths;
}

/// With the gap after each column.
std::size_t width_of(const ColumnGroup& group) {
  std::size_t total = 0;
  for (const Column& column : group) {
    std::size_t width = 0;
    for (const Cell& cell : column) width = std::max(width, source::character_count(cell.text));
    total += width + 2;
  }
  return total;
}

}  // namespace

void print_table(std::ostream& out, const std::vector<TableRow>& rows, std::size_t indent, const Style& style) {
  const std::vector<std::size_t> widths = column_widths(rows);
  for (const TableRow& row : rows) {
    const std::size_t count = filled_cells(row);
    if (count > 0) out << std::string(indent, ' ');
    for (std::size_t column = 0; column < count; ++column) {
      const std::string plain = printable(row[column].text);
      out << (row[column].paint != nullptr ? (style.*row[column].paint)(plain) : plain);
      if (column + 1 < count) out << padding(plain, widths[column]) << "  ";
    }
    out << '\n';
  }
}

void print_columns(std::ostream& out, const Column& labels, const std::vector<ColumnGroup>& groups, std::size_t indent,
                   const Style& style) {
  constexpr std::size_t screen_width = 130;
  for (auto group = groups.begin(); group != groups.end();) {
    std::vector<TableRow> rows(labels.size());
    std::size_t used = indent;
    const auto add = [&](const ColumnGroup& columns) {
      for (const Column& column : columns) {
        for (std::size_t row = 0; row < rows.size(); ++row) rows[row].push_back(column[row]);
      }
      used += width_of(columns);
    };
    add(ColumnGroup(1, labels));
    do {
      add(*group++);
    } while (group != groups.end() && used + width_of(*group) <= screen_width);
    out << '\n';
    print_table(out, rows, indent, style);
  }
}

}  // namespace railcheck::report
