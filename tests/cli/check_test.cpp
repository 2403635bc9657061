#include "checker/cli/command.hpp"
#include "checker/cli/help.hpp"
#include "checker/cli/language.hpp"
#include "frontend/source/diagnostics.hpp"
#include "tests/cli/support.hpp"

using namespace railcheck;
using namespace railcheck::test;

namespace {

// Two trains that each take one of two blocks, and then need the other.
const std::string blocks_fsp = R"(const Second = 2
BLOCK(N=1) = (take[N] -> free[N] -> BLOCK).
EAST = (east.take[1] -> east.take[2] -> east.free[1] -> east.free[2] -> EAST).
WEST = (west.take[Second] ->
        west.take[3-Second] -> west.free[1] -> west.free[2] -> WEST).
||LINE = (EAST || WEST || {east, west}::BLOCK(1) || {east, west}::BLOCK(2)).
)";

const std::string counter_mcrl2 = R"(sort Block = struct north | south;
act step, tick, never; enter: Block;
proc Counter(n: Nat, busy: Block -> Bool) =
  (n < 2 && !busy(north)) -> enter(south) . Counter(n + 1, busy[south -> true]);
init Counter(0, lambda b: Block . false);
)";

}  // namespace

TEST_CASE("check shows a deadlock with its steps, components and what they wait for") {
  const Scratch scratch;
  const Answer answer = run_cli({"check", scratch.write("line.lts", blocks_fsp)});
  CHECK(answer.status == 1);
  CHECK_CONTAINS(answer.out, "line.lts, target LINE");
  CHECK_CONTAINS(answer.out, "violated  deadlock freedom");
  CHECK_CONTAINS(answer.out, "Trace of 2 steps:");
  CHECK_CONTAINS(answer.out, "  east.take.1  EAST      now after east.take.1\n                    BLOCK(1)  ");
  CHECK_CONTAINS(answer.out, "line.lts:5\n      waits for west.take.1");
  CHECK_LACKS(answer.out, "\x1B[");
}

TEST_CASE("check in JSON has the keys that scripts rely on") {
  const Scratch scratch;
  const std::string model = scratch.write("line.lts", blocks_fsp);
  const report::Json json = run_json({"check", model}).json();
  CHECK(json["schema"].count() == 1);
  CHECK(text_of(json["model"]) == model);
  CHECK(text_of(json["target"]) == "LINE");
  const report::Json result = json["results"].items().at(0);
  CHECK(text_of(result["kind"]) == "deadlock");
  CHECK(text_of(result["verdict"]) == "violated");
  CHECK(result["vacuous"].truth() == false);
  const std::string actions = column(result["trace"], "action");
  CHECK((actions == "east.take.1 west.take.2" || actions == "west.take.2 east.take.1"));
  CHECK(result["loop"].dump() == "[]");
  CHECK(result["trace"].items().at(0)["components"].items().size() == 2);
  CHECK(result["stuck"].items().size() == 4);
}

TEST_CASE("-D and --target change what is checked") {
  const Scratch scratch;
  const std::string model = scratch.write("line.lts", blocks_fsp);
  CHECK(run_cli({"check", model, "-D", "Second=1"}).status == 0);
  CHECK(run_cli({"check", "-DSecond=1", model}).status == 0);
  CHECK(run_json({"explore", model, "--target=EAST"}).json()["states"].count() == 4);
}

TEST_CASE("an mCRL2 trace shows what changed, and the condition that has no else") {
  const Scratch scratch;
  const std::string model = scratch.write("counter.mcrl2", counter_mcrl2);
  const Answer answer = run_cli({"check", model});
  CHECK_CONTAINS(answer.out, "n = 1, busy(south) = true");
  CHECK_CONTAINS(answer.out, "is false, and there is no else");
  CHECK_CONTAINS(answer.out, "counter.mcrl2:4");
  const auto steps = run_json({"check", model}).json()["results"].items().at(0)["trace"].items();
  REQUIRE(steps.size() == 2);
  CHECK(column(steps[1]["changes"], "name") == "n");
  CHECK(column(steps[1]["changes"], "before") == "1");
  CHECK(column(steps[1]["changes"], "after") == "2");
}

TEST_CASE("hidden actions and loops are shown") {
  const Scratch scratch;
  const std::string model =
      scratch.write("m.lts", "P = (fail -> Q | go -> P), Q = (idle -> Q)\\{fail}.\nprogress GO = {go}");
  const Answer answer = run_cli({"check", model});
  CHECK_CONTAINS(answer.out, "tau [fail]");
  CHECK_CONTAINS(answer.out, "Trace of 1 step and a loop of 1 step:");
  const report::Json result = run_json({"check", model, "--only", "progress:GO"}).json()["results"].items().at(0);
  CHECK(column(result["trace"], "hidden") == "fail");
  CHECK(column(result["loop"], "action") == "idle");
}

TEST_CASE("formulas and invariants are named as given, and --strict fails a vacuous pass") {
  const Scratch scratch;
  const std::string model = scratch.write("counter.mcrl2", counter_mcrl2);
  const std::string formula = scratch.write("f.mcf", "[true* . never] <tick> true");
  const Answer answer = run_json({"check", model, "--only", "formula", "--formula", formula});
  CHECK(answer.status == 0);
  CHECK(column(answer.json()["results"], "name") == formula);
  CHECK(column(answer.json()["results"], "vacuous") == "true");
  CHECK(run_cli({"check", model, "--only", "formula", "--formula", formula, "--strict"}).status == 1);
  const Answer invariants =
      run_json({"check", model, "--only", "invariant", "--invariant", "n < 2", "--invariant", "n ≤ 2"});
  CHECK(column(invariants.json()["results"], "verdict") == "violated holds");
  CHECK(run_cli({"check", scratch.write("line.lts", blocks_fsp), "--invariant", "true"}).status == 2);
}

TEST_CASE("checking nothing is pointed out, and fails with --strict") {
  const Scratch scratch;
  const std::string model = scratch.write("line.lts", blocks_fsp);
  CHECK_CONTAINS(run_cli({"check", model, "--only", "assert"}).err, "nothing was checked");
  CHECK(run_cli({"check", model, "--only", "assert", "--strict"}).status == 2);
}

TEST_CASE("coverage lists what never fires") {
  const Scratch scratch;
  const std::string model =
      scratch.write("m.lts", "P = (go -> P\n | stop -> P).\nQ = (go -> Q)+{stop}.\n||S = (P || Q).");
  CHECK_CONTAINS(run_cli({"check", model, "--coverage"}).out, "1 of 2 actions fired. These never do:\n    stop");
  CHECK(run_json({"check", model}).json()["coverage"].is_null());
  const std::string talk = scratch.write(
      "m.mcrl2", "act s, r, c, idle; proc P = s . P; Q = r . Q; init allow({c}, comm({s | r -> c}, P || Q));");
  CHECK_CONTAINS(run_cli({"check", talk, "--coverage"}).out, "3 of 4 actions fired. These never do:\n    idle");
}

TEST_CASE("explore counts, minimises and exports") {
  const Scratch scratch;
  const std::string model = scratch.write("m.lts", "P = (a -> b -> a -> b -> P)\\{b}.");
  const report::Json json = run_json({"explore", model, "--reduce", "strong", "--out", scratch.path("m.aut")}).json();
  CHECK(json["complete"].truth() == true);
  CHECK(json["states"].count() == 4);
  CHECK(json["reduced"]["states"].count() == 2);
  CHECK(run_json({"explore", scratch.path("m.aut")}).json()["transitions"].count() == 2);
  CHECK(run_json({"explore", model, "--reduce", "weak"}).json()["reduced"]["states"].count() == 1);
  CHECK(run_cli({"explore", model, "--out", scratch.path("m.dot")}).status == 0);
  CHECK(scratch.read("m.dot").starts_with("digraph"));
  CHECK(run_cli({"explore", model, "--out", scratch.path("m.png")}).status == 2);
}

TEST_CASE("an error has its place, the source line and a caret, in JSON too") {
  const Scratch scratch;
  const std::string model = scratch.write("m.lts", "/* é */ TRAIN = (go → TRIAN; END).\n");
  const Answer answer = run_cli({"check", model});
  CHECK(answer.status == 2);
  CHECK(answer.out.empty());
  CHECK_CONTAINS(answer.err, "m.lts:1:23: error: ");
  CHECK_CONTAINS(answer.err, "    1 | /* é */ TRAIN = (go → TRIAN; END).\n      |                       ^~~~~\n");
  const Answer json = run_json({"check", model});
  CHECK(json.err.empty());
  CHECK(column(json.json()["diagnostics"], "severity") == "warning error");
  CHECK(column(json.json()["diagnostics"], "column") == "21 23");
}

TEST_CASE("one run reports the errors of the model and of each formula file") {
  const Scratch scratch;
  const Answer answer = run_json(
      {"check", scratch.write("m.lts", ""), "--formula", scratch.path("none.mcf"), "--formula", scratch.folder()});
  CHECK(answer.status == 2);
  CHECK(column(answer.json()["diagnostics"], "code") == "missing-file directory empty-file");
}

TEST_CASE("the language comes from the option, then the extension, then the text") {
  const Scratch scratch;
  CHECK(run_cli({"explore", scratch.write("a.txt", counter_mcrl2)}).status == 0);
  CHECK(run_cli({"explore", scratch.write("b.txt", blocks_fsp)}).status == 0);
  CHECK(run_cli({"explore", scratch.write("c.MCRL2", blocks_fsp)}).status == 2);
  CHECK(run_cli({"explore", scratch.path("c.MCRL2"), "--language", "fsp"}).status == 0);
  CHECK(cli::language_of_text("\n des (0,0,1)") == cli::Language::aut);
  CHECK(cli::language_of_text("% P = STOP.") == cli::Language::mcrl2);
  CHECK(cli::language_of_text("srot A;\ninit a;") == cli::Language::mcrl2);
  CHECK(cli::language_of_text("P = (\ninit -> P).") == cli::Language::fsp);
}

TEST_CASE("bad usage exits with 2 and says what was meant") {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"chekc", "m"}, "did you mean `check`?"},
      {{"check"}, "MODEL is missing"},
      {{"check", "m", "n"}, "`n` is one argument too many"},
      {{"check", "m", "--formula", "a", "b"}, "`b` is one argument too many"},
      {{"check", "m", "--treads", "2"}, "did you mean `--threads`?"},
      {{"check", "m", "--threads", "-1"}, "--threads"},
      {{"check", "m", "--max-states", "1,5"}, "--max-states takes a whole number"},
      {{"check", "m", "--max-memory", "512"}, "such as 512M"},
      {{"check", "m", "--timeout", "nan"}, "--timeout takes a time"},
      {{"check", "m", "--only", "deadlok"}, "did you mean `deadlock`?"},
      {{"check", "m", "-D", "N"}, "NAME=VALUE"},
      {{"check", "m", "--target", "--strict"}, "--target needs a value"},
      {{"explore", "m", "--reduce", "strng"}, "did you mean `strong`?"}};
  for (const auto& [arguments, message] : cases) {
    const Answer answer = run_cli(arguments);
    CHECK(answer.status == 2);
    CHECK_CONTAINS(answer.err, message);
    CHECK_CONTAINS(column(run_json(arguments).json()["diagnostics"], "message"), message);
  }
}

TEST_CASE("numbers, sizes and times are read as people write them") {
  const auto given = [](const std::string& text) {
    cli::Arguments arguments;
    arguments.add("-x", text);
    return arguments;
  };
  for (const char* text : {"1500000", "1_500_000", "1,500,000", "1.5e6"}) CHECK(given(text).count("-x") == 1'500'000);
  for (const char* text : {"1536M", "1.5G", "1.5 GiB", "1.5gb"}) CHECK(given(text).bytes("-x") == 1536U << 20U);
  for (const char* text : {"90", "90s", "1.5m"}) CHECK(given(text).seconds("-x") == 90.0);
  for (const char* text : {"", "1.000", "99999999999999999999", "3x"}) {
    CHECK_THROWS_AS(given(text).count("-x"), source::InputError);
  }
}

TEST_CASE("every command has help with examples, and the manual has every option") {
  std::ostringstream manual;
  for (const auto& page : std::filesystem::directory_iterator("docs")) {
    if (page.path().extension() == ".md") manual << std::ifstream(page.path()).rdbuf();
  }
  for (const cli::Command& command : cli::all_commands()) {
    CHECK_CONTAINS(run_cli({"--help"}).out, command.summary);
    const Answer help = run_cli({command.name, "--help"});
    CHECK(help.status == 0);
    CHECK_CONTAINS(help.out, "Examples:\n  railcheck " + command.name);
    for (const cli::OptionGroup& group : cli::all_groups(command)) {
      for (const cli::Option& option : group.options) {
        CHECK_CONTAINS(help.out, option.name);
        const bool documented = cli::is_positional(option) || manual.str().find(option.name) != std::string::npos;
        CHECK_MESSAGE(documented, "no page under docs/ has ", option.name);
      }
    }
  }
  CHECK(run_cli({"--version"}).out.starts_with("railcheck "));
  CHECK(run_cli({}).status == 2);
}

TEST_CASE("colour can be forced") {
  const Scratch scratch;
  CHECK_CONTAINS(run_cli({"check", scratch.write("m.lts", blocks_fsp), "--color", "always"}).out, "\x1B[1;31mviolated");
}
