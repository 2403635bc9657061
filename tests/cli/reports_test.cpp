#include <algorithm>
#include <pugixml.hpp>

#include "frontend/source/unicode.hpp"
#include "tests/cli/support.hpp"

using namespace railcheck;
using namespace railcheck::test;

namespace {

const std::string hostile_id = "R<1>&\"]]>";
const std::string hostile_sentence = "<script>x</script> | [link](u) {0} ``` *é*";
const std::string hostile_action = "</failure><b>&amp; ```";

/// One requirement is violated after two steps and one holds. Each name tries to break out of some format.
struct HostileProject : Scratch {
  HostileProject() {
    write("a b&é#.aut", "des (0,2,3)\n(0,\"go\",1)\n(1,\"" + hostile_action + "\",2)\n");
    write("railcheck.toml",
          "version = 1\n[[model]]\nname = \"m<\\u001B[31m\\uFFFF\\n>\"\nfile = 'a b&é#.aut'\n"
          "[[model.requirement]]\nid = '" +
              hostile_id + "'\ntext = '" + hostile_sentence +
              "'\ncheck = 'deadlock'\n[[model.requirement]]\nid = 'R2'\ntext = 'Fine.'\nformula = '<go>true'\n");
    answer = run_cli({"verify", folder(), "--junit", path("r.xml"), "--sarif", path("r.sarif"), "--markdown",
                      path("r.md"), "--json", path("r.json")});
    REQUIRE_MESSAGE(answer.status == 1, answer.err);
  }

  report::Json json(const std::string& name) const { return Answer{0, read(name), ""}.json(); }

  Answer answer;
};

bool has_control_characters(const std::string& text) {
  const auto is_control = [](char byte) { return static_cast<unsigned char>(byte) < ' ' && byte != '\n'; };
  return std::any_of(text.begin(), text.end(), is_control) || text.find("\uFFFF") != std::string::npos;
}

std::string type_of(const report::Json& json) {
  if (json.text()) return "string";
  if (json.truth()) return "boolean";
  if (json.count()) return "integer";
  const char first = json.dump().front();
  return first == '{' ? "object" : first == '[' ? "array" : first == 'n' ? "null" : "number";
}

/// The part of JSON Schema that ours uses. It is stricter in one way: every key must be described.
class SchemaCheck {
 public:
  SchemaCheck() {
    std::ostringstream text;
    text << std::ifstream("docs/report.schema.json").rdbuf();
    root_ = Answer{0, text.str(), ""}.json();
  }

  /// The paths at which `value` does not fit.
  std::string faults(const report::Json& value) const { return faults(value, root_, ""); }

 private:
  std::vector<report::Json> with_references(const report::Json& schema) const {
    std::vector<report::Json> all{schema};
    while (const auto reference = all.back()["$ref"].text()) {
      all.push_back(root_["$defs"][reference->substr(reference->rfind('/') + 1)]);
    }
    return all;
  }

  static bool fits(const report::Json& value, const report::Json& schema) {
    std::string type = schema["type"].text().value_or(type_of(value));
    if (const auto either = schema["type"].items(); !either.empty()) type = text_of(either.at(value.is_null() ? 1 : 0));
    const auto choices = schema["enum"].items();
    const auto required = schema["required"].items();
    const auto is_value = [&](const report::Json& choice) { return choice.dump() == value.dump(); };
    const auto is_absent = [&](const report::Json& key) { return value[text_of(key)].is_null(); };
    return !schema.is_null() && (type == type_of(value) || (type == "number" && type_of(value) == "integer")) &&
           (choices.empty() || std::any_of(choices.begin(), choices.end(), is_value)) &&
           std::none_of(required.begin(), required.end(), is_absent);
  }

  std::string faults(const report::Json& value, const report::Json& schema, const std::string& path) const {
    const std::vector<report::Json> schemas = with_references(schema);
    for (const report::Json& one : schemas) {
      if (!fits(value, one)) return path + " ";
    }
    std::string found;
    for (const report::Json& item : value.items()) found += faults(item, schemas.back()["items"], path + "[]");
    for (const std::string& key : value.keys()) {
      report::Json member = schemas.back()["additionalProperties"];
      for (const report::Json& one : schemas) {
        if (member.is_null()) member = one["properties"][key];
      }
      found += faults(value[key], member, path + "." + key);
    }
    return found;
  }

  report::Json root_;
};

}  // namespace

TEST_CASE("JUnit parses, counts, and keeps hostile names as text") {
  const HostileProject project;
  pugi::xml_document document;
  REQUIRE(document.load_file(project.path("r.xml").c_str()));
  CHECK_FALSE(has_control_characters(project.read("r.xml")));
  CHECK_LACKS(project.read("r.xml"), "&#");
  const pugi::xml_node root = document.child("testsuites");
  CHECK(root.attribute("tests").as_int() == 2);
  CHECK(root.attribute("failures").as_int() == 1);
  CHECK(root.attribute("errors").as_int() == 0);
  const pugi::xml_node test = root.child("testsuite").child("testcase");
  CHECK(test.attribute("name").value() == hostile_id + ": " + hostile_sentence);
  CHECK(test.attribute("line").as_int() == 6);
  CHECK_CONTAINS(test.child_value("failure"), hostile_action);
  CHECK(document.select_nodes("//script | //b").empty());
}

TEST_CASE("SARIF points at the requirement, and has the trace as a code flow") {
  const HostileProject project;
  const report::Json log = project.json("r.sarif");
  CHECK(text_of(log["version"]) == "2.1.0");
  const report::Json run = log["runs"].items().at(0);
  REQUIRE(run["results"].items().size() == 1);
  const report::Json result = run["results"].items().at(0);
  CHECK(text_of(result["level"]) == "error");
  CHECK(text_of(run["tool"]["driver"]["rules"].items().at(*result["ruleIndex"].count())["id"]) ==
        text_of(result["ruleId"]));
  CHECK_CONTAINS(text_of(result["message"]["text"]), "<script>x</script> | \\[link\\](u) {{0}}");
  const report::Json place = result["locations"].items().at(0)["physicalLocation"];
  CHECK(text_of(place["artifactLocation"]["uri"]).ends_with("/railcheck.toml"));
  CHECK(place["region"]["startLine"].count() == 6);
  const auto flow = result["codeFlows"].items().at(0)["threadFlows"].items().at(0)["locations"].items();
  REQUIRE(flow.size() == 2);
  CHECK(text_of(flow[1]["location"]["message"]["text"]).starts_with(hostile_action));
  CHECK(
      text_of(flow[1]["location"]["physicalLocation"]["artifactLocation"]["uri"]).ends_with("/a%20b%26%C3%A9%23.aut"));
}

TEST_CASE("Markdown and terminals get no markup from a name") {
  const HostileProject project;
  const std::string markdown = project.read("r.md");
  CHECK_CONTAINS(markdown,
                 "&lt;script&gt;x&lt;/script&gt; \\| \\[link\\](u) {0} \\`\\`\\` \\*é\\* | ❌ **VIOLATED** |");
  const std::size_t fence = markdown.find("\n````text\n");
  REQUIRE(fence != std::string::npos);
  CHECK(markdown.find('<') > fence);
  CHECK(markdown.rfind('<') < markdown.find("\n````\n"));
  CHECK_FALSE(has_control_characters(markdown));
  CHECK_FALSE(has_control_characters(project.answer.out));
}

TEST_CASE("JSON keeps names exactly") {
  const report::Json run = HostileProject().json("r.json")["runs"].items().at(0);
  CHECK(text_of(run["name"]) == "m<\x1B[31m\uFFFF\n>");
  CHECK(text_of(run["results"].items().at(0)["text"]) == hostile_sentence);
  CHECK(column(run["results"].items().at(0)["trace"], "action") == "go " + hostile_action);
}

TEST_CASE("bad input still gives every report, even under a path that is not UTF-8") {
  const Scratch scratch;
  const Answer answer = run_json({"check", scratch.write("\xFF.lts", "P = (a -> ."), "--junit", scratch.path("r.xml"),
                                  "--sarif", scratch.path("r.sarif")});
  CHECK(answer.status == 2);
  CHECK(column(answer.json()["diagnostics"], "line") == "1");
  CHECK(source::is_utf8(scratch.read("r.xml")));
  pugi::xml_document document;
  REQUIRE(document.load_file(scratch.path("r.xml").c_str()));
  CHECK(document.child("testsuites").attribute("errors").as_int() == 1);
  CHECK(column(Answer{0, scratch.read("r.sarif"), ""}.json()["runs"].items().at(0)["results"], "level") == "error");
}

TEST_CASE("the published schema describes every key of every report") {
  const SchemaCheck schema;
  const HostileProject project;
  const std::string fsp = project.write(
      "m.lts", "P = (a -> Q | b -> ERROR | c -> STOP), Q = (d -> Q), R = STOP \\{a}.\nprogress B = {b}\n");
  const std::string mcrl2 =
      project.write("m.mcrl2", "act a: Nat; proc P(n: Nat) = (n < 900) -> a(n) . P(n + 1); init P(0);");
  const std::string undefined =
      project.write("u.mcrl2", "act a; proc P(l: List(Bool)) = head(l) -> a . P(tail(l)); init P([true]);");
  const std::string early = project.write("early.lts", "P = (a -> b -> STOP | a -> c -> STOP).");
  const std::string late = project.write("late.lts", "P = (a -> (b -> STOP | c -> STOP)).");
  run_cli({"init", project.path("new")});
  const std::vector<std::vector<std::string>> commands{
      {"verify", project.path("new"), "--baseline", project.path("r.json")},
      {"check", fsp, "--coverage"},
      {"check", mcrl2},
      {"check", mcrl2, "--max-states", "200"},
      {"check", undefined},
      {"check", project.path("none")},
      {"explore", fsp, "--reduce", "weak"},
      {"compare", fsp, mcrl2},
      {"compare", fsp, fsp},
      {"compare", early, late, "--relation", "strong"},
      {"compare", early, late, "--relation", "stable-failures"},
      {"replay", early, project.write("blocked.trace", "a\nd\n")},
      {"simulate", early, "--random", "5"},
      {"station", "models/stations/passing-wrong-point.csv"},
      {"station", "models/stations/passing-wrong-point.csv", "--emit", "mcrl2"},
      {"station", "models/stations/passing-wrong-point.csv", "--emit", "mcrl2", "--out", project.path("s.mcrl2")},
      {"init", project.path("other")}};
  for (const auto& command : commands) {
    const Answer answer = run_json(command);
    CHECK(schema.faults(answer.json()) == "");
    if (command[0] != "check") CHECK_MESSAGE(answer.status < 2, answer.out);
  }
  report::Json wrong = run_json({"explore", fsp}).json();
  CHECK(schema.faults(wrong.set("states", "many").set("novel", 1)) == ".states .novel ");
}
