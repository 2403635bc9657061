#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "frontend/source/diagnostics.hpp"

namespace railcheck::aut {

inline constexpr std::uint32_t max_states = UINT32_MAX - 1;
inline constexpr std::size_t max_errors = 20;

struct Label {
  std::string_view text;
  /// Its first use.
  source::Span span;
  /// Source and target, as the file lists them.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> transitions;
};

/// It points into the file.
struct Automaton {
  source::Span header;
  std::uint32_t initial = 0;
  std::uint32_t state_count = 0;
  /// The first is tau.
  std::vector<Label> labels;
};

/// Nothing is returned if there were errors.
std::optional<Automaton> parse(const source::FilePtr& file, source::Diagnostics& diagnostics);

}  // namespace railcheck::aut
