#include "frontend/source/diagnostics.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace railcheck::source {
namespace {

/// Of each severity. Nobody reads more, and the search for repeats stays cheap.
constexpr std::ptrdiff_t max_diagnostics = 500;

/// Edit distance that ignores letter case and counts a swap of neighbours as one edit.
std::size_t edit_distance(std::string_view left, std::string_view right) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(left[i - 1])) ==
           std::tolower(static_cast<unsigned char>(right[j - 1]));
  };
  std::vector<std::size_t> older(right.size() + 1), previous(right.size() + 1), row(right.size() + 1);
  std::iota(previous.begin(), previous.end(), 0);
  for (std::size_t i = 1; i <= left.size(); ++i) {
    row[0] = i;
    for (std::size_t j = 1; j <= right.size(); ++j) {
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) row[j] = std::min(row[j], older[j - 2] + 1);
    }
    older.swap(previous);
    previous.swap(row);
  }
  return previous.back();
}

std::string_view path_of(const Span& span) { return span ? std::string_view(span.file->path()) : ""; }

}  // namespace

void Diagnostics::add(Diagnostic diagnostic) {
  const auto repeats = [&](const Diagnostic& earlier) {
    return earlier.span.begin == diagnostic.span.begin && earlier.message == diagnostic.message &&
           path_of(earlier.span) == path_of(diagnostic.span);
  };
  const auto is_as_severe = [&](const Diagnostic& earlier) { return earlier.severity == diagnostic.severity; };
  const auto as_severe = std::count_if(all_.begin(), all_.end(), is_as_severe);
  if (as_severe > max_diagnostics || std::any_of(all_.begin(), all_.end(), repeats)) return;
  if (as_severe == max_diagnostics)
    diagnostic = {diagnostic.severity, "too-many", "there are more, which are left out"};
  all_.push_back(std::move(diagnostic));
}

void Diagnostics::error(std::string code, Span span, std::string message) {
  add({Severity::error, std::move(code), std::move(message), std::move(span)});
}

void Diagnostics::warning(std::string code, Span span, std::string message) {
  add({Severity::warning, std::move(code), std::move(message), std::move(span)});
}

bool Diagnostics::has_errors() const {
  return std::any_of(all_.begin(), all_.end(), [](const Diagnostic& one) { return one.severity == Severity::error; });
}

std::optional<std::string> nearest_name(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr std::size_t longest_name = 200;
  std::optional<std::string> nearest;
  if (name.size() > longest_name) return nearest;
  std::size_t best = std::min<std::size_t>((name.size() + 1) / 3, 4) + 1;
  for (const std::string& candidate : candidates) {
    if (candidate == name || candidate.size() >= name.size() + best || name.size() >= candidate.size() + best) continue;
    if (const std::size_t distance = edit_distance(name, candidate); distance < best) {
      best = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates) {
  const auto nearest = nearest_name(name, candidates);
  return nearest ? "; did you mean `" + *nearest + "`?" : "";
}

}  // namespace railcheck::source
