#include "checker/report/version.hpp"

namespace railcheck::report {

std::string_view version() { return RAILCHECK_VERSION; }

}  // namespace railcheck::report
