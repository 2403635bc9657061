#include "checker/cli/help.hpp"

#include <ostream>

#include "checker/report/table.hpp"
#include "checker/report/words.hpp"

namespace railcheck::cli {
namespace {

void print_option(std::ostream& out, const Option& option) {
  constexpr std::size_t name_width = 24;
  const std::string value = option.choices.empty() ? option.value : report::joined(option.choices, "|");
  const std::string name = option.name + (value.empty() ? "" : " " + value);
  const std::string gap =
      name.size() > name_width ? "\n" + std::string(name_width + 2, ' ') : report::padding(name, name_width);
  out << "  " << name << gap << "  " << option.help << (option.repeatable ? " (repeatable)" : "") << '\n';
}

void print_example(std::ostream& out, const Example& example) {
  out << "  railcheck " << example.arguments << "\n      " << example.purpose << '\n';
}

}  // namespace

bool is_positional(const Option& option) { return !option.name.starts_with('-'); }

std::vector<OptionGroup> all_groups(const Command& command) {
  std::vector<OptionGroup> groups = command.groups;
  groups.push_back(output_options());
  return groups;
}

std::string usage_line(const Command& command) {
  std::string line = "railcheck " + command.name;
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) {
      const std::string name = option.name + (option.repeatable ? "..." : "");
      if (is_positional(option)) line += option.required ? " " + name : " [" + name + "]";
    }
  }
  return line + " [OPTIONS]";
}

void print_overview(std::ostream& out, const std::vector<Command>& commands) {
  out << "railcheck checks FSP and mCRL2 models of railway systems, and stations' route tables.\n\n"
         "Usage: railcheck COMMAND [ARGUMENTS]\n"
         "       railcheck COMMAND --help\n"
         "       railcheck --version\n\nCommands:\n";
  std::vector<report::TableRow> rows;
  rows.reserve(commands.size());
  for (const Command& command : commands) rows.push_back({{command.name}, {command.summary}});
  report::print_table(out, rows, 2, {});
  out << "\nExamples:\n";
  for (const Command& command : commands) {
    if (!command.examples.empty()) print_example(out, command.examples.front());
  }
  out << "\nExit status:\n"
         "  0  everything holds\n"
         "  1  something is violated or differs\n"
         "  2  bad usage or bad input, or output that cannot be written\n"
         "  3  nothing violated so far, but a limit or an interrupt cut the search short\n"
         "  4  internal error\n";
}

void print_help(std::ostream& out, const Command& command) {
  out << command.summary << ".\n\nUsage: " << usage_line(command) << '\n';
  for (const OptionGroup& group : all_groups(command)) {
    out << '\n' << group.heading << ":\n";
    for (const Option& option : group.options) print_option(out, option);
  }
  out << "\nExamples:\n";
  for (const Example& example : command.examples) print_example(out, example);
}

}  // namespace railcheck::cli
