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

}  // namespace railcheck::report
