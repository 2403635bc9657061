#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

/// railcheck as a library. This header is all that is public, and later releases only add to it.
namespace railcheck {

/// What `railcheck check` takes.
struct Request {
  /// The path of an FSP, mCRL2 or .aut file.
  std::string model;
  /// The FSP process or composite. Empty for the last one.
  std::string target;
  /// New values for constants, as for -D.
  std::map<std::string, std::string> constants;
  /// Paths of .mcf files.
  std::vector<std::string> formulas;
  /// Conditions over an mCRL2 model's process parameters.
  std::vector<std::string> invariants;
  /// As for --only, such as "deadlock" or "safety:NO_COLLISION". Empty for everything.
  std::vector<std::string> only;
  /// 0 is one for each processor.
  unsigned threads = 0;
  std::optional<std::uint64_t> max_states;
};

enum class Verdict { holds, violated, inconclusive };

struct Property {
  /// "deadlock", "safety", "progress", "assert", "formula" or "invariant".
  std::string kind;
  std::string name;
  Verdict verdict = Verdict::inconclusive;
  /// It holds, but says nothing about the model.
  bool vacuous = false;
  std::vector<std::string> explanation;
  /// The actions of the counterexample, and for an infinite one those that then repeat.
  std::vector<std::string> trace;
  std::vector<std::string> loop;
};

struct Message {
  bool is_error = false;
  std::string code;
  /// Empty, with line and column 0, if it is about no place.
  std::string file;
  unsigned line = 0;
  unsigned column = 0;
  std::string text;
};

struct Answer {
  std::vector<Property> properties;
  std::vector<Message> messages;
  /// The states and transitions that the search visited.
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;

  /// There is no error and at least one property, and every property holds.
  bool holds() const;
};

/// Loads a model and decides its properties. Bad input is in the answer's messages; only an internal error is thrown.
Answer check(const Request& request);

}  // namespace railcheck
