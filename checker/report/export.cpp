#include "checker/report/export.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <ostream>

#include "checker/relate/endings.hpp"
#include "checker/relate/graphs.hpp"
#include "checker/relate/labels/spelling.hpp"
#include "checker/report/style.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::report {
namespace {

/// A stream's own formatting would take most of the time of a large export.
class LineBuffer {
 public:
  explicit LineBuffer(std::ostream& out) : out_(out) {}

  template <class... Parts>
  void line(const Parts&... parts) {
    (add(parts), ...);
    text_ += '\n';
    if (text_.size() >= capacity) flush();
  }

  void flush() {
    source::stop_point();
    out_ << text_;
    text_.clear();
  }

 private:
  static constexpr std::size_t capacity = std::size_t{1} << 16U;

  void add(std::string_view text) { text_ += text; }
  void add(std::uint64_t number) {
    std::array<char, 20> digits{};
    text_.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
  }

  std::ostream& out_;
  std::string text_;
};

/// Graphviz reads `&` as the start of an HTML entity.
std::string dot_label(const std::string& text) {
  std::string escaped;
  for (const char character : printable(text)) escaped += character == '&' ? "&amp;" : std::string(1, character);
  return relate::in_quotes(escaped);
}

}  // namespace

void write_aut(std::ostream& out, const ir::Lts& lts, const std::vector<ir::ActionDeclaration>& actions) {
  std::vector<std::string> labels;
  labels.reserve(lts.labels.size());
  for (const ir::Label& label : lts.labels) labels.push_back(ir::to_string(label, actions));
  const relate::UnmarkedEndings endings = relate::unmarked_endings(lts, actions);
  const std::uint64_t finished_sink = lts.state_count();
  const std::uint64_t error_sink = finished_sink + (endings.finished.empty() ? 0 : 1);
  const std::uint64_t errors = endings.error ? 1 : 0;

  LineBuffer buffer(out);
  buffer.line("des (0,", lts.edge_count() + endings.finished.size() + errors, ",", error_sink + errors, ")");
  for (const ir::StateId state : relate::states_of(lts)) {
    for (const ir::EdgeId edge : relate::edges_of(lts, state)) {
      buffer.line("(", state, ",\"", labels[lts.edge_label[edge]], "\",", lts.edge_target[edge], ")");
    }
  }
  for (const ir::StateId state : endings.finished) {
    buffer.line("(", state, ",\"", relate::terminate_text, "\",", finished_sink, ")");
  }
  if (endings.error) buffer.line("(", *endings.error, ",\"", relate::error_text, "\",", error_sink, ")");
  buffer.flush();
}

void write_dot(std::ostream& out, const ir::Lts& lts, const std::vector<ir::ActionDeclaration>& actions) {
  std::vector<std::string> labels;
  labels.reserve(lts.labels.size());
  for (const ir::Label& label : lts.labels) {
    labels.push_back(dot_label(ir::to_string(label, actions)) + (label.empty() ? ", style=dashed" : ""));
  }
  LineBuffer buffer(out);
  buffer.line("digraph lts {\n  rankdir=LR;\n  node [shape=circle];\n  0 [style=filled, fillcolor=lightblue];");
  for (const ir::StateId state : relate::states_of(lts)) {
    if (state == lts.error_state) {
      buffer.line("  ", state, " [label=\"ERROR\", shape=octagon, color=red];");
    } else if (std::binary_search(lts.finished_states.begin(), lts.finished_states.end(), state)) {
      buffer.line("  ", state, " [shape=doublecircle];");
    } else if (relate::edges_of(lts, state).size() == 0) {
      buffer.line("  ", state, " [color=red];");
    }
    for (const ir::EdgeId edge : relate::edges_of(lts, state)) {
      buffer.line("  ", state, " -> ", lts.edge_target[edge], " [label=", labels[lts.edge_label[edge]], "];");
    }
  }
  buffer.line("}");
  buffer.flush();
}

}  // namespace railcheck::report
