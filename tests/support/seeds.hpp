#pragma once

#include <cstdlib>
#include <string>

namespace railcheck::test {

/// How many seeds a random test tries. RAILCHECK_SEEDS asks for a longer run.
inline unsigned seed_count(unsigned usual) {
  const char* asked = std::getenv("RAILCHECK_SEEDS");
  return asked != nullptr ? static_cast<unsigned>(std::stoul(asked)) : usual;
}

}  // namespace railcheck::test
