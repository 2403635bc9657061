#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "frontend/source/stack.hpp"

int main(int argc, char** argv) {
  int status = 0;
  railcheck::source::run_on_large_stack([&] { status = doctest::Context(argc, argv).run(); });
  return status;
}
