#pragma once

#include <exception>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/file.hpp"

namespace railcheck::source {

enum class Severity { error, warning, note };

struct Diagnostic {
  Severity severity = Severity::error;
  /// A stable kebab-case name for scripts, such as "unreachable-process".
  std::string code;
  std::string message;
  Span span;
};

/// Collects diagnostics, so that one run can report several independent errors. Repeats are dropped.
class Diagnostics {
 public:
  void add(Diagnostic diagnostic);
  void error(std::string code, Span span, std::string message);
  void warning(std::string code, Span span, std::string message);

  bool has_errors() const;
  const std::vector<Diagnostic>& all() const { return all_; }

 private:
  std::vector<Diagnostic> all_;
};

/// Bad input that the current piece of work cannot go on from.
class InputError : public std::exception {
 public:
  InputError(std::string code, Span span, std::string message)
      : diagnostic_{Severity::error, std::move(code), std::move(message), std::move(span)} {}

  const Diagnostic& diagnostic() const { return diagnostic_; }
  const char* what() const noexcept override { return diagnostic_.message.c_str(); }

 private:
  Diagnostic diagnostic_;
};

/// The candidate that `name` is most likely a misspelling of, if any is near.
std::optional<std::string> nearest_name(std::string_view name, const std::vector<std::string>& candidates);

/// "; did you mean `x`?" to end a message with, or nothing.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace railcheck::source
