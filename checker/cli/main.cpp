#include <algorithm>
#include <csignal>
#include <iostream>

#include "checker/cli/run.hpp"

int main(int argc, char** argv) {
  // A closed pipe or a file past its size limit then shows as a failed write, which is reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  return railcheck::cli::run({argv + std::min(argc, 1), argv + argc}, std::cin, std::cout, std::cerr);
}
