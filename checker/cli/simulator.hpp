#pragma once

#include <iosfwd>
#include <random>
#include <string>

#include "checker/eval/stepper.hpp"
#include "checker/report/report.hpp"
#include "checker/report/style.hpp"
#include "frontend/ir/system.hpp"

namespace railcheck::cli {

inline constexpr std::uint64_t max_simulated_steps = 1'000'000;

/// A run that grows and shrinks by commands, on the reference interpreter.
class Simulator {
 public:
  /// `origin` names the model in saved traces.
  Simulator(const ir::System& system, report::Run origin, std::uint64_t seed, std::ostream& out, report::Style style);

  /// Carries out one line. False if it says to quit. Throws source::InputError if it cannot be done, and then the
  /// steps taken so far stay.
  bool execute(std::string_view line);

  void walk(std::uint64_t steps);
  void take_all(const eval::Trace& trace);
  void save(const std::string& path) const;
  void show_choices() const;

  report::Trace trace() const;
  std::vector<std::string> enabled_actions() const;
  /// "running", "deadlock", "finished" or "error"
  std::string_view status() const;

 private:
  const ir::State& state() const { return run_.steps.empty() ? initial_ : run_.steps.back().target; }
  bool run_command(std::string_view name, std::string_view argument);
  std::optional<std::size_t> choice_named(std::string_view text) const;
  void take_by_number_or_prefix(std::string_view text);
  void take(eval::Step step);
  void undo(std::uint64_t steps);
  void show_state() const;

  const ir::System& system_;
  eval::Stepper stepper_;
  report::Run origin_;
  std::mt19937_64 random_;
  std::ostream& out_;
  report::Style style_;
  ir::State initial_;
  eval::Trace run_;
  std::vector<eval::Step> enabled_;
  bool moved_ = false;
};

}  // namespace railcheck::cli
