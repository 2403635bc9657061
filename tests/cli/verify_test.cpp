#include "tests/cli/support.hpp"

using namespace railcheck;
using namespace railcheck::test;

namespace {

const std::string signal_fsp = R"(const Fault = 0
const Trains = 1
SIGNAL = (clear -> pass[1..Trains] -> danger -> SIGNAL | when (Fault == 1) pass[1] -> SIGNAL
         | when (Fault == 2) fail -> STOP).
property ORDER = (clear -> pass[1..Trains] -> ORDER).
||LINE = (SIGNAL || ORDER).
progress PASS = {pass[1]}
)";

const std::string project_head = "version = 1\n[[model]]\nname = 'line'\nfile = 'line.lts'\n";

std::string requirement(const std::string& id, const std::string& keys) {
  return "[[model.requirement]]\nid = '" + id + "'\ntext = 'Sentence of " + id + ".'\n" + keys + "\n";
}

std::string variant(const std::string& name, const std::string& keys) {
  return "[[model.variant]]\nname = '" + name + "'\n" + keys + "\n";
}

const std::string usual_requirements = requirement("R1", "check = 'deadlock'") + requirement("R2", "check = 'safety'");

struct LineProject : Scratch {
  explicit LineProject(const std::string& project) {
    write("line.lts", signal_fsp);
    write("railcheck.toml", project);
  }

  Answer verify(std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {"verify", folder()});
    return run_cli(options);
  }

  /// Such as "base: holds holds; faulty: holds violated; ".
  std::string verdicts(std::vector<std::string> options = {}) const {
    options.insert(options.end(), {"--format", "json"});
    std::string all;
    for (const report::Json& run : verify(options).json()["runs"].items()) {
      all += text_of(run["variant"]) + ": " + column(run["results"], "verdict") + "; ";
    }
    return all;
  }
};

}  // namespace

TEST_CASE("init writes a project that passes, and overwrites nothing") {
  for (const std::string language : {"mcrl2", "fsp"}) {
    const Scratch scratch;
    CHECK(run_cli({"init", scratch.path("new"), "--language", language}).status == 0);
    const Answer answer = run_cli({"verify", scratch.path("new")});
    CHECK(answer.status == 0);
    CHECK(answer.err == "");
    CHECK_CONTAINS(answer.out, "no-barrier  holds  caught  holds");
    scratch.write("new/railcheck.toml", "mine");
    CHECK(run_cli({"init", scratch.path("new")}).status == 2);
    CHECK(scratch.read("new/railcheck.toml") == "mine");
  }
}

TEST_CASE("an expected violation passes, and its trace is shown on request") {
  const LineProject project(project_head + usual_requirements +
                            variant("spad", "constants = { Fault = 1 }\nviolates = ['R2']"));
  CHECK(project.verdicts() == "base: holds holds; spad: holds violated; ");
  CHECK(project.verify().status == 0);
  CHECK_CONTAINS(project.verify().out, "4 as expected");
  CHECK_LACKS(project.verify().out, "Trace of");
  CHECK_CONTAINS(project.verify({"--traces"}).out, "line/spad: R2 is violated, as expected");
}

TEST_CASE("an unexpected violation fails with its trace, and so does a seeded fault that is missed") {
  const LineProject project(project_head + usual_requirements +
                            variant("stuck", "constants = { Fault = 2 }\nviolates = ['R2']"));
  const Answer answer = project.verify();
  CHECK(answer.status == 1);
  CHECK_CONTAINS(answer.out, "VIOLATED  MISSED");
  CHECK_CONTAINS(answer.out, "line/stuck: R1 is violated");
  CHECK_CONTAINS(answer.out, "1  fail");
  CHECK_CONTAINS(answer.out, "R2 holds, but is expected to be violated here");
}

TEST_CASE("a vacuous pass fails unless it is allowed there with a reason") {
  const std::string formula = "formula = '[true* . fail] <true> true'\n";
  const std::string other = variant("other", "constants = { Trains = 2 }");
  CHECK(LineProject(project_head + requirement("R", formula)).verify().status == 1);
  CHECK(
      LineProject(project_head + requirement("R", formula + "allow_vacuous = 'none fails'") + other).verify().status ==
      0);
  const LineProject partly(project_head + requirement("R", formula + "allow_vacuous = { base = 'none fails' }") +
                           other);
  CHECK(partly.verify().status == 1);
  CHECK(partly.verify({"--variant", "base"}).status == 0);
}

TEST_CASE("a sweep checks each combination, and variants inherit constants") {
  const LineProject project(project_head + "constants = { Fault = 2 }\n" + requirement("R1", "check = 'deadlock'") +
                            variant("a", "sweep = { Fault = [0, 2], Trains = { from = 1, to = 2 } }") +
                            variant("b", "constants = { Trains = 2 }") + variant("c", "target = 'ORDER'"));
  CHECK(project.verdicts() ==
        "base: violated; a[Fault=0,Trains=1]: holds; a[Fault=0,Trains=2]: holds; a[Fault=2,Trains=1]: violated; "
        "a[Fault=2,Trains=2]: violated; b: violated; c: holds; ");
  CHECK(project.verdicts({"--variant", "a[Fault=0,*"}) == "a[Fault=0,Trains=1]: holds; a[Fault=0,Trains=2]: holds; ");
}

TEST_CASE("filters, only, skip and variants select what is checked") {
  const LineProject project(project_head + usual_requirements +
                            requirement("R3", "check = 'progress:PASS'\nvariants = ['base', 'b']") +
                            variant("a", "skip = ['R1']") + variant("b", "only = ['R3']"));
  CHECK(project.verdicts() == "base: holds holds holds; a: holds; b: holds; ");
  CHECK(project.verdicts({"--model", "li*", "--requirement", "R2"}) == "base: holds; a: holds; ");
  const Answer answer = project.verify({"--model", "lime"});
  CHECK(answer.status == 2);
  CHECK_CONTAINS(answer.err, "did you mean `line`?");
}

TEST_CASE("included files have their own folders, and count once") {
  const LineProject project("version = 1\ninclude = ['gare é', 'gare é\\railcheck.toml']\n");
  project.write("gare é/railcheck.toml",
                "\xEF\xBB\xBFversion = 1\r\ninclude = ['..']\r\n[[model]]\r\nname = “m”\r\n"
                "file = '../line.lts'\r\n" +
                    requirement("R", "check = 'deadlock'") + requirement("F", "formula_file = 'never.mcf'"));
  project.write("gare é/never.mcf", "[true* . clear . clear] false");
  CHECK(project.verdicts() == "base: holds holds; ");
}

TEST_CASE("each invariant requirement gets its own verdict") {
  const LineProject project("version = 1\n[[model]]\nname = 'm'\nfile = 'm.mcrl2'\n" +
                            requirement("A", "invariant = 'n < 3'") + requirement("B", "invariant = \"n < 2\"") +
                            requirement("C", "invariant_file = 'good.inv'") +
                            requirement("D", "invariant_file = 'bad.inv'"));
  project.write("m.mcrl2", "act a; proc P(n: Nat) = a . P((n + 1) mod 3); init P(0);");
  project.write("good.inv", "version 1;\ninvariant small: n < 5;");
  project.write("bad.inv", "version 1;\ninvariant fine: n < 5;\ninvariant tiny: n < 1;");
  CHECK(project.verdicts() == "base: holds violated holds violated; ");
  CHECK_CONTAINS(project.verify().out, "invariant tiny is violated");
}

TEST_CASE("a summand is called dead only if no variant uses it") {
  const LineProject project("version = 1\n[[model]]\nname = 'm'\nfile = 'm.mcrl2'\n" +
                            requirement("R", "check = 'deadlock'") + variant("large", "constants = { N = 3 }"));
  project.write("m.mcrl2",
                "map N: Pos; eqn N = 2; act a, rare, never;\n"
                "proc P(n: Nat) = a . P((n + 1) mod N) + (n == 2) -> rare . P(n) + (n == 7) -> never . P(n);\n"
                "init P(0);");
  CHECK_CONTAINS(project.verify().err, "`never` never happens");
  CHECK_LACKS(project.verify().err, "`rare`");
  CHECK_CONTAINS(project.verify({"--variant", "base"}).err, "`rare`");
}

TEST_CASE("stations are entries too") {
  const Answer answer = run_json({"verify", "models/stations", "--model", "passing-*", "--variant", "base", "--variant",
                                  "wrong-platform", "--requirement", "no-collision"});
  CHECK(answer.status == 0);
  const auto runs = answer.json()["runs"].items();
  REQUIRE(runs.size() == 2);
  CHECK(column(runs[0]["results"], "verdict") == "holds");
  CHECK(column(runs[1]["results"], "verdict") == "violated");
}

TEST_CASE("scenarios must, or must not, be possible") {
  const LineProject project(project_head + requirement("S1", "scenario = ['clear', 'pass.1', 'danger']") +
                            requirement("S2", "scenario = ['clear', 'clear']") +
                            requirement("S3", "scenario_file = 'spad.txt'\npossible = false") +
                            variant("spad", "constants = { Fault = 1 }"));
  project.write("spad.txt", "pass.1\n");
  CHECK(project.verdicts() == "base: holds violated holds; spad: holds violated violated; ");
}

TEST_CASE("a forbidden scenario with a misspelt action is no pass") {
  const LineProject project(project_head + requirement("S", "scenario = ['claer']\npossible = false"));
  CHECK(project.verify().status == 1);
  CHECK_CONTAINS(project.verify().out, "VACUOUS");
}

TEST_CASE("a variant can be required to refine or equal another") {
  const LineProject project(project_head + "target = 'SIGNAL'\n" +
                            requirement("REF", "refines = 'spec'\nhide = ['danger']\nmap = { 'pass.1' = 'go' }") +
                            requirement("EQ", "equals = 'line'") + variant("same", "constants = { Fault = 3 }") +
                            variant("spad", "constants = { Fault = 1 }") +
                            "[[model]]\nname = 'spec'\nfile = 'spec.mcrl2'\n");
  project.write("spec.mcrl2", "act clear, go, wait; proc P = clear . go . P + wait . P; init P;");
  CHECK(project.verdicts() == "base: holds; same: holds holds; spad: violated violated; ");
}

TEST_CASE("a limit on one variant leaves the others their turn") {
  const LineProject project(project_head + requirement("R1", "check = 'deadlock'") +
                            variant("big", "file = 'big.lts'\nmax_states = 10") + variant("last", ""));
  project.write("big.lts", "P = Q[0], Q[i:0..9999] = (a -> Q[(i+1)%10000]).");
  CHECK(project.verdicts() == "base: holds; big: inconclusive; last: holds; ");
  CHECK(project.verify().status == 3);
}

TEST_CASE("a broken variant is an error, and the others are still checked") {
  const LineProject project(project_head + requirement("R1", "check = 'deadlock'") +
                            variant("gone", "file = 'gone.lts'") + variant("last", ""));
  CHECK(project.verdicts() == "base: holds; gone: inconclusive; last: holds; ");
  CHECK(project.verify().status == 2);
  CHECK_CONTAINS(project.verify().err, "railcheck.toml:11:8: error: ");
}

TEST_CASE("each mistake in a project file gets its line") {
  struct Mistake {
    std::string project;
    std::string place;
    std::string message;
  };
  const std::string valid = project_head + requirement("R1", "check = 'deadlock'");
  const std::vector<Mistake> mistakes{
      {"[[model]]", "1:1", "starts with `version = 1`"},
      {"version = 2", "1:11", "version 1 only"},
      {"version = 1", "1:1", "no [[model]]"},
      {"version = 1\nx = = 1", "2:5", ""},
      {"version = 1\ninclude = ['none.toml']", "2:12", "does not exist"},
      {"version = 1\n[model]\nname = 'a'", "2:2", "double brackets"},
      {project_head, "3:8", "no requirement is checked"},
      {project_head + "targte = 'P'", "5:1", "did you mean `target`?"},
      {project_head + "target = 3", "5:10", "takes a string"},
      {project_head + "constants = { N = 1.5 }", "5:19", "a constant is"},
      {project_head + "sweep = { N = { from = 0, to = 2000000000 } }", "5:15", "limit of 10000 variants"},
      {project_head + "sweep = { N = [] }", "5:15", "needs values"},
      {project_head + requirement("R1", ""), "6:6", "needs one of"},
      {project_head + requirement("R1", "check = 'safety:ODRER'"), "8:9", "did you mean `ORDER`?"},
      {project_head + requirement("R1", "check = 'assert'"), "8:9", "no assert property"},
      {project_head + requirement("R1", "formula = '''\n[true*]\n  <clear> Z'''"), "10:11", "Z"},
      {project_head + requirement("R1", "formula = \"\\u0020\\n Z\""), "9:2", "Z"},
      {project_head + requirement("R1", "refines = 'lime'"), "8:11", "did you mean `line`?"},
      {project_head + requirement("R1", "equals = 'line'"), "6:6", "checked on no variant"},
      {valid + "formula = 'true'", "9:1", "not both"},
      {valid + "allow_vacuous = true", "9:17", "takes the reason"},
      {valid + "variants = ['bsae']", "9:13", "did you mean `base`?"},
      {valid + requirement("R1", "check = 'safety'"), "10:6", "already a requirement"},
      {valid + variant("base", ""), "10:8", "already a variant"},
      {valid + variant("é", "violates = ['é', 'R2']"), "11:18", "no requirement `R2`"},
      {valid + variant("v", "violates = ['R1']\nskip = ['R1']"), "11:13", "not checked on this variant"}};
  for (const Mistake& mistake : mistakes) {
    const Answer answer = LineProject(mistake.project).verify();
    CHECK(answer.status == 2);
    CHECK_CONTAINS(answer.err, "railcheck.toml:" + mistake.place + ": error: ");
    CHECK_CONTAINS(answer.err, mistake.message);
  }
}

TEST_CASE("one run reports several mistakes") {
  const LineProject project(project_head + "taget = 'P'\n" + requirement("R1", "check = 'deadlok'") +
                            variant("v", "violates = ['R9']"));
  CHECK(column(project.verify({"--format", "json"}).json()["diagnostics"], "line") == "9 5 12");
}

TEST_CASE("a report never overwrites a file of the project") {
  const LineProject project(project_head + usual_requirements);
  CHECK(project.verify({"--junit", project.path("line.lts")}).status == 2);
  CHECK(project.verify({"--json", project.path("railcheck.toml")}).status == 2);
  CHECK(project.verify().status == 0);
}

TEST_CASE("a baseline tells which verdicts and sizes changed") {
  const LineProject project(project_head + usual_requirements + variant("old", ""));
  const std::string report = project.path("report.json");
  CHECK(project.verify({"--json", report}).status == 0);
  CHECK_CONTAINS(project.verify({"--baseline", report}).out, "No change since the baseline.");
  project.write("railcheck.toml",
                project_head + "constants = { Fault = 2 }\n" + usual_requirements + variant("new", ""));
  const Answer answer = project.verify({"--baseline", report, "--json", report});
  CHECK_CONTAINS(answer.out, "line/base: R1: holds -> violated");
  CHECK_CONTAINS(answer.out, "line/base: states: 3 -> 4");
  CHECK_CONTAINS(answer.out, "line/new: R2 is new: holds");
  CHECK_CONTAINS(answer.out, "line/old: R1 is gone");
  CHECK_LACKS(answer.out, "line/base: R2:");
  CHECK(project.verify({"--baseline", project.path("line.lts")}).status == 2);
  CHECK(project.verify({"--baseline", project.write("deep.json", std::string(100'000, '['))}).status == 2);
}
