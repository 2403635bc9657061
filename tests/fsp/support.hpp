#pragma once

#include <doctest/doctest.h>

#include <optional>
#include <string>
#include <vector>

#include "checker/logic/check.hpp"
#include "frontend/ir/model.hpp"

namespace railcheck::fsp_test {

struct Loaded {
  std::optional<ir::Model> model;
  source::Diagnostics diagnostics;

  /// One line for each diagnostic: "LINE:COLUMN code: message".
  std::string messages() const;
};

Loaded try_load(const std::string& text, ir::LoadOptions options = {}, const std::string& path = "test.lts");
/// Fails the test if there is an error.
ir::Model load(const std::string& text, const ir::LoadOptions& options = {});
ir::Lts explore(const ir::System& system);

/// Each run of at most `length` steps that cannot go on or has that length, sorted and joined by " | ". One that stops
/// ends in STOP, END or ERROR.
std::string runs(const ir::Model& model, std::size_t length = 6);
std::string runs(const std::string& text, std::size_t length = 6);

logic::Result result_of(const ir::Model& model, logic::Kind kind, const std::string& name, bool fair_choice = true);
/// "holds", "vacuous", "inconclusive", or the counterexample, such as "a b (c d)" with a loop of `c d`.
std::string outcome(const std::string& text, logic::Kind kind, const std::string& name, bool fair_choice = true);
std::string explanation(const std::string& text, logic::Kind kind, const std::string& name);

void check_contains(const std::string& text, const std::string& part);

}  // namespace railcheck::fsp_test
