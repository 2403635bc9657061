#include "checker/cli/commands.hpp"

namespace railcheck::cli {

std::vector<Command> all_commands() {
  return {
      check_command(),   explore_command(),  compare_command(), verify_command(),
      station_command(), simulate_command(), replay_command(),  init_command(),
  };
}

}  // namespace railcheck::cli
