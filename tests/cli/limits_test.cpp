#include <sys/wait.h>

#include "checker/cli/memory.hpp"
#include "checker/cli/output_file.hpp"
#include "checker/cli/progress_line.hpp"
#include "tests/cli/support.hpp"

using namespace railcheck;
using namespace railcheck::test;

namespace {

// It has no last state and no deadlock, and breaks `sent < 3` after three steps.
const std::string endless_mcrl2 = R"(act send, lose;
proc Radio(sent: Nat, lost: Nat) = send . Radio(sent + 1, lost) + lose . Radio(sent, lost + 1);
init Radio(0, 0);
)";

/// Runs a shell script in the scratch folder, where `$railcheck` is the program. A runaway ends at the CPU cap.
int run_script(const Scratch& scratch, const std::string& script) {
  const std::string file = scratch.write(
      "script.sh", "cd '" + scratch.folder() + "'\nulimit -t 60\nrailcheck='" RAILCHECK_PROGRAM "'\n" + script);
  const int status = std::system(("sh '" + file + "'").c_str());
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

report::Json json_in(const Scratch& scratch, const std::string& name) {
  return Answer{0, scratch.read(name), ""}.json();
}

std::size_t file_count(const Scratch& scratch) {
  return static_cast<std::size_t>(std::distance(std::filesystem::directory_iterator(scratch.folder()), {}));
}

}  // namespace

TEST_CASE("at the state limit, violations are kept and the rest is inconclusive") {
  const Scratch scratch;
  const std::string model = scratch.write("radio.mcrl2", endless_mcrl2);
  const Answer answer = run_json({"check", model, "--max-states", "5000", "--invariant", "sent + lost < 3"});
  CHECK(answer.status == 1);
  CHECK(column(answer.json()["results"], "verdict") == "inconclusive violated");
  CHECK(text_of(answer.json()["stopped"]) == "max-states");
  CHECK(answer.json()["complete"].truth() == false);
  const Answer text = run_cli({"check", model, "--max-states", "5000", "--invariant", "sent + lost >= 0"});
  CHECK(text.status == 3);
  CHECK_CONTAINS(text.out, "Stopped at the state limit");
  CHECK_CONTAINS(text.out, "Every run of up to ");
  CHECK_CONTAINS(text.out, "no end: `Radio.sent`, `Radio.lost` keep growing.");
}

TEST_CASE("at the time limit every report is still written") {
  const Scratch scratch;
  const Answer answer = run_json({"check", scratch.write("radio.mcrl2", endless_mcrl2), "--timeout", "0.05",
                                  "--invariant", "sent + lost >= 0", "--junit", scratch.path("r.xml"), "--sarif",
                                  scratch.path("r.sarif"), "--markdown", scratch.path("r.md")});
  CHECK(answer.status == 3);
  CHECK(text_of(answer.json()["stopped"]) == "timeout");
  CHECK_CONTAINS(scratch.read("r.xml"), "<error type=\"inconclusive\"");
  CHECK_CONTAINS(scratch.read("r.sarif"), "\"executionSuccessful\": false");
  CHECK_CONTAINS(scratch.read("r.md"), "Stopped at the time limit");
  CHECK(run_cli({"check", scratch.write("m.lts", "P = (a -> P).")}).status == 0);
}

TEST_CASE("an exploration that is cut short exports nothing") {
  const Scratch scratch;
  const Answer answer = run_json({"explore", scratch.write("m.lts", "P = Q[0], Q[i:0..9999] = (a -> Q[(i+1)%10000])."),
                                  "--max-states", "100", "--reduce", "strong", "--out", scratch.path("m.aut")});
  CHECK(answer.status == 3);
  CHECK(answer.json()["reduced"].is_null());
  CHECK_FALSE(std::filesystem::exists(scratch.path("m.aut")));
}

TEST_CASE("the memory limit stops a search") {
  const Scratch scratch;
  scratch.write("radio.mcrl2", endless_mcrl2);
  CHECK(run_script(scratch,
                   "$railcheck check radio.mcrl2 --invariant 'sent + lost >= 0' --max-memory 32M --json r.json >out") ==
        3);
  CHECK(text_of(json_in(scratch, "r.json")["stopped"]) == "max-memory");
}

TEST_CASE("SIGINT and SIGTERM end in a report") {
  for (const std::string signal : {"INT", "TERM"}) {
    const Scratch scratch;
    scratch.write("radio.mcrl2", endless_mcrl2);
    // Writing to the pipe waits until the program reads it, and by then it catches signals.
    CHECK(run_script(scratch,
                     "mkfifo pipe\n$railcheck check pipe --invariant 'sent + lost >= 0' --json r.json >out &\n"
                     "cat radio.mcrl2 >pipe\nkill -" +
                         signal + " $!\nwait $!") == 3);
    CHECK(text_of(json_in(scratch, "r.json")["stopped"]) == "interrupt");
    CHECK_CONTAINS(scratch.read("out"), "Interrupted");
  }
}

TEST_CASE("a full disk is an error, and leaves the earlier report whole") {
  const Scratch scratch;
  scratch.write("m.lts", "P = Q[0], Q[i:0..40] = (when (i < 40) a -> Q[i+1]).");
  scratch.write("r.json", "earlier");
  CHECK(run_script(scratch, "ulimit -f 1\n$railcheck check m.lts --json r.json >/dev/null 2>err") == 2);
  CHECK(scratch.read("r.json") == "earlier");
  CHECK_CONTAINS(scratch.read("err"), "`r.json` cannot be written");
  CHECK(file_count(scratch) == 4);
  CHECK(run_script(scratch, "$railcheck check m.lts >/dev/full 2>err") == 2);
  CHECK_CONTAINS(scratch.read("err"), "standard output cannot be written");
}

TEST_CASE("a closed pipe is an error, and the report files are still written") {
  const Scratch scratch;
  scratch.write("m.lts", "P = (a -> P).");
  CHECK(run_script(scratch, "mkfifo pipe\nexec 3<>pipe 4>pipe 3<&-\n$railcheck check m.lts --json r.json >&4 2>err") ==
        2);
  CHECK(column(json_in(scratch, "r.json")["results"], "verdict") == "holds");
}

TEST_CASE("an output is refused before the search if it cannot be written or is an input") {
  const Scratch scratch;
  const std::string model = scratch.write("m.lts", "P = (a -> P).");
  for (const std::string& path : {scratch.path("./m.lts"), scratch.path("none/r.xml"), scratch.folder()}) {
    const Answer answer = run_cli({"check", model, "--junit", path});
    CHECK(answer.status == 2);
    CHECK(answer.out.empty());
  }
  CHECK(run_cli({"check", model, "--junit", scratch.path("r"), "--sarif", scratch.path("r")}).status == 2);
  CHECK(scratch.read("m.lts") == "P = (a -> P).");
}

TEST_CASE("an atomic write keeps links and permissions, and leaves nothing behind when it fails") {
  namespace fs = std::filesystem;
  const Scratch scratch;
  fs::permissions(scratch.write("real", "old"), fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("real", scratch.path("link"));
  const auto fail_halfway = [](std::ostream& out) {
    out << "half" << std::flush;
    throw std::runtime_error("halfway");
  };
  CHECK_THROWS_AS(cli::write_atomically(scratch.path("link"), fail_halfway), std::runtime_error);
  CHECK(scratch.read("real") == "old");
  CHECK(file_count(scratch) == 2);
  cli::write_atomically(scratch.path("link"), [](std::ostream& out) { out << "new"; });
  CHECK(scratch.read("real") == "new");
  CHECK(fs::is_symlink(scratch.path("link")));
  CHECK((fs::status(scratch.path("real")).permissions() == (fs::perms::owner_read | fs::perms::owner_write)));
}

TEST_CASE("available memory is the least that the machine and each control group have left") {
  const Scratch root;
  root.write("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:   8000 kB\n");
  CHECK(cli::available_bytes(root.folder()) == 8000 * 1024);
  root.write("proc/self/cgroup", "0::/ci/job\n");
  root.write("sys/fs/cgroup/ci/job/memory.max", "max\n");
  root.write("sys/fs/cgroup/ci/memory.max", "5000\n");
  root.write("sys/fs/cgroup/ci/memory.current", "3000\n");
  root.write("sys/fs/cgroup/ci/memory.stat", "anon 2000\ninactive_file 700\nactive_file 300\n");
  CHECK(cli::available_bytes(root.folder()) == 3000);
  root.write("proc/self/cgroup", "3:cpu:/\n4:memory:/docker/a\n");
  root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "900\n");
  root.write("sys/fs/cgroup/memory/memory.usage_in_bytes", "100\n");
  CHECK(cli::available_bytes(root.folder()) == 800);
}

TEST_CASE("the progress line waits a moment, fits the terminal and is wiped") {
  std::ostringstream terminal;
  cli::ProgressLine line(terminal, 48);
  line.show({10, 10, 1, 0, 0.01});
  line.wipe();
  CHECK(terminal.str().empty());
  line.show({3'000'000, 0, 17, 64U << 20U, 2});
  line.wipe();
  CHECK(terminal.str() == "\r\x1B[K3,000,000 states, 1,500,000/s, depth 17, 64 MB,\r\x1B[K");
}
