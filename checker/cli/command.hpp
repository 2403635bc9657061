#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

/// Commands as plain descriptions. The parser and the help are made from them.
namespace railcheck::cli {

enum class Status { ok = 0, violated = 1, bad_input = 2, inconclusive = 3, internal_error = 4 };

/// What an option's value names. Before a command runs, each output is checked to be writable and not an input.
enum class Role { text, input, output };

struct Option {
  /// Such as "--target" or "-D". A name in capitals, such as "MODEL", is a positional argument.
  std::string name;
  /// Such as "FILE". Empty for a flag and for a positional argument.
  std::string value;
  std::string help;
  /// If there are any, the only values accepted.
  std::vector<std::string> choices = {};
  Role role = Role::text;
  bool repeatable = false;
  bool required = false;
};

struct OptionGroup {
  std::string heading;
  std::vector<Option> options;
};

struct Example {
  /// What follows "railcheck".
  std::string arguments;
  std::string purpose;
};

/// What was given on the command line, by the name of the Option.
class Arguments {
 public:
  void add(const std::string& name, std::string value) { values_[name].push_back(std::move(value)); }
  void remove(const std::string& name) { values_.erase(name); }

  bool has(const std::string& name) const { return values_.contains(name); }
  std::string text(const std::string& name, const std::string& otherwise = "") const;
  std::vector<std::string> all(const std::string& name) const;
  /// A whole number, which may be written as 1_000_000, 1,000,000 or 1e6. Anything else is a usage error.
  std::optional<std::uint64_t> count(const std::string& name, std::uint64_t least = 0,
                                     std::uint64_t most = UINT64_MAX) const;
  /// Such as 512M or 4GB, in bytes.
  std::optional<std::uint64_t> bytes(const std::string& name) const;
  /// Such as 90, 1.5, 10m or 2h, in seconds.
  std::optional<double> seconds(const std::string& name) const;

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

class Session;

struct Command {
  std::string name;
  std::string summary;
  std::vector<OptionGroup> groups;
  std::vector<Example> examples;
  /// It may throw source::InputError, InputRejected, source::Stopped and std::bad_alloc. Each is reported in every
  /// format that was asked for, with its exit status.
  std::function<Status(Session&)> run;
  /// It waits for a person to type, so an interrupt must end it at once.
  bool dialogue = false;
};

/// Throws source::InputError for a mistake on the command line.
[[noreturn]] void usage_error(const std::string& message);

/// --target, -D and --language
OptionGroup model_options();
/// --threads, --max-states, --max-memory, --timeout, --no-native and --no-compress
OptionGroup limit_options();
/// --no-por, --strategy and --seed
OptionGroup strategy_options();
/// --json, --junit, --sarif, --markdown, --html, --mermaid, --svg and --baseline, which `publish` serves
OptionGroup report_options();
/// --format and --color. Every command has these without listing them.
OptionGroup output_options();

/// In the order of the help.
std::vector<Command> all_commands();

}  // namespace railcheck::cli
