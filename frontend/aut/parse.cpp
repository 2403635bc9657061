#include "frontend/aut/parse.hpp"

#include <algorithm>
#include <charconv>
#include <unordered_map>

#include "frontend/source/stop.hpp"

namespace railcheck::aut {
namespace {

/// Reads one line from both ends, because a label may hold any character.
class LineReader {
 public:
  LineReader(const source::FilePtr& file, std::string_view line) : file_(file), rest_(line) { trim(); }

  std::string_view rest() const { return rest_; }

  source::Span span_of(std::string_view part) const {
    const auto begin = static_cast<std::uint32_t>(part.data() - file_->text().data());
    return {file_, begin, begin + static_cast<std::uint32_t>(part.size())};
  }

  [[noreturn]] void refuse(std::string_view part, std::string message, std::string code = "syntax") const {
    throw source::InputError(std::move(code), span_of(part), std::move(message));
  }

  void expect(std::string_view token, std::string_view purpose) {
    if (!rest_.starts_with(token))
      refuse(rest_.substr(0, 1), "expected `" + std::string(token) + "` " + std::string(purpose));
    rest_.remove_prefix(token.size());
    trim();
  }

  void expect_last(char token, std::string_view purpose) {
    if (!rest_.ends_with(token))
      refuse(rest_.substr(rest_.size()), std::string("expected `") + token + "` " + std::string(purpose));
    rest_.remove_suffix(1);
    trim();
  }

  /// These two take a run of digits.
  std::string_view digits(std::string_view meaning) {
    const std::string_view found(rest_.begin(), std::find_if_not(rest_.begin(), rest_.end(), is_digit));
    if (found.empty()) refuse(rest_.substr(0, 1), "expected " + std::string(meaning));
    rest_.remove_prefix(found.size());
    trim();
    if (!rest_.empty() && is_digit(rest_.front()) && rest_.find('/') < rest_.find(',')) refuse_probability();
    return found;
  }

  std::string_view last_digits(std::string_view meaning) {
    const std::string_view found(std::find_if_not(rest_.rbegin(), rest_.rend(), is_digit).base(), rest_.end());
    if (found.empty())
      refuse(rest_.substr(rest_.size() - std::min<std::size_t>(rest_.size(), 1)), "expected " + std::string(meaning));
    rest_.remove_suffix(found.size());
    trim();
    if (!rest_.empty() && is_digit(rest_.back()) && rest_.find('/', rest_.rfind(',')) != std::string_view::npos) {
      refuse_probability();
    }
    return found;
  }

  std::uint32_t number(std::string_view digits) const {
    std::uint32_t value = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc{} || value > max_states) {
      refuse(digits, "this number is above the limit of " + std::to_string(max_states), "limit");
    }
    return value;
  }

 private:
  static bool is_digit(char character) { return character >= '0' && character <= '9'; }
  static bool is_blank(char character) { return character == ' ' || character == '\t'; }

  void trim() {
    while (!rest_.empty() && is_blank(rest_.front())) rest_.remove_prefix(1);
    while (!rest_.empty() && is_blank(rest_.back())) rest_.remove_suffix(1);
  }

  [[noreturn]] void refuse_probability() const { refuse(rest_, "probabilities are not supported", "unsupported"); }

  const source::FilePtr& file_;
  std::string_view rest_;
};

class AutomatonReader {
 public:
  AutomatonReader() { automaton_.labels.push_back({"tau", {}, {}}); }

  bool has_header() const { return automaton_.state_count > 0; }

  void read_header(LineReader line) {
    automaton_.header = line.span_of(line.rest());
    line.expect("des", "to start the header, `des (initial state, transitions, states)`");
    line.expect("(", "after `des`");
    const std::string_view initial = line.digits("the number of the initial state");
    line.expect(",", "after the initial state");
    const std::string_view transitions = line.digits("the number of transitions");
    line.expect(",", "after the number of transitions");
    const std::string_view states = line.digits("the number of states");
    line.expect(")", "after the number of states");
    if (!line.rest().empty()) line.refuse(line.rest(), "expected the end of the line after the header");
    promised_ = line.number(transitions);
    promise_ = line.span_of(transitions);
    automaton_.state_count = line.number(states);
    if (automaton_.state_count == 0) line.refuse(states, "there must be at least one state", "bad-state");
    automaton_.initial = state(line, initial);
  }

  void read_transition(LineReader line) {
    ++listed_;
    line.expect("(", "to start a transition, `(source, \"label\", target)`");
    const std::uint32_t from = state(line, line.digits("the number of the source state"));
    line.expect(",", "after the source state");
    line.expect_last(')', "to end the transition");
    const std::uint32_t to = state(line, line.last_digits("the number of the target state"));
    line.expect_last(',', "between the label and the target state");
    label(line).transitions.emplace_back(from, to);
  }

  Automaton finish() && {
    if (listed_ != promised_) {
      throw source::InputError("wrong-count", promise_,
                               "the header counts " + std::to_string(promised_) + " transitions, but the file has " +
                                   std::to_string(listed_) + (listed_ < promised_ ? "; is it cut short?" : ""));
    }
    return std::move(automaton_);
  }

 private:
  std::uint32_t state(const LineReader& line, std::string_view digits) const {
    const std::uint32_t number = line.number(digits);
    if (number >= automaton_.state_count) {
      line.refuse(digits,
                  "there is no state " + std::to_string(number) + ": the header allows 0 to " +
                      std::to_string(automaton_.state_count - 1),
                  "bad-state");
    }
    return number;
  }

  Label& label(const LineReader& line) {
    std::string_view text = line.rest();
    if (text.starts_with('"')) {
      if (text.size() < 2 || !text.ends_with('"')) line.refuse(text, "expected `\"` to end this label");
      text = text.substr(1, text.size() - 2);
    } else if (text == "i") {
      text = "tau";  // as CADP writes it
    }
    if (text.empty()) line.refuse(line.rest(), "expected a label; a hidden step is written \"tau\"");
    const auto [entry, added] = numbers_.try_emplace(text, automaton_.labels.size());
    if (added) automaton_.labels.push_back({text, {}, {}});
    Label& found = automaton_.labels[entry->second];
    if (!found.span) found.span = line.span_of(line.rest());
    return found;
  }

  Automaton automaton_;
  std::unordered_map<std::string_view, std::size_t> numbers_{{"tau", 0}};
  std::uint64_t promised_ = 0;
  std::uint64_t listed_ = 0;
  source::Span promise_;
};

}  // namespace

std::optional<Automaton> parse(const source::FilePtr& file, source::Diagnostics& diagnostics) {
  AutomatonReader reader;
  std::size_t errors = 0;
  const auto attempt = [&](const auto& work) {
    try {
      work();
    } catch (const source::InputError& error) {
      diagnostics.add(error.diagnostic());
      ++errors;
    }
  };
  for (std::uint32_t number = 1; number <= file->line_count(); ++number) {
    source::stop_point();
    const LineReader line(file, file->line(number));
    if (line.rest().empty() || line.rest().starts_with('%')) continue;
    attempt([&] { reader.has_header() ? reader.read_transition(line) : reader.read_header(line); });
    if (!reader.has_header() || errors == max_errors) return std::nullopt;
  }
  if (!reader.has_header()) {
    diagnostics.error("syntax", {file, 0, 0}, "expected the header, `des (initial state, transitions, states)`");
    return std::nullopt;
  }
  std::optional<Automaton> automaton;
  attempt([&] { automaton = std::move(reader).finish(); });
  if (errors > 0) return std::nullopt;
  return automaton;
}

}  // namespace railcheck::aut
