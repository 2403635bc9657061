#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <ostream>

#include "checker/cli/commands.hpp"
#include "checker/cli/output_file.hpp"
#include "checker/cli/project/project.hpp"
#include "checker/cli/session.hpp"

namespace railcheck::cli {
namespace {

constexpr std::string_view starter_mcrl2 =
    R"(% A level crossing. The controller lowers the barrier before it lets a train in.

% The variants in railcheck.toml override this constant.
map SkipBarrier: Bool;
eqn SkipBarrier = false;

act announce, detect, approach;
    permit, proceed, enter;
    clear, notice, leave;
    lower, raise;

proc Train = announce . proceed . clear . Train;

proc Controller = detect . (SkipBarrier -> permit <> lower . permit) . notice . raise . Controller;

init allow({approach, enter, leave, lower, raise},
       comm({announce | detect -> approach, permit | proceed -> enter, clear | notice -> leave},
         Train || Controller));
)";

constexpr std::string_view starter_fsp =
    R"(// A level crossing. The controller lowers the barrier before it lets a train in.

// The variants in railcheck.toml override this constant.
const SkipBarrier = 0

TRAIN = (approach -> enter -> leave -> TRAIN).

CONTROLLER = (approach -> if SkipBarrier then PASSAGE else (lower -> PASSAGE)),
PASSAGE = (enter -> leave -> raise -> CONTROLLER) + {lower}.

||CROSSING = (TRAIN || CONTROLLER).
)";

constexpr std::string_view starter_project = R"(version = 1

[[model]]
name = "crossing"
file = "{model}"

[[model.requirement]]
id = "R1"
text = "The crossing never locks up."
check = "deadlock"

[[model.requirement]]
id = "R2"
text = "A train that approaches does not enter before the barrier is lowered."
formula = '[true* . approach . (!lower)* . enter] false'

[[model.requirement]]
id = "R3"
text = "The road can always be opened again."
formula = '[true*] <true* . raise> true'

# A seeded fault shows that a requirement has teeth: the run fails if R2 holds here.
[[model.variant]]
name = "no-barrier"
constants = {{ SkipBarrier = {yes} }}
violates = ["R2"]
)";

Status run_init(Session& session) {
  const std::filesystem::path folder = session.arguments().text("FOLDER");
  const bool is_fsp = session.arguments().text("--language") == "fsp";
  const std::string model = is_fsp ? "crossing.lts" : "crossing.mcrl2";
  const std::array<std::pair<std::string, std::string>, 2> files{
      {{(folder / model).string(), std::string(is_fsp ? starter_fsp : starter_mcrl2)},
       {(folder / project_file_name).string(),
        fmt::format(starter_project, fmt::arg("model", model), fmt::arg("yes", is_fsp ? "1" : "true"))}}};
  std::error_code error;
  for (const auto& file : files) {
    if (std::filesystem::exists(std::filesystem::symlink_status(file.first, error))) {
      throw source::InputError("file-exists", {}, "`" + file.first + "` already exists, so nothing was written");
    }
  }
  if (!folder.empty() && !std::filesystem::create_directories(folder, error) && error) {
    throw source::InputError("cannot-write", {}, "`" + folder.string() + "` cannot be made: " + error.message());
  }
  for (const auto& file : files) write_atomically(file.first, [&](std::ostream& out) { out << file.second; });
  if (session.wants_json()) {
    session.print_json(report::Json::object().set("files", std::vector{files[0].first, files[1].first}));
  } else {
    session.out() << report::printable(fmt::format("Wrote {} and {}.", files[0].first, files[1].first))
                  << "\nRun `railcheck verify` " << (folder.empty() ? "here" : "in that folder") << ".\n";
  }
  return Status::ok;
}

}  // namespace

Command init_command() {
  return {"init",
          "Write a starter project: a level crossing, its requirements and a seeded fault",
          {{"Project",
            {{"FOLDER", "", "where to write it (default: here); no file is overwritten"},
             {"--language", "LANGUAGE", "of the model (default: mcrl2)", {"mcrl2", "fsp"}}}}},
          {{"init demo", "start a project in the folder demo"}, {"init --language fsp", "start one here, in FSP"}},
          run_init};
}

}  // namespace railcheck::cli
