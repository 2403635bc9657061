#pragma once

#include <exception>
#include <iosfwd>
#include <memory>

#include "checker/cli/command.hpp"
#include "checker/report/json.hpp"
#include "checker/report/style.hpp"
#include "checker/search/options.hpp"
#include "frontend/source/diagnostics.hpp"

namespace railcheck::cli {

/// The input is bad, and the session's diagnostics already say why.
class InputRejected : public std::exception {
 public:
  const char* what() const noexcept override { return "bad input"; }
};

class ProgressLine;
class Watchdog;

/// One run of one command.
class Session {
 public:
  Session(std::string command, Arguments arguments, std::istream& in, std::ostream& out, std::ostream& err);
  ~Session();

  const std::string& command() const { return command_; }
  const Arguments& arguments() const { return arguments_; }
  source::Diagnostics& diagnostics() { return diagnostics_; }
  std::istream& in() { return in_; }
  /// These two wipe the progress line first.
  std::ostream& out();
  std::ostream& err();

  bool wants_json() const;
  /// Whether a person types the input.
  bool interactive() const;
  /// For `out`.
  report::Style style() const;

  /// From the limit and strategy options, with the progress line attached.
  search::Options search_options();
  /// Turns the time limit, the memory limit, SIGINT and SIGTERM into stop requests. Done before a command runs.
  void start_watching(bool catch_signals);
  /// Forgets a stop at the state or memory limit, so that the next model gets its turn. Other stops stay.
  /// The progress line names `subject` from here on.
  void resume(const std::string& subject = "");

  /// For an input that the command line does not name. If a report would overwrite it, that report is dropped and
  /// this throws source::InputError.
  void protect(const std::string& input);

  /// With text output, prints the diagnostics not yet shown to `err`. Worth calling before long work.
  void show_diagnostics();
  /// Prints the one JSON object of this run: `schema`, `command`, the keys of `body`, and `diagnostics`.
  void print_json(const report::Json& body);
  bool has_printed_json() const { return printed_json_; }
  /// The report that --baseline names, or null. It is read once, so a new report may take its place.
  const report::Json& baseline();

 private:
  report::Style style_for(const std::ostream& stream) const;
  std::uint64_t memory_limit();

  std::string command_;
  Arguments arguments_;
  std::istream& in_;
  std::ostream& out_;
  std::ostream& err_;
  source::Diagnostics diagnostics_;
  std::size_t shown_ = 0;
  bool printed_json_ = false;
  std::optional<report::Json> baseline_;
  std::optional<std::uint64_t> memory_limit_;
  std::unique_ptr<ProgressLine> progress_;
  std::unique_ptr<Watchdog> watchdog_;
};

}  // namespace railcheck::cli
