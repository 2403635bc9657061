#include "frontend/station/emit/mcrl2.hpp"
#include "tests/station/support.hpp"

namespace railcheck::station::test {
namespace {

const std::string junction_track =
    "kind,name,section,from,to,from 2,to 2\n"
    "format,1\n"
    "boundary,West\nbuffer,North\nbuffer,South\n"
    "section,A,,West,B\n"
    "point,P1,B,A,C,,D\n"
    "section,C,,B,North\n"
    "section,D,,P1,South\n"
    "signal,S1,,West,A\n";
const std::string junction_routes =
    "route,entry,exit,sections,points\n"
    "R1,S1,North,A B C,P1=N\n"
    "R2,S1,South,A B D,P1=R\n";
const std::string junction = junction_track + junction_routes;

/// All that was read, without the lines that it came from.
std::string meaning(const Layout& layout) {
  std::string model = to_mcrl2(layout, {});
  for (std::size_t at = 0; (at = model.find("% Line", at)) != std::string::npos;)
    model.erase(at, model.find('\n', at) - at);
  return model;
}

std::string with_each(const std::string& text, char old, const std::string& replacement) {
  std::string result;
  for (const char c : text) result += c == old ? replacement : std::string(1, c);
  return result;
}

const std::string slip_infra = R"({"version": "3.4.12",
"track_sections": [{"id": "w1", "length": 100}, {"id": "w2", "length": 100}, {"id": "e1", "length": 100},
  {"id": "e2", "length": 100}, {"id": "far", "length": 500.5}],
"switches": [
  {"id": "X", "switch_type": "double_slip_switch", "ports": {
    "A1": {"track": "w1", "endpoint": "END"}, "A2": {"track": "w2", "endpoint": "END"},
    "B1": {"track": "e1", "endpoint": "BEGIN"}, "B2": {"track": "e2", "endpoint": "BEGIN"}}},
  {"id": "L", "switch_type": "link", "ports": {
    "A": {"track": "e2", "endpoint": "END"}, "B": {"track": "far", "endpoint": "END"}}}],
"detectors": [{"id": "dw1", "track": "w1", "position": 80}, {"id": "dw2", "track": "w2", "position": 80},
  {"id": "de1", "track": "e1", "position": 20}, {"id": "de2", "track": "e2", "position": 20}],
"buffer_stops": [{"id": "stop", "track": "far", "position": 0}],
"signals": [{"id": "S1", "track": "w1", "position": 70, "direction": "START_TO_STOP"}],
"routes": [
  {"id": "in", "entry_point": {"type": "Detector", "id": "dw1"}, "entry_point_direction": "START_TO_STOP",
   "exit_point": {"type": "BufferStop", "id": "stop"}, "release_detectors": ["de2"],
   "switches_directions": {"X": "A1_B2", "L": "STATIC"}},
  {"id": "out", "entry_point": {"type": "BufferStop", "id": "stop"}, "entry_point_direction": "START_TO_STOP",
   "exit_point": {"type": "Detector", "id": "dw2"}, "release_detectors": [],
   "switches_directions": {"X": "A2_B2"}}]}
)";

std::string section_names(const Layout& layout, RouteId route) {
  std::string names;
  for (const Mention& section : layout.routes[route].sections) names += layout.sections[section.id].name + " ";
  return names;
}

}  // namespace

TEST_CASE("a CSV station is read into its elements, signals and routes") {
  const Layout layout = layout_of(junction);
  const Route& route = layout.routes.at(1);
  const Element& point = layout.elements[route.points.at(0).point];
  CHECK(point.name == "P1");
  CHECK(point.positions[route.points[0].position].name == "reverse");
  CHECK(layout.elements[point.joins[2].element].name == "D");
  CHECK(section_names(layout, 1) == "A B D ");
  CHECK(route.points[0].origin.span.text() == "P1=R");
  CHECK_FALSE(layout.berth(route.entry));
}

TEST_CASE("a table reads the same however a spreadsheet saves it") {
  std::string utf16 = "\xFF\xFE";
  for (const char c : with_each(junction, ',', "\t")) utf16 += {c, '\0'};
  const std::vector<std::string> variants = {
      with_each(junction, ',', ";"),
      "sep=;\n" + with_each(junction, ',', " ; "),
      "\xEF\xBB\xBF" + with_each(junction, '\n', ",,\r\n"),
      utf16,
      "Gare de l'\xC9toile, plan 4\n,,,\n\n" + junction_track + "\nRoutes,,,\n,,,\n# issue B, checked\n" +
          junction_routes,
      junction_routes + junction_track,
      with_each("," + junction, '\n', "\n,"),
      junction_track +
          "Point Positions,Remarks,EXIT SIGNAL,Entry_Signal,Sections clear,Route\n"
          "P1 normal,\"to the \"\"north\"\",\nslowly\",North,S1,\"A, B, C\",R1\n"
          "P1R,,South,S1,A;B\xC2\xA0"
          "D,R2",
      replaced(junction, "format,1", "Format,1.00"),
  };
  const std::string expected = meaning(layout_of(junction));
  for (const std::string& variant : variants) {
    CAPTURE(variant);
    CHECK(meaning(layout_of(variant)) == expected);
  }
  source::Diagnostics diagnostics;
  const auto two_sheets =
      load({source::make_file("a", junction_track), source::make_file("b", junction_routes)}, diagnostics);
  REQUIRE(two_sheets);
  CHECK(meaning(*two_sheets) == expected);
}

TEST_CASE("names may have spaces and any script, also in lists") {
  const Layout layout = layout_of(with_each(with_each(junction, 'A', "Voie \xC3\xA9 1"), 'C', "Voie \xC3\xA9"));
  CHECK(section_names(layout, 0) == "Voie \xC3\xA9 1 B Voie \xC3\xA9 ");
}

TEST_CASE("a balloon loop may join one point at both its ends") {
  const Layout layout = layout_of(
      "kind,name,from,to,to 2\nboundary,W\nsection,A,W,P\npoint,P,A,Loop,Loop\nsection,Loop,P,P\nsignal,S,A,P\n"
      "route,entry,exit,sections,points\nRound,S,W,P Loop,P=N\n");
  CHECK(violated(findings_of(layout)) == "table-consistent no-run-through routes-usable");
}

TEST_CASE("each mistake in a CSV file is reported at its cell") {
  const auto errors = [](const std::string& from, const std::string& to) {
    return errors_of(replaced(junction, from, to));
  };
  CHECK(errors("R2,S1,South,A B D,P1=R", "R2,S7,Sout,A Q D,P2=R P1=left") ==
        "13:4 there is no entry signal `S7`; did you mean `S1`?\n"
        "13:7 there is no exit signal, buffer or boundary `Sout`; did you mean `South`?\n"
        "13:14 there is no section `Q`\n"
        "13:18 there is no point `P2`; did you mean `P1`?\n"
        "13:23 `P1` must be followed by its position: normal or reverse\n");
  CHECK(errors("format,1", "format,2") == "2:8 this is format `2`, and only format 1 can be read\n");
  CHECK(errors("R2,", "R1,") == "13:1 an earlier route is also named `R1`\n");
  CHECK(errors("A B D", "A,B,D").starts_with("13:17 this cell has no heading above it"));
  CHECK(errors("A B D", "\"A B D") == "13:13 this double quote is never closed\n");
  CHECK(errors("exit,", "exit,exit,").starts_with("11:18 `exit` repeats an earlier column"));
  CHECK(
      errors("sections", "sectons") ==
      "11:18 the column `sectons` is not read; did you mean `sections`?\n11:1 this header has no column `sections`\n");
  CHECK(errors("section,C,,B", "section,C,,A")
            .starts_with("7:14 `P1` names `C` as a neighbour, but `C` has no free end"));
  CHECK(errors("section,C,,B,North", "section,C,,B,").starts_with("8:1 `C` needs a neighbour under `to`"));
  CHECK(errors("S1,,West,A", "S1,,A,C") == "10:1 a signal stands where two sections meet, and `A` and `C` do not\n");
  CHECK(errors("buffer,North", "buffer,North\nbuffer,East") == "5:1 no row names `East` as its neighbour\n");
  CHECK(errors("buffer,North", "bumper,North").starts_with("4:1 the kind `bumper` is none of"));
  CHECK(errors_of(junction_track).starts_with("1:1 found no route table"));
  CHECK(errors_of(junction_track + "route,entry,exit,sections\n").starts_with("1:1 the station has no routes"));
}

TEST_CASE("RailJSON is cut into sections at its detectors") {
  const Layout layout = layout_of(slip_infra);
  CHECK(layout.sections.size() == 5);
  CHECK(section_names(layout, 0) == "X de2/stop ");
  CHECK(section_names(layout, 1) == "de2/stop X ");
  CHECK(layout.signals[layout.routes[0].entry].name == "S1");
  CHECK(layout.sections[*layout.berth(layout.routes[0].entry)].name == "w1.BEGIN/dw1");
  CHECK(violated(findings_of(layout)) == "");
}

TEST_CASE("a slip that is set wrong turns a train away, or is run through") {
  const Findings astray = findings_of(layout_of(replaced(slip_infra, "\"A1_B2\"", "\"A1_B1\"")));
  CHECK(violated(astray) == "table-consistent no-train-off-route routes-usable");
  const Origin& origin = finding_named(astray, "no-train-off-route").flaws.at(0).origin;
  CHECK(origin.json_path == "$.routes[0].switches_directions.X");
  CHECK(origin.span.text() == "\"A1_B1\"");
  CHECK(violated(findings_of(layout_of(replaced(slip_infra, "\"A1_B2\"", "\"A2_B2\"")))) ==
        "table-consistent no-run-through routes-usable");
  CHECK(violated(findings_of(layout_of(replaced(slip_infra, "[\"de2\"]", "[\"de1\"]")))) == "table-consistent");
}

TEST_CASE("RailJSON has single slips, crossings and switch types of its own") {
  const std::string single = replaced(replaced(slip_infra, "double_slip", "single_slip"), "\"A2_B2\"", "\"STATIC\"");
  CHECK(violated(findings_of(layout_of(single))) == "");
  const std::string crossing = replaced(replaced(single, "single_slip_switch", "crossing"), "\"A1_B2\"", "\"STATIC\"");
  CHECK(finding_named(findings_of(layout_of(crossing)), "table-consistent").flaws.at(0).code == "exit-unreachable");
  const std::string own = replaced(replaced(slip_infra, "double_slip_switch", "comb"), "\"switches\"", R"(
      "extended_switch_types": [{"id": "comb", "ports": ["A1", "A2", "B1", "B2"], "groups": {
        "A2_B2": [{"src": "A2", "dst": "B2"}], "A1_B2": [{"src": "B2", "dst": "A1"}]}}], "switches")");
  CHECK(violated(findings_of(layout_of(own))) == "");
}

TEST_CASE("each mistake in RailJSON is reported at its path and line") {
  const auto errors = [](const std::string& from, const std::string& to) {
    return errors_of(replaced(slip_infra, from, to));
  };
  CHECK(errors("3.4.12", "4.0.0") == "1:13 $.version: this is RailJSON 4.0.0, and only 3.x can be read\n");
  CHECK(errors("\"A2_B2\"", "\"A3\"") ==
        "20:33 $.routes[1].switches_directions.X: `X` has no group `A3`, only A1_B1, A1_B2, A2_B1, A2_B2\n");
  CHECK(errors("500.5", "true") == "3:56 $.track_sections[4].length: expected a number\n");
  CHECK(errors("\"position\": 0", "\"position\": 501") ==
        "12:61 $.buffer_stops[0].position: this is not on `far`, which is 500.5 long\n");
  CHECK(errors("\"far\", \"endpoint\"", "\"w1\", \"endpoint\"") ==
        "9:51 $.switches[1].ports.B: this end of the track is joined to `X` already\n");
  CHECK(errors("\"id\": \"out\", ", "") == "18:3 $.routes[1]: `id` is missing\n");
  CHECK(errors_of(replaced(replaced(slip_infra, "\"track\": \"e1\", \"p", "\"track\": \"east\", \"p"), "[\"de2\"]",
                           "[\"nowhere\"]")) ==
        "11:26 $.detectors[2].track: there is no track section `east`\n"
        "16:78 $.routes[0].release_detectors[0]: there is no detector `nowhere`\n");
  CHECK(errors("[],", "[,],").starts_with("19:75 this is not JSON"));
  CHECK(errors_of("{\"a\":" + std::string(100'000, '[')) == "1:204 JSON may nest at most 200 deep\n");
}

}  // namespace railcheck::station::test
