#pragma once

#include <string_view>

namespace railcheck::report {

/// Such as "1.2.0".
std::string_view version();

}  // namespace railcheck::report
