#pragma once

#include <cstddef>

namespace railcheck::fsp {

/// Brackets, conditionals and operators inside each other.
inline constexpr std::size_t max_nesting = 2'000;
/// Composites, spliced processes and asserts that use each other.
inline constexpr std::size_t max_instantiation_depth = 1'000;
/// What one range, set or indexed label stands for.
inline constexpr std::size_t max_labels = 1'000'000;
inline constexpr std::size_t max_label_length = 10'000;
/// Of one primitive process.
inline constexpr std::size_t max_process_states = 1'000'000;
inline constexpr std::size_t max_process_transitions = 10'000'000;
inline constexpr std::size_t max_components = 10'000;
/// The ways in which the components of one composite can step together.
inline constexpr std::size_t max_synchronisations = 1'000'000;
/// Operators in one assert, once its quantifiers are multiplied out.
inline constexpr std::size_t max_formula_size = 100'000;
/// All expansion for one target together, in units of about one short label.
inline constexpr std::size_t max_expansion_work = 20'000'000;
/// After this many, the rest of the file is not read.
inline constexpr std::size_t max_reported_errors = 20;

}  // namespace railcheck::fsp
