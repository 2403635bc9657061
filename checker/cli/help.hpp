#pragma once

#include <iosfwd>

#include "checker/cli/command.hpp"

namespace railcheck::cli {

bool is_positional(const Option& option);
/// The command's own groups, and then `output_options`.
std::vector<OptionGroup> all_groups(const Command& command);
/// Such as "railcheck check MODEL [OPTIONS]".
std::string usage_line(const Command& command);

void print_overview(std::ostream& out, const std::vector<Command>& commands);
void print_help(std::ostream& out, const Command& command);

}  // namespace railcheck::cli
