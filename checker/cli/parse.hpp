#pragma once

#include "checker/cli/command.hpp"

namespace railcheck::cli {

/// Reads the words after the command's name. Throws source::InputError for a mistake.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);

}  // namespace railcheck::cli
