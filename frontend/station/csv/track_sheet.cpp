#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "frontend/source/stop.hpp"
#include "frontend/station/csv/sheets.hpp"

namespace railcheck::station::csv {
namespace {

struct Shape {
  ElementKind kind;
  /// The column that names the neighbour at each side.
  std::vector<Column> sides;
  std::vector<Position> positions;
};

const std::map<std::string, Shape>& shapes() {
  static const std::vector<Column> four = {Column::from, Column::to, Column::from2, Column::to2};
  static const Position straight{"straight", {{0, 1}, {2, 3}}};
  static const Shape point{
      ElementKind::point, {Column::from, Column::to, Column::to2}, {{"normal", {{0, 1}}}, {"reverse", {{0, 2}}}}};
  static const std::map<std::string, Shape> all = {
      {"section", {ElementKind::plain, {Column::from, Column::to}, {{"straight", {{0, 1}}}}}},
      {"point", point},
      {"points", point},
      {"switch", point},
      {"crossing", {ElementKind::crossing, four, {straight}}},
      {"singleslip", {ElementKind::slip, four, {straight, {"A1_B2", {{0, 3}}}}}},
      {"doubleslip",
       {ElementKind::slip, four, {{"A1_B1", {{0, 1}}}, {"A1_B2", {{0, 3}}}, {"A2_B1", {{2, 1}}}, {"A2_B2", {{2, 3}}}}}},
      {"buffer", {ElementKind::buffer, {}, {}}},
      {"bufferstop", {ElementKind::buffer, {}, {}}},
      {"boundary", {ElementKind::boundary, {}, {}}},
  };
  return all;
}

const std::map<Column, std::string>& neighbour_columns() {
  static const std::map<Column, std::string> names = {
      {Column::from, "from"}, {Column::to, "to"}, {Column::from2, "from 2"}, {Column::to2, "to 2"}};
  return names;
}

class TrackSheet {
 public:
  TrackSheet(Layout& layout, source::Diagnostics& diagnostics) : layout_(layout), diagnostics_(diagnostics) {}

  TrackNames read(const std::vector<Row>& rows) {
    for (const Row& row : rows) declare(row);
    for (const auto& [port, cell] : neighbours_) require_known(*cell);
    // One wrong name would otherwise show again at each of its neighbours.
    if (!diagnostics_.has_errors()) join_all();
    const bool joined = !diagnostics_.has_errors();
    for (SignalId signal = 0; signal < signal_rows_.size(); ++signal) place_signal(signal, joined);
    return std::move(names_);
  }

 private:
  void declare(const Row& row) {
    source::stop_point();
    const std::string kind = keyword(row[Column::kind].text);
    const auto shape = shapes().find(kind);
    if (shape == shapes().end() && kind != "signal") {
      diagnostics_.error("unknown-kind", row[Column::kind].span,
                         fmt::format("the kind `{}` is none of section, point, crossing, single slip, double slip, "
                                     "signal, buffer, boundary and format",
                                     row[Column::kind].text));
    } else if (row[Column::name].text.empty()) {
      diagnostics_.error("missing-value", row[Column::name].span, "this row has no name");
    } else if (kind == "signal") {
      if (!claim(names_.signals, row, layout_.signals.size())) return;
      layout_.signals.push_back({row[Column::name].text, {}, {row.span, ""}});
      signal_rows_.push_back(&row);
    } else {
      declare_element(row, shape->second);
    }
  }

  bool claim(Names& names, const Row& row, std::size_t id) {
    const Cell& name = row[Column::name];
    if (names.add(name.text, static_cast<std::uint32_t>(id))) return true;
    diagnostics_.error("duplicate-name", name.span, fmt::format("an earlier row is also named `{}`", name.text));
    return false;
  }

  void declare_element(const Row& row, const Shape& shape) {
    const auto id = static_cast<ElementId>(layout_.elements.size());
    if (!claim(names_.elements, row, id)) return;
    Element element{row[Column::name].text, shape.kind, std::nullopt, {{}}, shape.positions, {row.span, ""}};
    if (!shape.sides.empty()) {
      element.section = section_named(row[Column::section].text.empty() ? element.name : row[Column::section].text);
      element.joins.resize(shape.sides.size());
      members_[*element.section].push_back(id);
      note_neighbours(row, shape, id);
    }
    layout_.elements.push_back(std::move(element));
  }

  void note_neighbours(const Row& row, const Shape& shape, ElementId id) {
    for (const auto& [column, heading] : neighbour_columns()) {
      const auto side = std::find(shape.sides.begin(), shape.sides.end(), column);
      const Cell& cell = row[column];
      if (side == shape.sides.end()) {
        if (cell.text.empty()) continue;
        diagnostics_.error("unexpected-value", cell.span,
                           fmt::format("a {} has nothing under `{}`", row[Column::kind].text, heading));
      } else if (cell.text.empty()) {
        diagnostics_.error("missing-value", cell.span,
                           fmt::format("`{}` needs a neighbour under `{}`; where the track ends, name a buffer or a "
                                       "boundary",
                                       row[Column::name].text, heading));
      } else {
        neighbours_[{id, static_cast<std::uint32_t>(side - shape.sides.begin())}] = &cell;
      }
    }
  }

  SectionId section_named(const std::string& name) {
    if (names_.sections.add(name, static_cast<SectionId>(layout_.sections.size()))) {
      layout_.sections.push_back({name});
      members_.emplace_back();
    }
    return *names_.sections.find(name);
  }

  bool require_known(const Cell& cell) {
    if (names_.elements.find(cell.text) || names_.sections.find(cell.text)) return true;
    diagnostics_.error("unknown-name", cell.span,
                       fmt::format("the track has nothing named `{}`{}", cell.text,
                                   suggestion(cell.text, {&names_.elements, &names_.sections}, diagnostics_)));
    return false;
  }

  /// A neighbour goes by its own name or by that of its section.
  bool goes_by(ElementId id, const std::string& name) const {
    const Element& element = layout_.elements[id];
    return element.name == name || (element.section && layout_.sections[*element.section].name == name);
  }

  std::vector<Port> ports_going_by(const std::string& name) const {
    std::set<ElementId> elements;
    if (const auto element = names_.elements.find(name)) elements.insert(*element);
    if (const auto section = names_.sections.find(name)) {
      elements.insert(members_[*section].begin(), members_[*section].end());
    }
    std::vector<Port> ports;
    for (const ElementId element : elements) {
      for (std::uint32_t side = 0; side < layout_.elements[element].joins.size(); ++side) {
        ports.push_back({element, side});
      }
    }
    return ports;
  }

  void join_all() {
    for (const auto& [port, cell] : neighbours_) {
      source::stop_point();
      if (!joined_.contains(port)) join(port, *cell);
    }
    if (diagnostics_.has_errors()) return;
    for (ElementId id = 0; id < layout_.elements.size(); ++id) {
      const Element& element = layout_.elements[id];
      if (!element.is_end() || joined_.contains({id, 0})) continue;
      diagnostics_.error("loose-end", element.origin.span,
                         fmt::format("no row names `{}` as its neighbour", element.name));
    }
  }

  void join(Port port, const Cell& cell) {
    std::vector<Port> partners = ports_going_by(cell.text);
    std::erase_if(partners, [&](Port other) {
      if (other.element == port.element || joined_.contains(other)) return true;
      return !layout_.elements[other.element].is_end() && !goes_by(port.element, neighbours_.at(other)->text);
    });
    const std::string& name = layout_.elements[port.element].name;
    if (partners.empty()) {
      diagnostics_.error(
          "one-sided-join", cell.span,
          fmt::format("`{0}` names `{1}` as a neighbour, but `{1}` has no free end that names `{0}`", name, cell.text));
    } else if (partners.size() > 1 && !are_alike(port, partners)) {
      diagnostics_.error("ambiguous-join", cell.span,
                         fmt::format("`{}` could join `{}` at more than one end; name the point itself, or put a "
                                     "piece of plain track between them",
                                     name, cell.text));
    } else {
      layout_.elements[port.element].joins[port.side] = partners[0];
      layout_.elements[partners[0].element].joins[partners[0].side] = port;
      joined_.insert({port, partners[0]});
    }
  }

  /// Plain track with both ends on one neighbour, as in a balloon loop, is the same either way round.
  bool are_alike(Port port, const std::vector<Port>& partners) const {
    const auto is_plain = [&](Port p) { return layout_.elements[p.element].kind == ElementKind::plain; };
    if (partners.size() != 2) return false;
    if (is_plain(port) && neighbours_.at({port.element, 0})->text == neighbours_.at({port.element, 1})->text) {
      return true;
    }
    return partners[0].element == partners[1].element && is_plain(partners[0]);
  }

  void place_signal(SignalId id, bool joined) {
    const Row& row = *signal_rows_[id];
    const Cell& from = row[Column::from];
    const Cell& to = row[Column::to];
    if (from.text.empty() || to.text.empty()) {
      diagnostics_.error("missing-value", row.span,
                         "a signal needs what lies before it under `from`, and what lies beyond it under `to`");
      return;
    }
    const bool from_known = require_known(from);
    if (!require_known(to) || !from_known || !joined) return;
    std::vector<Port> places = ports_going_by(from.text);
    std::erase_if(places, [&](Port port) {
      const ElementId beyond = layout_.across(port).element;
      return !goes_by(beyond, to.text) || layout_.elements[beyond].section == layout_.elements[port.element].section;
    });
    if (places.size() != 1) {
      diagnostics_.error("misplaced-signal", row.span,
                         fmt::format("a signal stands where two sections meet, and `{}` and `{}` {}", from.text,
                                     to.text, places.empty() ? "do not" : "meet more than once"));
    } else if (!signalled_.insert(places[0]).second) {
      diagnostics_.error("misplaced-signal", row.span, "an earlier signal stands at the same place");
    } else {
      layout_.signals[id].at = places[0];
    }
  }

  Layout& layout_;
  source::Diagnostics& diagnostics_;
  TrackNames names_;
  std::vector<std::vector<ElementId>> members_;
  std::map<Port, const Cell*> neighbours_;
  std::vector<const Row*> signal_rows_;
  std::set<Port> joined_;
  std::set<Port> signalled_;
};

}  // namespace

TrackNames read_track(const std::vector<Row>& rows, Layout& layout, source::Diagnostics& diagnostics) {
  return TrackSheet(layout, diagnostics).read(rows);
}

}  // namespace railcheck::station::csv
