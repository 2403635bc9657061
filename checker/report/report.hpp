#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "checker/logic/result.hpp"
#include "checker/report/trace.hpp"
#include "frontend/source/diagnostics.hpp"
#include "frontend/source/stop.hpp"

/// What a command found, as plain data that names no language. Every format renders this and nothing else.
namespace railcheck::report {

inline constexpr int schema_version = 1;

using logic::Verdict;

/// What a project says about one requirement on one variant.
struct Expectation {
  std::string sentence;
  Verdict verdict = Verdict::holds;
  /// Why a vacuous pass is accepted here. Empty if it is not.
  std::string vacuity_excuse;
};

struct Result {
  /// Such as "deadlock" or "formula".
  std::string kind;
  /// In a project, the requirement's id.
  std::string name;
  /// Where the property is stated.
  source::Span span;
  Verdict verdict = Verdict::inconclusive;
  bool vacuous = false;
  std::vector<std::string> explanation;
  /// The counterexample, or for a property that holds, its witness.
  std::optional<Trace> trace;
  std::optional<Expectation> expectation;
};

struct Size {
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;

  bool operator==(const Size&) const = default;
};

struct Statistics {
  Size size;
  /// No run of up to this many steps is unexplored.
  std::uint64_t depth = 0;
  double seconds = 0;
  bool complete = false;
  source::StopReason stop = source::StopReason::none;
  /// Partial-order reduction left states out, so `size` is not the model's.
  bool partial_order = false;
  bool native_code = false;
  bool shortest_traces = true;
  /// After a limit: the parameters whose values were still growing.
  std::vector<std::string> growing;
};

/// An action or a summand, and whether any transition has it.
struct CoverageItem {
  std::string action;
  /// Empty for an action.
  std::string component;
  source::Span span;
  bool fired = false;
  /// Why it cannot fire by construction, if that is so.
  std::string cause;
};

struct Coverage {
  std::vector<CoverageItem> actions;
  std::vector<CoverageItem> summands;
};

struct Minimised {
  std::string equivalence;
  Size size;
};

struct Figures;

/// One model, or one variant of it, and what was found there.
struct Run {
  /// The model's path.
  std::string model;
  /// Null if it could not be read.
  source::FilePtr file;
  std::string target;
  /// In a project: the names of its entry and of the variant.
  std::string entry;
  std::string variant;
  std::vector<Variable> constants;
  Statistics statistics;
  std::vector<Result> results;
  std::optional<Minimised> minimised;
  std::optional<Coverage> coverage;
  /// The way to a state in which the model could not be evaluated. A diagnostic tells why.
  std::optional<Trace> failure;
  /// What only the HTML report draws. Null unless that is asked for.
  std::shared_ptr<const Figures> figures;
};

/// A verdict or a size that is not as in the baseline. `before` or `after` is empty if only one side has it.
struct Difference {
  std::string run;
  std::string subject;
  std::string before;
  std::string after;
};

struct Report {
  std::string command;
  /// The path of the project file. Without one there is at most one run.
  std::string project;
  /// Whether a vacuous pass fails.
  bool strict = false;
  /// Whether people are also shown the violations that a project expects.
  bool all_traces = false;
  /// Only a part of the project was selected, so what is absent is not gone.
  bool filtered = false;
  std::vector<Run> runs;
  std::vector<source::Diagnostic> diagnostics;
  /// Known if there is a baseline.
  std::optional<std::vector<Difference>> differences;
};

/// How a result counts. A violation that a project expects has passed.
enum class Standing { passed, failed, undecided };
Standing standing(const Result& result, bool strict);

struct Tally {
  std::size_t passed = 0;
  std::size_t failed = 0;
  std::size_t undecided = 0;
  /// Vacuous passes, however they count.
  std::size_t vacuous = 0;
};
Tally tally(const Report& report);
std::size_t error_count(const Report& report);

/// Whether a summary for people goes into this result: it did not pass, or its trace was asked for.
bool deserves_details(const Result& result, const Report& report);

/// A limit or an interrupt ended the run before it had any property to decide, or all the states to count.
bool is_cut_short(const Run& run);

/// The variants of one entry of a project against its requirements. It points into the report.
struct Matrix {
  struct Row {
    std::string id;
    std::string sentence;
    /// One for each column; null where the requirement is not checked.
    std::vector<const Result*> cells;
  };
  std::string entry;
  std::vector<const Run*> columns;
  std::vector<Row> rows;
};
std::vector<Matrix> matrices(const Report& report);

}  // namespace railcheck::report
