// Writes the man page and the shell completions from the commands' own descriptions: manual man|bash|zsh FILE

#include <fstream>
#include <iostream>

#include "checker/cli/help.hpp"
#include "checker/report/words.hpp"

namespace {

using railcheck::cli::Command;
using railcheck::cli::Option;
using railcheck::cli::OptionGroup;
using railcheck::cli::Role;
using railcheck::report::joined;

/// Puts `prefix` before each of the `special` characters.
std::string with_escapes(const std::string& text, std::string_view special, std::string_view prefix = "\\") {
  std::string escaped;
  for (const char letter : text) {
    if (special.find(letter) != std::string_view::npos) escaped += prefix;
    escaped += letter;
  }
  return escaped;
}

std::string roff(const std::string& text) { return "\\&" + with_escapes(text, "\\-"); }

std::vector<Option> named_options(const Command& command) {
  std::vector<Option> options{{"--help", "", "show the options and examples"}};
  for (const OptionGroup& group : all_groups(command)) {
    std::copy_if(group.options.begin(), group.options.end(), std::back_inserter(options),
                 [](const Option& option) { return !is_positional(option); });
  }
  return options;
}

void write_man_page(std::ostream& out, const std::vector<Command>& commands) {
  out << ".TH RAILCHECK 1 \"\" \"railcheck " RAILCHECK_VERSION
         "\"\n"
         ".SH NAME\nrailcheck \\- check FSP and mCRL2 models of railway systems, and stations' route tables\n"
         ".SH SYNOPSIS\n.nf\n";
  for (const Command& command : commands) out << roff(usage_line(command)) << '\n';
  out << ".fi\n.SH COMMANDS\n";
  for (const Command& command : commands) {
    out << ".SS " << command.name << '\n' << roff(command.summary) << ".\n";
    for (const OptionGroup& group : all_groups(command)) {
      for (const Option& option : group.options) {
        const std::string value = option.choices.empty() ? option.value : joined(option.choices, "|");
        out << ".TP\n\\fB" << roff(option.name) << "\\fR \\fI" << roff(value) << "\\fR\n" << roff(option.help) << '\n';
      }
    }
  }
  out << ".SH EXAMPLES\n";
  for (const Command& command : commands) {
    for (const auto& example : command.examples) {
      out << ".TP\n\\fB" << roff("railcheck " + example.arguments) << "\\fR\n" << roff(example.purpose) << '\n';
    }
  }
  out << ".SH EXIT STATUS\n"
         ".TP\n0\nEverything holds.\n.TP\n1\nSomething is violated or differs.\n.TP\n2\nBad usage or bad input.\n"
         ".TP\n3\nNothing is violated so far, but the search was cut short.\n.TP\n4\nInternal error.\n"
         ".SH SEE ALSO\nThe manual in share/doc/railcheck, and the railway library in share/railcheck/examples.\n";
}

void write_bash_completion(std::ostream& out, const std::vector<Command>& commands) {
  out << "_railcheck() {\n  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} choices=\n"
         "  if ((COMP_CWORD == 1)); then\n    choices='--help --version";
  for (const Command& command : commands) out << ' ' << command.name;
  out << "'\n  else\n    case \"${COMP_WORDS[1]} $before $word\" in\n";
  for (const Command& command : commands) {
    std::vector<std::string> names;
    for (const Option& option : named_options(command)) {
      names.push_back(option.name);
      if (option.choices.empty()) continue;
      out << "      '" << command.name << ' ' << option.name << " '*) choices='" << joined(option.choices, " ")
          << "' ;;\n";
    }
    out << "      '" << command.name << " '*' -'*) choices='" << joined(names, " ") << "' ;;\n";
  }
  out << "    esac\n  fi\n  mapfile -t COMPREPLY < <(compgen -W \"$choices\" -- \"$word\")\n}\n"
         "complete -o default -F _railcheck railcheck\n";
}

std::string zsh_text(const std::string& text) { return with_escapes(with_escapes(text, "[]:"), "'", "'\\'"); }

void write_zsh_completion(std::ostream& out, const std::vector<Command>& commands) {
  out << "#compdef railcheck\n\nif ((CURRENT == 2)); then\n  local -a commands=(\n";
  for (const Command& command : commands) out << "    '" << command.name << ':' << zsh_text(command.summary) << "'\n";
  out << "  )\n  _describe command commands\n  return\nfi\nshift words\n((CURRENT--))\ncase $words[1] in\n";
  for (const Command& command : commands) {
    out << "  " << command.name << ") _arguments";
    for (const Option& option : named_options(command)) {
      out << " \\\n    '" << (option.repeatable ? "*" : "") << option.name << '[' << zsh_text(option.help) << ']';
      if (!option.choices.empty()) {
        out << ":value:(" << joined(option.choices, " ") << ')';
      } else if (!option.value.empty()) {
        out << ':' << zsh_text(option.value) << (option.role == Role::text ? ": " : ":_files");
      }
      out << '\'';
    }
    out << " \\\n    '*:file:_files' ;;\n";
  }
  out << "esac\n";
}

}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string, decltype(&write_man_page)> writers{
      {"man", write_man_page}, {"bash", write_bash_completion}, {"zsh", write_zsh_completion}};
  if (argc != 3 || !writers.contains(argv[1])) {
    std::cerr << "usage: manual man|bash|zsh FILE\n";
    return 2;
  }
  std::ofstream out(argv[2]);
  writers.at(argv[1])(out, railcheck::cli::all_commands());
  return out.flush() ? 0 : 1;
}
