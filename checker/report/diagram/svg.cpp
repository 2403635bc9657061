#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>
#include <sstream>

#include "checker/report/diagram/sequence.hpp"
#include "checker/report/style.hpp"
#include "frontend/source/unicode.hpp"

namespace railcheck::report {
namespace {

constexpr const char* svg_style =
    "text{font:12px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1b2430}"
    ".title,.name,.ending{font-weight:bold}.name,.ending{text-anchor:middle}.number{text-anchor:end;fill:#5d6978}"
    ".paper{fill:#fff}.head{fill:#eef1f5;stroke:#aab3bf}.lifeline{stroke:#d3d9e0}"
    ".arrow{stroke:#1f5fbf;stroke-width:1.5}.mark{fill:#1f5fbf}"
    ".loop{fill:#fdf6e3;stroke:#b07400;stroke-dasharray:5 3}.end{fill:#fdeceb;stroke:#c0271d}.ending{fill:#c0271d}";

/// The text, cut to at most `longest` characters.
std::string svg_cut(const std::string& text, std::size_t longest) {
  if (source::character_count(text) <= longest) return text;
  std::size_t offset = 0;
  for (std::size_t count = 1; count < longest; ++count) source::next_character(text, offset);
  return text.substr(0, offset) + "\u2026";
}

class SvgDrawing {
 public:
  explicit SvgDrawing(const Diagram& diagram) : sequence_(diagram.sequence), root_(document_.append_child("svg")) {
    root_.append_attribute("xmlns") = "http://www.w3.org/2000/svg";
    root_.append_child("title").text() = printable(diagram.title).c_str();
    root_.append_child("style").text() = svg_style;
    paper_ = root_.append_child("g");
    lifelines_ = root_.append_child("g");
    place_lanes();
    add_text("title", margin, 26, diagram.title);
    add_heads();
    for (std::size_t index = 0; index < sequence_.rows.size(); ++index) add_row(index);
    finish();
  }

  std::string text() const {
    std::ostringstream out;
    document_.save(out, "", pugi::format_indent | pugi::format_no_declaration);
    return out.str();
  }

 private:
  static constexpr int margin = 16;
  static constexpr int numbers_width = 44;
  static constexpr int row_height = 34;
  static constexpr int head_height = 26;
  static constexpr std::size_t rows_between_heads = 30;
  static constexpr std::size_t longest_name = 32;
  static constexpr std::size_t longest_label = 120;

  static int width_of(const std::string& text, std::size_t longest) {
    return static_cast<int>(std::min(source::character_count(printable(text)), longest) * 29 / 4);
  }

  int head_width(std::size_t lane) const { return width_of(sequence_.lifelines[lane], longest_name) + 20; }

  void place_lanes() {
    const int narrowest = sequence_.lifelines.size() > 8 ? 64 : 150;
    for (std::size_t lane = 0; lane < sequence_.lifelines.size(); ++lane) {
      const int room = std::max(head_width(lane) + 8, narrowest);
      centres_.push_back(right_ + room / 2);
      right_ += room;
    }
  }

  static pugi::xml_node add_shape(pugi::xml_node parent, const char* element, const char* kind,
                                  std::initializer_list<std::pair<const char*, int>> measures) {
    pugi::xml_node node = parent.append_child(element);
    node.append_attribute("class") = kind;
    for (const auto& [name, value] : measures) node.append_attribute(name) = value;
    return node;
  }

  static void add_box(pugi::xml_node parent, const char* kind, int x, int y, int width, int height) {
    add_shape(parent, "rect", kind, {{"x", x}, {"y", y}, {"width", width}, {"height", height}});
  }

  void add_text(const char* kind, int x, int y, const std::string& text) {
    put_text(kind, x, y, text, longest_label);
    right_ = std::max(right_, x + width_of(text, longest_label));
  }

  /// A text that is cut is there in full as a tooltip.
  void put_text(const char* kind, int x, int y, const std::string& text, std::size_t longest) {
    const std::string whole = printable(text);
    const std::string shown = svg_cut(whole, longest);
    pugi::xml_node node = add_shape(root_, "text", kind, {{"x", x}, {"y", y}});
    node.text() = shown.c_str();
    if (shown != whole) node.append_child("title").text() = whole.c_str();
  }

  void add_heads() {
    for (std::size_t lane = 0; lane < centres_.size(); ++lane) {
      add_box(root_, "head", centres_[lane] - head_width(lane) / 2, y_, head_width(lane), head_height);
      put_text("name", centres_[lane], y_ + 17, sequence_.lifelines[lane], longest_name);
    }
    y_ += head_height + 6;
  }

  void add_arrow(int from, int to, int y) {
    const int back = to > from ? -9 : 9;
    add_shape(root_, "line", "arrow", {{"x1", from}, {"y1", y}, {"x2", to + back}, {"y2", y}});
    add_shape(root_, "path", "mark", {}).append_attribute("d") = fmt::format("M{} {}l{} -4v8z", to, y, back).c_str();
  }

  void add_row(std::size_t index) {
    if (index > 0 && index % rows_between_heads == 0) add_heads();
    if (index == sequence_.loop_start) {
      loop_top_ = y_;
      add_text("title", margin + 6, y_ + 16, "for ever");
      y_ += 22;
    }
    const auto& [label, lanes] = sequence_.rows[index];
    const int line = y_ + (lanes.size() > 1 ? 24 : 17);
    put_text("number", margin + numbers_width - 12, y_ + 21, std::to_string(index + 1), longest_label);
    const int left = centres_[lanes.empty() ? 0 : *std::min_element(lanes.begin(), lanes.end())];
    add_text("label", left + 12, lanes.size() > 1 ? line - 7 : line + 4, label);
    for (std::size_t partner = 1; partner < lanes.size(); ++partner) {
      add_arrow(centres_[lanes[0]], centres_[lanes[partner]], line);
    }
    if (!lanes.empty()) add_shape(root_, "circle", "mark", {{"cx", centres_[lanes[0]]}, {"cy", line}, {"r", 4}});
    y_ += row_height;
  }

  void finish() {
    y_ += 8;
    right_ = std::max(right_, margin + width_of(sequence_.ending, longest_label)) + 8;
    const int inner_width = right_ - margin;
    for (const int x : centres_)
      add_shape(lifelines_, "line", "lifeline", {{"x1", x}, {"y1", top}, {"x2", x}, {"y2", y_}});
    const int rows_bottom = y_;
    if (!sequence_.ending.empty()) {
      add_box(root_, "end", margin, y_, inner_width, head_height);
      put_text("ending", margin + inner_width / 2, y_ + 17, sequence_.ending, longest_label);
      y_ += head_height;
    }
    const int width = right_ + margin;
    const int height = y_ + margin;
    add_box(paper_, "paper", 0, 0, width, height);
    if (loop_top_) add_box(paper_, "loop", margin, *loop_top_, inner_width, rows_bottom - *loop_top_ - 4);
    root_.append_attribute("width") = width;
    root_.append_attribute("height") = height;
    root_.append_attribute("viewBox") = fmt::format("0 0 {} {}", width, height).c_str();
  }

  static constexpr int top = 44;

  const Sequence& sequence_;
  pugi::xml_document document_;
  pugi::xml_node root_;
  /// Layers under everything else, filled once the size is known.
  pugi::xml_node paper_;
  pugi::xml_node lifelines_;
  std::vector<int> centres_;
  int right_ = margin + numbers_width;
  int y_ = top;
  std::optional<int> loop_top_;
};

}  // namespace

std::string to_svg(const Diagram& diagram) { return SvgDrawing(diagram).text(); }

void write_svg(std::ostream& out, const Report& report) { out << to_svg(main_diagram(report)); }

}  // namespace railcheck::report
