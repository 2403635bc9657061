#pragma once

#include <iosfwd>

#include "checker/report/report.hpp"

/// Traces as sequence diagrams.
namespace railcheck::report {

/// What every drawing of a trace shares.
struct Sequence {
  struct Row {
    std::string label;
    /// Indices into `lifelines`. Arrows run from the first to the others.
    std::vector<std::size_t> lanes;
  };

  /// The components that act in the trace, or are stuck at its end. Observers have none. Never empty.
  std::vector<std::string> lifelines;
  /// One for each step.
  std::vector<Row> rows;
  std::optional<std::size_t> loop_start;
  /// "ERROR", "Deadlock: ..." or nothing.
  std::string ending;
};

Sequence sequence_of(const Trace& trace);

struct Diagram {
  std::string title;
  Sequence sequence;
};

/// The first trace that needs attention, or else the first trace, or else a diagram that says there is none.
Diagram main_diagram(const Report& report);

std::string to_mermaid(const Diagram& diagram);
std::string to_svg(const Diagram& diagram);

/// These two write `main_diagram`.
void write_mermaid(std::ostream& out, const Report& report);
void write_svg(std::ostream& out, const Report& report);

}  // namespace railcheck::report
