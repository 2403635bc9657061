#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace railcheck::cli {

/// The whole program. `arguments` start at the command's name. Returns the exit status.
int run(const std::vector<std::string>& arguments, std::istream& in, std::ostream& out, std::ostream& err);

}  // namespace railcheck::cli
