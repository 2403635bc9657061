#pragma once

#include "checker/relate/relation.hpp"
#include "frontend/source/file.hpp"

namespace railcheck::cli {

/// Throws source::InputError, at `place`, if there is none of that name.
relate::Relation relation_named(const std::string& name, const source::Span& place = {});

}  // namespace railcheck::cli
