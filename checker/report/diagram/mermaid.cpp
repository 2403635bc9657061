#include <fmt/core.h>

#include <ostream>

#include "checker/report/diagram/sequence.hpp"
#include "checker/report/style.hpp"

namespace railcheck::report {
namespace {

/// Mermaid gives a meaning to much of ASCII's punctuation, so all but the harmless marks become entity codes.
std::string mermaid_text(std::string_view text) {
  constexpr std::string_view harmless = " _.,()[]|+-=!?/'";
  std::string result;
  for (const char byte : printable(text)) {
    const auto code = static_cast<unsigned char>(byte);
    const bool letter = (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z') || code >= 0x80;
    const bool plain = letter || (code >= '0' && code <= '9') || harmless.find(byte) != std::string_view::npos;
    result += plain ? std::string(1, byte) : fmt::format("#{};", unsigned{code});
  }
  return result.empty() ? "#32;" : result;
}

std::string mermaid_note_over_all(const Sequence& sequence, const std::string& text) {
  const std::size_t last = sequence.lifelines.size() - 1;
  return fmt::format("Note over c0{}: {}\n", last == 0 ? "" : fmt::format(",c{}", last), text);
}

std::string mermaid_row(const Sequence& sequence, std::size_t index, std::string_view indent) {
  const Sequence::Row& row = sequence.rows[index];
  const std::string label = fmt::format("{}. {}", index + 1, mermaid_text(row.label));
  if (row.lanes.empty()) return std::string(indent) + mermaid_note_over_all(sequence, label);
  if (row.lanes.size() == 1) return fmt::format("{}Note over c{}: {}\n", indent, row.lanes[0], label);
  std::string lines;
  for (std::size_t partner = 1; partner < row.lanes.size(); ++partner) {
    lines += fmt::format("{}c{}->>c{}: {}\n", indent, row.lanes[0], row.lanes[partner], label);
  }
  return lines;
}

}  // namespace

std::string to_mermaid(const Diagram& diagram) {
  const Sequence& sequence = diagram.sequence;
  std::string text = "sequenceDiagram\n";
  for (std::size_t lane = 0; lane < sequence.lifelines.size(); ++lane) {
    text += fmt::format("  participant c{} as {}\n", lane, mermaid_text(sequence.lifelines[lane]));
  }
  text += "  " + mermaid_note_over_all(sequence, mermaid_text(diagram.title));
  bool looping = false;
  for (std::size_t index = 0; index < sequence.rows.size(); ++index) {
    if (index == sequence.loop_start) {
      text += "  loop for ever\n";
      looping = true;
    }
    text += mermaid_row(sequence, index, looping ? "    " : "  ");
  }
  if (looping) text += "  end\n";
  if (!sequence.ending.empty()) text += "  " + mermaid_note_over_all(sequence, mermaid_text(sequence.ending));
  return text;
}

void write_mermaid(std::ostream& out, const Report& report) { out << to_mermaid(main_diagram(report)); }

}  // namespace railcheck::report
