#pragma once

#include <string>
#include <vector>

#include "checker/cli/project/setting.hpp"

namespace railcheck::cli {

/// A name or a path, and where the project file has it.
struct Mention {
  std::string text;
  source::Span span;
};

/// Reads one table. A value of the wrong type gets an error and counts as absent, so that reading can go on.
class Fields {
 public:
  /// `heading`, such as "[[model]]", is for messages.
  Fields(const Setting& table, std::string heading, source::Diagnostics& diagnostics)
      : table_(table), heading_(std::move(heading)), diagnostics_(diagnostics) {}

  const source::Span& span() const { return table_.span; }
  source::Diagnostics& diagnostics() { return diagnostics_; }
  void error(const source::Span& span, const std::string& message);

  /// These give null or nothing if the key is absent.
  const Setting* find(const std::string& key);
  const Setting* find(const std::string& key, Setting::Type type);
  std::optional<Mention> text(const std::string& key);
  std::optional<bool> flag(const std::string& key);
  std::optional<std::uint64_t> count(const std::string& key, std::int64_t most = INT64_MAX);
  /// A list of strings, or one string.
  std::optional<std::vector<Mention>> texts(const std::string& key);
  /// As `texts`, each made relative to the folder of the project file.
  std::optional<std::vector<Mention>> paths(const std::string& key);
  std::optional<Mention> path(const std::string& key);
  /// The members of a table whose values are strings.
  std::vector<const Setting*> text_table(const std::string& key);
  /// The tables under `[[key]]`.
  std::vector<const Setting*> tables(const std::string& key);

  /// Adds an error if the key is absent.
  void require(const std::string& key);
  /// Adds an error for each key that nobody has asked for.
  void refuse_unknown_keys();

 private:
  bool has_type(const Setting& value, const std::string& key, Setting::Type type);

  const Setting& table_;
  std::string heading_;
  source::Diagnostics& diagnostics_;
  std::vector<std::string> known_;
};

}  // namespace railcheck::cli
