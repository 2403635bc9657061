#include "checker/cli/parse.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "checker/cli/help.hpp"
#include "checker/report/words.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::cli {
namespace {

bool is_flag(const Option& option) { return option.value.empty() && option.choices.empty() && !is_positional(option); }

CLI::Option* declare(CLI::App& app, const Option& option) {
  if (is_flag(option)) return app.add_flag(option.name)->disable_flag_override();
  CLI::Option* declared = app.add_option(option.name)->expected(1);
  if (is_positional(option)) return option.repeatable ? declared->expected(-1)->allow_extra_args() : declared;
  // The last of several values counts, so that a script can add to a fixed command.
  return declared->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

[[noreturn]] void refuse_word(const Command& command, const std::vector<Option>& options, const std::string& word) {
  if (!word.starts_with('-')) usage_error("`" + word + "` is one argument too many: " + usage_line(command));
  std::vector<std::string> names;
  names.reserve(options.size());
  for (const Option& option : options) names.push_back(option.name);
  const std::string name = word.substr(0, word.find('='));
  usage_error("`" + command.name + "` has no option `" + name + "`" + source::did_you_mean(name, names));
}

void collect(const Command& command, const Option& option, const CLI::Option& parsed, Arguments& arguments) {
  if (option.required && parsed.count() == 0) usage_error(option.name + " is missing: " + usage_line(command));
  for (const std::string& value : parsed.results()) {
    const auto& choices = option.choices;
    if (!choices.empty() && std::find(choices.begin(), choices.end(), value) == choices.end()) {
      usage_error(option.name + " takes one of " + report::joined(choices, ", ") + ", not `" + value + "`" +
                  source::did_you_mean(value, choices));
    }
    if (!is_positional(option) && !is_flag(option) && value.starts_with("--")) {
      usage_error(option.name + " needs a value, but is followed by `" + value + "`");
    }
    arguments.add(option.name, value);
  }
}

}  // namespace

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  CLI::App app;
  app.allow_extras();
  std::vector<Option> options;
  std::vector<const CLI::Option*> parsed;
  for (const OptionGroup& group : all_groups(command)) {
    for (const Option& option : group.options) {
      options.push_back(option);
      parsed.push_back(declare(app, option));
    }
  }
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    usage_error(error.what());
  }
  for (const std::string& word : app.remaining()) {
    if (word != "--") refuse_word(command, options, word);
  }
  Arguments arguments;
  for (std::size_t index = 0; index < options.size(); ++index)
    collect(command, options[index], *parsed[index], arguments);
  return arguments;
}

}  // namespace railcheck::cli
