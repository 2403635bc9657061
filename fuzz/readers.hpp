#pragma once

#include <string>
#include <string_view>

#include "frontend/source/diagnostics.hpp"

namespace railcheck::fuzz {

/// Gives the bytes to a reader, as a file in the folder `scratch`, and returns what it said of them.
/// The readers are fsp, mcrl2, mcf, aut, csv, railjson, trace, labels, invariants and project.
/// An input that names a file outside `scratch` is left unread. Any exception from here is a fault in railcheck.
source::Diagnostics feed(std::string_view reader, const std::string& bytes, const std::string& scratch);

}  // namespace railcheck::fuzz
