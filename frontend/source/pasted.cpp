#include "frontend/source/pasted.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "frontend/source/characters.hpp"
#include "frontend/source/stop.hpp"
#include "frontend/source/unicode.hpp"

namespace railcheck::source {
namespace {

bool is_ascii_byte(char byte) { return static_cast<unsigned char>(byte) < 0x80; }

/// The length of `rest` up to and with `closer`, or all of it.
std::size_t length_through(std::string_view rest, std::size_t from, std::string_view closer) {
  const std::size_t found = rest.find(closer, from);
  return found == std::string_view::npos ? rest.size() : found + closer.size();
}

std::size_t comment_length(std::string_view rest, Syntax syntax) {
  if (syntax == Syntax::fsp && rest.starts_with("/*")) return length_through(rest, 2, "*/");
  const std::string_view opener = syntax == Syntax::fsp ? "//" : syntax == Syntax::mcrl2 ? "%" : "#";
  return rest.starts_with(opener) ? length_through(rest, 0, "\n") : 0;
}

std::size_t string_length(std::string_view rest, Syntax syntax) {
  const char quote = rest.front();
  if (quote != '"' && (quote != '\'' || syntax != Syntax::toml)) return 0;
  const bool multiline = syntax == Syntax::toml && rest.starts_with(std::string(3, quote));
  const std::string closer(multiline ? 3 : 1, quote);
  for (std::size_t at = closer.size(); at < rest.size(); ++at) {
    if (rest.substr(at).starts_with(closer)) return at + closer.size();
    if (rest[at] == '\n' && !multiline) return at;
    if (rest[at] == '\\' && quote == '"' && syntax == Syntax::toml) ++at;
  }
  return rest.size();
}

class PasteRepair {
 public:
  PasteRepair(const Span& span, Syntax syntax)
      : span_(span), text_(std::string_view(span.file->text()).substr(0, span.end)), syntax_(syntax) {
    for (std::size_t at = span.begin; at < text_.size();) {
      stop_point();
      const std::string_view rest = text_.substr(at);
      if (!is_ascii_byte(rest.front())) {
        at = take_foreign(at);
      } else {
        at += std::max({comment_length(rest, syntax), string_length(rest, syntax), std::size_t{1}});
      }
    }
  }

  /// One diagnostic for each distinct character, at its first use. Returns whether all could be read.
  bool report(Diagnostics& diagnostics) const {
    std::vector<std::pair<char32_t, Use>> uses(uses_.begin(), uses_.end());
    std::sort(uses.begin(), uses.end(), [](const auto& a, const auto& b) { return a.second.begin < b.second.begin; });
    bool readable = true;
    for (const auto& [character, use] : uses) {
      const Span first{span_.file, use.begin, use.end};
      const std::string more = use.count > 1 ? fmt::format(" ({} times)", use.count) : "";
      if (const auto spelling = ascii_spelling(character, syntax_)) {
        const std::string reading = spelling->empty() ? "ignored" : "read as `" + *spelling + "`";
        diagnostics.warning("pasted-character", first, describe_character(character) + " is " + reading + more);
        continue;
      }
      const std::string meaning = likely_meaning(character);
      diagnostics.error("unexpected-character", first,
                        describe_character(character) + " cannot stand outside a comment" + more +
                            (meaning.empty() ? "" : "; did you mean `" + meaning + "`?"));
      readable = false;
    }
    return readable;
  }

  Span result() && {
    if (anchors_.empty()) return span_;
    const auto end = static_cast<std::uint32_t>(repaired_.size() + (span_.end - copied_));
    repaired_.append(span_.file->text(), copied_);
    return {std::make_shared<const File>(span_.file, std::move(repaired_), std::move(anchors_)), span_.begin, end};
  }

 private:
  struct Use {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::size_t count = 0;
  };

  std::size_t take_foreign(std::size_t at) {
    // FSP's lexer decides where a letter may stand.
    if (std::size_t after = at; syntax_ == Syntax::fsp && is_foreign_letter(next_character(text_, after))) return after;
    const auto [spelling, end] = replace(at);
    const bool opens_string = spelling == "\"" || (spelling == "'" && syntax_ == Syntax::toml);
    return opens_string ? close_curly_string(end, *spelling) : end;
  }

  /// What stands between curly quotes is a string, and stays as it is.
  std::size_t close_curly_string(std::size_t at, const std::string& quote) {
    while (at < text_.size() && text_[at] != '\n') {
      if (text_[at] == quote.front()) return at + 1;
      const std::size_t start = at;
      if (ascii_spelling(next_character(text_, at), syntax_) == quote) return replace(start).second;
    }
    return at;
  }

  std::pair<std::optional<std::string>, std::size_t> replace(std::size_t begin) {
    std::size_t end = begin;
    const char32_t character = next_character(text_, end);
    const Use first{static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
    ++uses_.try_emplace(character, first).first->second.count;
    auto spelling = ascii_spelling(character, syntax_);
    if (spelling) {
      repaired_.append(text_.substr(copied_, begin - copied_)).append(*spelling);
      copied_ = end;
      anchors_.push_back({static_cast<std::uint32_t>(repaired_.size()), first.end});
    }
    return {std::move(spelling), end};
  }

  Span span_;
  std::string_view text_;
  Syntax syntax_;
  std::map<char32_t, Use> uses_;
  std::string repaired_;
  std::size_t copied_ = 0;
  std::vector<Anchor> anchors_;
};

}  // namespace

Span repair_pasted(const Span& text, Syntax syntax, Diagnostics& diagnostics) {
  const std::string_view bytes = text.text();
  if (std::all_of(bytes.begin(), bytes.end(), is_ascii_byte)) return text;
  PasteRepair repair(text, syntax);
  return repair.report(diagnostics) ? std::move(repair).result() : Span{};
}

}  // namespace railcheck::source
