#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <string>

#include "checker/cli/station.hpp"
#include "frontend/source/read.hpp"
#include "frontend/station/load.hpp"

namespace railcheck::station::test {

inline std::string library_text(const std::string& name) {
  source::Diagnostics diagnostics;
  const source::FilePtr file = source::read_file("models/stations/" + name, diagnostics);
  REQUIRE(file);
  return file->text();
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  const std::size_t at = text.find(from);
  REQUIRE_MESSAGE(at != std::string::npos, from);
  return text.replace(at, from.size(), to);
}

inline std::string listing(const source::Diagnostics& diagnostics) {
  std::string text;
  for (const source::Diagnostic& diagnostic : diagnostics.all()) {
    const source::Position position = diagnostic.span.position();
    text += std::to_string(position.line) + ":" + std::to_string(position.column) + " " + diagnostic.message + "\n";
  }
  return text;
}

inline Layout layout_of(const std::string& bytes) {
  source::Diagnostics diagnostics;
  const auto layout = load({source::decode("station", bytes, diagnostics)}, diagnostics);
  REQUIRE_MESSAGE(layout, listing(diagnostics));
  return *layout;
}

/// "LINE:COLUMN message" for each diagnostic of a text that must be refused.
inline std::string errors_of(const std::string& text) {
  source::Diagnostics diagnostics;
  CHECK_FALSE(load({source::make_file("station", text)}, diagnostics));
  return listing(diagnostics);
}

inline Findings findings_of(const Layout& layout, const Options& options = {}) {
  source::Diagnostics diagnostics;
  return cli::check_layout(layout, options, {.threads = 1}, diagnostics).findings;
}

/// The names of the violated properties, joined by spaces. All the others must hold.
inline std::string violated(const Findings& findings) {
  std::string names;
  for (const Finding& finding : findings.results) {
    CHECK(finding.answer != Answer::inconclusive);
    if (finding.answer == Answer::violated) names += (names.empty() ? "" : " ") + finding.name;
  }
  return names;
}

inline const Finding& finding_named(const Findings& findings, const std::string& name) {
  const auto found = std::find_if(findings.results.begin(), findings.results.end(),
                                  [&](const Finding& finding) { return finding.name == name; });
  REQUIRE(found != findings.results.end());
  return *found;
}

}  // namespace railcheck::station::test
