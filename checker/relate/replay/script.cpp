#include "checker/relate/replay/script.hpp"

#include <algorithm>
#include <ostream>

#include "checker/relate/labels/spelling.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::relate {
namespace {

constexpr std::string_view trace_heading = "railcheck-trace";
constexpr std::size_t max_script_errors = 20;

std::string current_trace_heading() { return std::string(trace_heading) + ' ' + std::to_string(trace_file_version); }

bool starts_comment(std::string_view text) {
  return text.starts_with('#') || text.starts_with('%') || text.starts_with("//");
}

/// The length of the unquoted action at the start of the text, or nothing if its brackets do not match.
std::optional<std::size_t> action_length(std::string_view text) {
  int depth = 0;
  std::size_t at = 0;
  for (; at < text.size(); ++at) {
    const std::string_view rest = text.substr(at);
    if (depth == 0) {
      if (rest[0] == ',' || rest[0] == ';' || rest[0] == ']' || rest.starts_with("->") || starts_comment(rest)) break;
      if (rest[0] == ' ' || rest[0] == '\t') {
        const std::size_t next = text.find_first_not_of(" \t", at);
        if (next == std::string_view::npos || (text[at - 1] != '|' && text[next] != '|' && text[next] != '(')) break;
        at = next - 1;
      }
    }
    depth += nesting_change(rest[0]);
    if (depth < 0) return std::nullopt;
  }
  return depth == 0 ? std::optional(at) : std::nullopt;
}

/// Such as `3`, `3.` or `3:` before an action.
std::string_view without_step_number(std::string_view line) {
  std::size_t end = line.find_first_not_of("0123456789");
  if (end == 0 || end == std::string_view::npos) return line;
  if (line[end] == '.' || line[end] == ':' || line[end] == ')') ++end;
  const std::string_view rest = trimmed(line.substr(end));
  const bool is_apart = end < line.size() && (line[end] == ' ' || line[end] == '\t');
  return is_apart && !starts_comment(rest) ? rest : line;
}

class ScriptReader {
 public:
  explicit ScriptReader(source::FilePtr file) : file_(std::move(file)) {}

  void read_line(std::string_view line) {
    if (line.empty() || starts_comment(line)) return;
    if (line.starts_with(trace_heading)) {
      if (tidy_action(line) == current_trace_heading()) return;
      throw source::InputError("bad-version", span_of(line),
                               "this railcheck reads only traces that start with `" + current_trace_heading() + '`');
    }
    if (script_.end != Script::End::anywhere) refuse(line, "nothing can follow `@end`");
    if (line.starts_with('@')) {
      read_directive(line);
      return;
    }
    for (line = without_step_number(line); !line.empty() && !starts_comment(line); line = trimmed(line)) {
      if (line.starts_with("->")) {
        line.remove_prefix(2);
      } else if (std::string_view(",;.[]").find(line[0]) != std::string_view::npos) {
        line.remove_prefix(1);
      } else {
        line.remove_prefix(read_action(line));
      }
    }
  }

  Script finish() && {
    if (script_.loop_start == script_.entries.size()) refuse(loop_line_, "`@loop` must be followed by an action");
    return std::move(script_);
  }

 private:
  source::Span span_of(std::string_view part) const {
    const auto begin = static_cast<std::uint32_t>(part.data() - file_->text().data());
    return {file_, begin, begin + static_cast<std::uint32_t>(part.size())};
  }

  [[noreturn]] void refuse(std::string_view part, const std::string& message) const {
    throw source::InputError("bad-trace", span_of(part), message);
  }

  /// Returns how much of the text it took.
  std::size_t read_action(std::string_view text) {
    if (text[0] != '"') {
      const auto length = action_length(text);
      if (!length) refuse(text, "the brackets of this action do not match");
      std::string_view action = text.substr(0, *length);
      if (action.ends_with('.')) action.remove_suffix(1);
      script_.entries.push_back({std::string(action), span_of(action), ""});
      return *length;
    }
    std::string action;
    for (std::size_t at = 1; at < text.size(); ++at) {
      if (text[at] == '"') {
        script_.entries.push_back({std::move(action), span_of(text.substr(0, at + 1)), ""});
        return at + 1;
      }
      if (text[at] == '\\' && at + 1 < text.size()) ++at;
      action += text[at];
    }
    refuse(text, "this quotation mark is never closed");
  }

  void read_directive(std::string_view line) {
    const std::string_view name = line.substr(0, line.find_first_of(" \t"));
    const std::string_view value = trimmed(line.substr(name.size()));
    const std::string_view word = trimmed(value.substr(0, value.find('#')));
    if (name == "@model") {
      script_.model = value;
    } else if (name == "@target") {
      script_.target = word;
    } else if (name == "@constant") {
      const std::size_t equals = value.find('=');
      if (equals == std::string_view::npos) refuse(line, "expected `@constant NAME=VALUE`");
      script_.constants[std::string(trimmed(value.substr(0, equals)))] = trimmed(value.substr(equals + 1));
    } else if (name == "@loop") {
      if (!word.empty()) refuse(word, "the actions of the loop go on the lines after `@loop`");
      if (script_.loop_start) refuse(line, "a trace has at most one `@loop`");
      script_.loop_start = script_.entries.size();
      loop_line_ = line;
    } else if (name == "@end") {
      if (script_.loop_start) refuse(line, "a trace with a `@loop` has no end");
      if (word != "deadlock" && word != "error") refuse(line, "expected `@end deadlock` or `@end error`");
      script_.end = word == "error" ? Script::End::error : Script::End::deadlock;
    } else {
      refuse(name, "unknown directive `" + std::string(name) + '`' +
                       source::did_you_mean(name, {"@model", "@target", "@constant", "@loop", "@end"}));
    }
  }

  source::FilePtr file_;
  Script script_;
  std::string_view loop_line_;
};

bool needs_quotes(std::string_view action) {
  return action.empty() || !is_word_character(action.front()) || action.ends_with('.') ||
         action.starts_with(trace_heading) || action_length(action) != action.size() ||
         without_step_number(action) != action;
}

std::string on_one_line(std::string text) {
  std::replace(text.begin(), text.end(), '\n', ' ');
  return text;
}

}  // namespace

std::optional<Script> read_script(const source::FilePtr& file, source::Diagnostics& diagnostics) {
  ScriptReader reader(file);
  std::size_t errors = 0;
  for (std::uint32_t number = 1; number <= file->line_count() + 1 && errors < max_script_errors; ++number) {
    source::stop_point();
    try {
      if (number <= file->line_count()) {
        reader.read_line(trimmed(file->line(number)));
      } else if (errors == 0) {
        return std::move(reader).finish();
      }
    } catch (const source::InputError& error) {
      diagnostics.add(error.diagnostic());
      if (error.diagnostic().code == "bad-version") break;
      ++errors;
    }
  }
  return std::nullopt;
}

void write_script(std::ostream& out, const Script& script) {
  out << current_trace_heading() << '\n';
  if (!script.model.empty()) out << "@model " << on_one_line(script.model) << '\n';
  if (!script.target.empty()) out << "@target " << script.target << '\n';
  for (const auto& [name, value] : script.constants) out << "@constant " << name << '=' << on_one_line(value) << '\n';
  for (std::size_t index = 0; index < script.entries.size(); ++index) {
    const Script::Entry& entry = script.entries[index];
    if (script.loop_start == index) out << "@loop\n";
    out << (needs_quotes(entry.action) ? in_quotes(entry.action) : entry.action);
    if (!entry.remark.empty()) out << "  # " << on_one_line(entry.remark);
    out << '\n';
  }
  if (script.end != Script::End::anywhere)
    out << (script.end == Script::End::error ? "@end error\n" : "@end deadlock\n");
}

}  // namespace railcheck::relate
