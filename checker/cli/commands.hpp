#pragma once

#include "checker/cli/command.hpp"

namespace railcheck::cli {

Command check_command();
Command compare_command();
Command explore_command();
Command init_command();
Command replay_command();
Command simulate_command();
Command station_command();
Command verify_command();

}  // namespace railcheck::cli
