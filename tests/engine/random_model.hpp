#pragma once

#include <map>
#include <random>
#include <string>
#include <vector>

namespace railcheck::test {

/// Writes seeded random mCRL2 models that use every kind of data, with few enough states for the interpreter.
class RandomModel {
 public:
  /// With `partial`, terms may be undefined. With `plain`, there are only sorts that compile to bits and small numbers.
  RandomModel(std::uint64_t seed, bool partial, bool plain) : random_(seed), partial_(partial), plain_(plain) {}

  std::string text();
  /// A condition over the parameters of the last process.
  std::string invariant() { return term('B', 2); }

 private:
  std::size_t below(std::size_t bound) { return random_() % bound; }
  std::string process(int number);
  std::string summand(const std::string& name);
  std::string term(char sort, int depth);
  std::string expand(const std::string& pattern, int depth);

  std::mt19937_64 random_;
  bool partial_;
  bool plain_;
  /// The variables in scope, by the letter of their sort.
  std::multimap<char, std::string> scope_;
  std::vector<std::pair<char, std::string>> parameters_;
  int binders_ = 0;
};

}  // namespace railcheck::test
