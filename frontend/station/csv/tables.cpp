#include "frontend/station/csv/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>

#include "frontend/source/stop.hpp"
#include "frontend/source/unicode.hpp"

namespace railcheck::station::csv {
namespace {

using Record = std::vector<Cell>;
using Headings = std::map<std::string, Column>;

constexpr std::string_view delimiters = ",;\t|";

const Headings& track_headings() {
  static const Headings headings = {
      {"kind", Column::kind}, {"type", Column::kind}, {"name", Column::name},   {"section", Column::section},
      {"from", Column::from}, {"to", Column::to},     {"from2", Column::from2}, {"to2", Column::to2},
  };
  return headings;
}

const Headings& route_headings() {
  static const Headings headings = {
      {"route", Column::name},
      {"name", Column::name},
      {"entry", Column::entry},
      {"entrysignal", Column::entry},
      {"exit", Column::exit},
      {"exitsignal", Column::exit},
      {"sections", Column::sections},
      {"sectionsclear", Column::sections},
      {"points", Column::points},
      {"pointpositions", Column::points},
      {"conflicts", Column::conflicts},
      {"conflictingroutes", Column::conflicts},
      {"overlap", Column::overlap},
      {"flank", Column::flank},
      {"flankprotection", Column::flank},
  };
  return headings;
}

bool is_note_heading(const std::string& word) {
  return word.starts_with("note") || word.starts_with("comment") || word.starts_with("remark") || word == "description";
}

bool is_space(char32_t c) {
  return c == ' ' || c == '\t' || c == '\n' || c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000;
}

std::string tidy(std::string_view text) {
  std::string result;
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t c = source::next_character(text, offset);
    if (c == 0x200B || c == 0xFEFF) continue;
    if (!is_space(c)) {
      source::append_character(result, c);
    } else if (!result.empty() && result.back() != ' ') {
      result += ' ';
    }
  }
  if (result.ends_with(' ')) result.pop_back();
  return result;
}

/// RFC 4180, with any delimiter, and spaces allowed around a quoted cell.
class Splitter {
 public:
  Splitter(const source::FilePtr& file, char delimiter) : file_(file), text_(file->text()), delimiter_(delimiter) {}

  bool at_end() const { return offset_ >= text_.size(); }
  const source::Span& unclosed_quote() const { return unclosed_; }

  /// Without the empty cells at its end.
  Record next() {
    source::stop_point();
    Record record;
    std::size_t used = 0;
    do {
      record.push_back(cell());
      if (!record.back().text.empty()) used = record.size();
    } while (!at_end() && text_[offset_++] != '\n');
    record.resize(used);
    return record;
  }

 private:
  Cell cell() {
    while (!at_end() && text_[offset_] == ' ') ++offset_;
    const std::uint32_t begin = offset_;
    std::string text = !at_end() && text_[offset_] == '"' ? quoted() : "";
    while (!at_end() && text_[offset_] != delimiter_ && text_[offset_] != '\n') text += text_[offset_++];
    return {tidy(text), {file_, begin, offset_}};
  }

  std::string quoted() {
    const std::uint32_t begin = offset_++;
    std::string text;
    while (!at_end()) {
      const char c = text_[offset_++];
      if (c == '"') {
        if (at_end() || text_[offset_] != '"') return text;
        ++offset_;
      }
      text += c;
    }
    unclosed_ = {file_, begin, begin + 1};
    return text;
  }

  source::FilePtr file_;
  std::string_view text_;
  char delimiter_;
  std::uint32_t offset_ = 0;
  source::Span unclosed_;
};

bool has_heading(const Record& record, const Headings& headings, Column column) {
  return std::any_of(record.begin(), record.end(), [&](const Cell& cell) {
    const auto found = headings.find(keyword(cell.text));
    return found != headings.end() && found->second == column;
  });
}

/// The headings of the table that this record starts, or null if it is no header.
const Headings* table_started_by(const Record& record) {
  const auto count = [&](const Headings& headings, std::initializer_list<Column> columns) {
    return std::count_if(columns.begin(), columns.end(), [&](Column c) { return has_heading(record, headings, c); });
  };
  // Three are enough, so that a header with one mistake is still seen as one.
  if (count(route_headings(), {Column::name, Column::entry, Column::exit, Column::sections, Column::points}) >= 3) {
    return &route_headings();
  }
  if (count(track_headings(), {Column::kind, Column::name, Column::from, Column::to}) >= 3) return &track_headings();
  return nullptr;
}

/// The delimiter that shows a header soonest.
char find_delimiter(const source::FilePtr& file) {
  char best = ',';
  std::size_t soonest = SIZE_MAX;
  for (const char delimiter : delimiters) {
    Splitter splitter(file, delimiter);
    for (std::size_t line = 0; line < soonest && !splitter.at_end(); ++line) {
      if (table_started_by(splitter.next()) == nullptr) continue;
      best = delimiter;
      soonest = line;
    }
  }
  return best;
}

source::Span span_of(const Record& record) {
  return {record.front().span.file, record.front().span.begin, record.back().span.end};
}

std::size_t filled_cells(const Record& record) {
  return std::count_if(record.begin(), record.end(), [](const Cell& cell) { return !cell.text.empty(); });
}

class TableReader {
 public:
  TableReader(Tables& tables, source::Diagnostics& diagnostics) : tables_(tables), diagnostics_(diagnostics) {}

  void add(const Record& record) {
    if (record.empty() || record.front().text.starts_with("# ") || record.front().text == "#") return;
    if (const Headings* headings = table_started_by(record)) {
      titles_.clear();
      start_table(record, *headings);
    } else if (rows_ == nullptr) {
      if (filled_cells(record) > 3) {
        diagnostics_.warning("row-ignored", span_of(record), "this row comes before any header, and is not read");
      }
    } else if (filled_cells(record) == 1) {
      titles_.push_back(record);
    } else {
      finish();
      add_row(record);
    }
  }

  /// Rows of one cell that no header followed were not titles.
  void finish() {
    for (const Record& record : titles_) add_row(record);
    titles_.clear();
  }

 private:
  void start_table(const Record& header, const Headings& headings) {
    const bool track = &headings == &track_headings();
    (track ? tables_.has_track : tables_.has_routes) = true;
    rows_ = track ? &tables_.track : &tables_.routes;
    columns_.clear();
    for (const Cell& cell : header) columns_.push_back(column_of(cell, headings));
    const auto required = track ? std::vector<std::string>{"kind", "name", "from", "to"}
                                : std::vector<std::string>{"route", "entry", "exit", "sections"};
    for (const std::string& name : required) {
      if (has_heading(header, headings, headings.at(name))) continue;
      diagnostics_.error("missing-column", span_of(header), fmt::format("this header has no column `{}`", name));
    }
  }

  std::optional<Column> column_of(const Cell& cell, const Headings& headings) {
    if (cell.text.empty()) return std::nullopt;
    const std::string word = keyword(cell.text);
    const auto found = headings.find(word);
    if (found != headings.end()) {
      if (std::find(columns_.begin(), columns_.end(), found->second) != columns_.end()) {
        diagnostics_.error("duplicate-column", cell.span, fmt::format("`{}` repeats an earlier column", cell.text));
      }
      return found->second;
    }
    if (!is_note_heading(word)) {
      std::vector<std::string> known;
      for (const auto& heading : headings) known.push_back(heading.first);
      diagnostics_.warning("unknown-column", cell.span,
                           fmt::format("the column `{}` is not read{}", cell.text, source::did_you_mean(word, known)));
    }
    return Column::note;
  }

  void add_row(const Record& record) {
    Row row;
    row.span = span_of(record);
    row.cells.fill({"", row.span});
    for (std::size_t i = 0; i < record.size(); ++i) {
      if (i < columns_.size() && columns_[i]) {
        row.cells[static_cast<std::size_t>(*columns_[i])] = record[i];
      } else if (!record[i].text.empty()) {
        diagnostics_.error("cell-without-column", record[i].span,
                           "this cell has no heading above it; a list with commas needs double quotes around it");
        break;
      }
    }
    rows_->push_back(std::move(row));
  }

  Tables& tables_;
  source::Diagnostics& diagnostics_;
  std::vector<Row>* rows_ = nullptr;
  std::vector<std::optional<Column>> columns_;
  std::vector<Record> titles_;
};

}  // namespace

std::string keyword(std::string_view text) {
  std::string word;
  for (const char c : text) {
    if (c >= 'A' && c <= 'Z') word += static_cast<char>(c - 'A' + 'a');
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) word += c;
  }
  return word;
}

void add_tables(const source::FilePtr& file, Tables& tables, source::Diagnostics& diagnostics) {
  Splitter splitter(file, find_delimiter(file));
  TableReader reader(tables, diagnostics);
  while (!splitter.at_end()) {
    const Record record = splitter.next();
    if (splitter.unclosed_quote()) {
      diagnostics.error("unclosed-quote", splitter.unclosed_quote(), "this double quote is never closed");
    } else {
      reader.add(record);
    }
  }
  reader.finish();
}

}  // namespace railcheck::station::csv
