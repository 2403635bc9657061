#pragma once

#include <string>
#include <string_view>

#include "checker/report/report.hpp"

/// The phrases that all formats share.
namespace railcheck::report {

std::string_view name_of(logic::Kind kind);
std::string_view name_of(Verdict verdict);
std::string_view name_of(source::Severity severity);
std::string_view name_of(source::StopReason reason);

/// "1,234,567"
std::string grouped(std::uint64_t number);
/// "1 state", "1,200 states"
std::string counted(std::uint64_t number, std::string_view noun);
/// "12 ms", "3.4 s", "2 min 05 s"
std::string duration(double seconds);
/// "640 MB", "1.5 GB"
std::string byte_size(std::uint64_t bytes);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// "line.lts:12", or nothing for a span that points nowhere.
std::string file_and_line(const source::Span& span);
/// The text of a span on one line, cut if it is long.
std::string excerpt(const source::Span& span);

/// "line.lts, target LINE", or in a project "crossing/no-barrier".
std::string title(const Run& run);
/// "deadlock freedom", "progress CROSS", or in a project the requirement's id.
std::string title(const Result& result);
/// "holds", "vacuous", "violated" or "inconclusive"
std::string_view verdict_word(const Result& result);
/// One sentence on how the result stands, such as "R1 holds, but is expected to be violated here".
std::string headline(const Result& result);
/// The action of a step, with what was hidden.
std::string action_text(const Step& step);
/// Sentences on the size of a search and on how it ended.
std::vector<std::string> search_summary(const Statistics& statistics);
/// "3 hold, 1 violated", or in a project "12 as expected, 1 unexpected".
std::string tally_summary(const Report& report);
std::string minimised_summary(const Minimised& minimised);
std::string difference_text(const Difference& difference);

/// A short word for a cell of a matrix. Capitals mark what is unexpected.
std::string_view matrix_mark(const Result& result, bool strict);
/// A count of states or transitions, marked if it is not that of the whole model.
std::string size_cell(const Statistics& statistics, std::uint64_t count);
/// What the marks in this report's matrices mean.
std::vector<std::string> matrix_legend(const Report& report);

}  // namespace railcheck::report
