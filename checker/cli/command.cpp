#include "checker/cli/command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "frontend/source/diagnostics.hpp"

namespace railcheck::cli {
namespace {

struct Quantity {
  double number = 0;
  /// In lower case.
  std::string unit;
};

std::optional<Quantity> quantity_of(const std::string& text) {
  Quantity quantity;
  const char* const end = text.data() + text.size();
  const auto [rest, error] = std::from_chars(text.data(), end, quantity.number);
  if (error != std::errc() || !std::isfinite(quantity.number) || quantity.number <= 0) return std::nullopt;
  for (const char letter : std::string_view(rest, end)) {
    if (letter != ' ') quantity.unit += static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return quantity;
}

/// A comma is dropped only between groups of three digits, since "1,5" may mean one and a half.
std::string without_separators(const std::string& text) {
  std::string digits;
  for (std::size_t index = 0; index < text.size(); ++index) {
    const bool groups = text[index] == ',' && std::min(text.find(',', index + 1), text.size()) == index + 4;
    if (text[index] != '_' && !groups) digits += text[index];
  }
  return digits;
}

std::optional<std::uint64_t> whole_number_of(const std::string& text) {
  const std::string digits = without_separators(text);
  std::uint64_t number = 0;
  const char* const end = digits.data() + digits.size();
  if (const auto [rest, error] = std::from_chars(digits.data(), end, number); error == std::errc() && rest == end) {
    return number;
  }
  const auto quantity = quantity_of(digits);
  const bool scientific = quantity && quantity->unit.empty() && digits.find_first_of("eE") != std::string::npos;
  if (!scientific || quantity->number > 1e18 || quantity->number != std::floor(quantity->number)) return std::nullopt;
  return static_cast<std::uint64_t>(quantity->number);
}

}  // namespace

std::string Arguments::text(const std::string& name, const std::string& otherwise) const {
  return has(name) ? values_.at(name).back() : otherwise;
}

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>{};
}

std::optional<std::uint64_t> Arguments::count(const std::string& name, std::uint64_t least, std::uint64_t most) const {
  if (!has(name)) return std::nullopt;
  const auto number = whole_number_of(text(name));
  if (!number || *number < least || *number > most) {
    const std::string range =
        most == UINT64_MAX ? fmt::format("from {}", least) : fmt::format("from {} to {}", least, most);
    usage_error(fmt::format("{} takes a whole number {}, not `{}`", name, range, text(name)));
  }
  return number;
}

std::optional<std::uint64_t> Arguments::bytes(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  const auto quantity = quantity_of(text(name));
  double factor = 1;
  for (const std::string prefix : {"", "k", "m", "g", "t"}) {
    const bool fits = quantity && (quantity->unit == prefix || quantity->unit == prefix + "b" ||
                                   quantity->unit == prefix + "i" || quantity->unit == prefix + "ib");
    // Less than a megabyte is a forgotten unit.
    if (fits && quantity->number * factor >= 1U << 20U) {
      return static_cast<std::uint64_t>(std::min(quantity->number * factor, 1e18));
    }
    factor *= 1024;
  }
  usage_error(fmt::format("{} takes a size of at least 1M, such as 512M or 4G, not `{}`", name, text(name)));
}

std::optional<double> Arguments::seconds(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  const std::map<std::string, double> units{{"", 1}, {"ms", 0.001}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}};
  const auto quantity = quantity_of(text(name));
  if (!quantity || !units.contains(quantity->unit)) {
    usage_error(fmt::format("{} takes a time above zero, such as 90, 1.5 or 10m, not `{}`", name, text(name)));
  }
  return quantity->number * units.at(quantity->unit);
}

void usage_error(const std::string& message) { throw source::InputError("usage", {}, message); }

OptionGroup model_options() {
  return {
      "Model",
      {{"--target", "NAME", "the FSP process or composite (default: the last composite, or else the last process)"},
       {.name = "-D", .value = "NAME=VALUE", .help = "give a constant another value", .repeatable = true},
       {"--language", "LANGUAGE", "by default told from the extension, then from the text", {"fsp", "mcrl2", "aut"}}}};
}

OptionGroup limit_options() {
  return {"Limits and engine",
          {{"--threads", "N", "how many threads search (default: one for each processor)"},
           {"--max-states", "N", "stop after this many states"},
           {"--max-memory", "SIZE", "stop at this much memory, such as 4G (default: 90% of what is available)"},
           {"--timeout", "SECONDS", "stop after this long; 10m and 2h work too"},
           {"--no-native", "", "interpret the rules, and compile nothing to machine code"},
           {"--no-compress", "", "store wide states whole"}}};
}

OptionGroup strategy_options() {
  return {"Search",
          {{"--no-por", "", "use no partial-order reduction"},
           {"--strategy",
            "ORDER",
            "bfs gives shortest traces; the others reach deep faults sooner",
            {"bfs", "dfs", "random"}},
           {"--seed", "N", "the seed of the random strategy"}}};
}

OptionGroup output_options() {
  return {"Output",
          {{"--format", "FORMAT", "what standard output gets", {"text", "json"}},
           {"--color", "WHEN", "auto colours a terminal, unless NO_COLOR is set", {"auto", "always", "never"}}}};
}

}  // namespace railcheck::cli
