#include "checker/cli/run.hpp"

#include <algorithm>
#include <filesystem>
#include <ostream>

#include "checker/cli/decide.hpp"
#include "checker/cli/help.hpp"
#include "checker/cli/output_file.hpp"
#include "checker/cli/parse.hpp"
#include "checker/cli/publish.hpp"
#include "checker/report/version.hpp"
#include "frontend/source/stack.hpp"

namespace railcheck::cli {
namespace {

using Words = std::vector<std::string>;

struct Streams {
  std::istream& in;
  std::ostream& out;
  std::ostream& err;
};

Words paths_with_role(const Command& command, const Arguments& arguments, Role role) {
  Words paths;
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) {
      if (option.role != role || !arguments.has(option.name)) continue;
      const Words values = arguments.all(option.name);
      paths.insert(paths.end(), option.repeatable ? values.begin() : values.end() - 1, values.end());
    }
  }
  return paths;
}

/// Done first, so that no long search ends in a report that cannot be written, and no input is overwritten.
void check_outputs(const Command& command, const Arguments& arguments) {
  Words taken = paths_with_role(command, arguments, Role::input);
  for (const std::string& path : paths_with_role(command, arguments, Role::output)) {
    require_writable(path);
    if (std::any_of(taken.begin(), taken.end(), [&](const std::string& other) { return is_same_file(path, other); })) {
      usage_error("`" + path + "` would be overwritten: it is also an input or another output");
    }
    taken.push_back(path);
  }
}

/// The report of a command that ended before it could make its own.
report::Report unfinished_report(const Command& command, const Arguments& arguments, source::StopReason stop) {
  report::Report report;
  if (stop == source::StopReason::none) return report;
  const Words inputs = paths_with_role(command, arguments, Role::input);
  report.runs.push_back({.model = inputs.empty() ? command.name : inputs.front(), .statistics = {.stop = stop}});
  return report;
}

Status run_command(const Command& command, Session& session) {
  std::optional<Status> status;
  source::StopReason stop = source::StopReason::none;
  bool internal = false;
  try {
    stop = until_stopped([&] {
      session.start_watching(!(command.dialogue && session.interactive()));
      session.baseline();
      status = command.run(session);
    });
  } catch (const InputRejected&) {
    internal = !session.diagnostics().has_errors();
  } catch (const source::InputError& error) {
    session.diagnostics().add(error.diagnostic());
  } catch (const std::exception& error) {
    session.diagnostics().error("internal-error", {}, std::string("internal error, please report it: ") + error.what());
    internal = true;
  }
  if (!status) status = publish(session, unfinished_report(command, session.arguments(), stop));
  session.show_diagnostics();
  return internal ? Status::internal_error : *status;
}

/// A command line that cannot be parsed still gets its answer in JSON if it asks for that.
Status refuse_usage(const Words& words, const source::Diagnostic& mistake, const Streams& streams) {
  const Words json_option{"--format", "json"};
  Arguments arguments;
  if (std::search(words.begin(), words.end(), json_option.begin(), json_option.end()) != words.end() ||
      std::count(words.begin(), words.end(), "--format=json") > 0) {
    arguments.add("--format", "json");
  }
  Session session(words.front(), arguments, streams.in, streams.out, streams.err);
  session.diagnostics().add(mistake);
  return publish(session, {});
}

const Command& command_named(const std::vector<Command>& commands, const std::string& name) {
  Words names;
  for (const Command& command : commands) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  std::error_code ignored;
  std::string hint = source::did_you_mean(name, names);
  if (std::filesystem::is_regular_file(name, ignored)) hint = "; did you mean `railcheck check " + name + "`?";
  usage_error("`" + name + "` is not a command" + (hint.empty() ? "; `railcheck --help` lists them" : hint));
}

bool asks_for_help(const Words& words) {
  const auto end = std::find(words.begin(), words.end(), "--");
  return words.front() == "help" ||
         std::any_of(words.begin(), end, [](const std::string& word) { return word == "--help" || word == "-h"; });
}

Status dispatch(const Words& words, const Streams& streams) {
  const std::vector<Command> commands = all_commands();
  if (words.empty()) {
    print_overview(streams.err, commands);
    return Status::bad_input;
  }
  if (words.front() == "--version") {
    streams.out << "railcheck " << report::version() << '\n';
    return Status::ok;
  }
  try {
    if (asks_for_help(words)) {
      const std::size_t topic = words.front() == "help" ? 1 : 0;
      if (topic < words.size() && !words[topic].starts_with('-')) {
        print_help(streams.out, command_named(commands, words[topic]));
      } else {
        print_overview(streams.out, commands);
      }
      return Status::ok;
    }
    const Command& command = command_named(commands, words.front());
    Arguments arguments = parse_arguments(command, {words.begin() + 1, words.end()});
    check_outputs(command, arguments);
    Session session(command.name, std::move(arguments), streams.in, streams.out, streams.err);
    return run_command(command, session);
  } catch (const source::InputError& error) {
    return refuse_usage(words, error.diagnostic(), streams);
  }
}

}  // namespace

int run(const std::vector<std::string>& arguments, std::istream& in, std::ostream& out, std::ostream& err) {
  Status status = Status::internal_error;
  try {
    source::run_on_large_stack([&] { status = dispatch(arguments, {in, out, err}); });
  } catch (const std::bad_alloc&) {
    err << "railcheck: error: memory ran out while the report was being made\n";
    status = Status::inconclusive;
  } catch (const std::exception& error) {
    err << "railcheck: internal error, please report it: " << error.what() << '\n';
  }
  if (!out.flush()) {
    err << "railcheck: error: standard output cannot be written; the disk is full or the pipe is closed\n";
    if (status != Status::internal_error) status = Status::bad_input;
  }
  return static_cast<int>(status);
}

}  // namespace railcheck::cli
