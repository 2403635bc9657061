#include "frontend/source/characters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "frontend/source/unicode.hpp"

namespace railcheck::source {
namespace {

struct Lookalike {
  std::u32string_view characters;
  std::string_view name;
  std::string_view spelling;
  /// If not, the spelling is only suggested.
  bool certain = true;
};

constexpr std::array lookalikes{
    Lookalike{U"\u00A0\u202F\u2007", "non-breaking space", " "},
    Lookalike{U"\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200A\u205F\u3000", "typographic space", " "},
    Lookalike{U"\u2028\u2029\u0085", "line separator", " "},
    Lookalike{U"\u200B\u200C\u200D\u2060", "zero-width space", ""},
    Lookalike{U"\u200E\u200F", "direction mark", ""},
    Lookalike{U"\uFEFF", "byte-order mark", ""},
    Lookalike{U"\u00AD", "soft hyphen", ""},
    Lookalike{U"‘’‚′´", "curly quote", "'"},
    Lookalike{U"“”„″", "curly double quote", "\""},
    Lookalike{U"‐‑‒–—−", "dash", "-"},
    Lookalike{U"ﬀ", "ligature", "ff"},
    Lookalike{U"ﬁ", "ligature", "fi"},
    Lookalike{U"ﬂ", "ligature", "fl"},
    Lookalike{U"ﬃ", "ligature", "ffi"},
    Lookalike{U"ﬄ", "ligature", "ffl"},
    Lookalike{U"ﬅﬆ", "ligature", "st"},
    // The last two are where the Symbol and Wingdings fonts keep their arrows.
    Lookalike{U"→⟶➔➝➞\uF0AE\uF0E0", "arrow", "->"},
    Lookalike{U"⇒⟹", "double arrow", "=>"},
    Lookalike{U"↔⟷⇔⟺", "two-way arrow", "<->"},
    Lookalike{U"∧", "logical and", "&&"},
    Lookalike{U"∨", "logical or", "||"},
    Lookalike{U"¬", "not sign", "!"},
    Lookalike{U"≤⩽", "less-or-equal sign", "<="},
    Lookalike{U"≥⩾", "greater-or-equal sign", ">="},
    Lookalike{U"≠", "not-equal sign", "!="},
    Lookalike{U"≈", "almost-equal sign", "==", false},
    Lookalike{U"‖∥", "double bar", "||"},
    Lookalike{U"∣", "vertical bar", "|"},
    Lookalike{U"∗", "asterisk operator", "*"},
    Lookalike{U"∖", "set minus", "\\"},
    Lookalike{U"⟨\u2329\u3008", "angle bracket", "<"},
    Lookalike{U"⟩\u232A\u3009", "angle bracket", ">"},
    Lookalike{U"⋄◇◊♢", "diamond", "<>"},
    Lookalike{U"□◻", "box", "[]"},
    Lookalike{U"·⋅", "middle dot", ".", false},
    Lookalike{U"…", "ellipsis", "..", false},
    Lookalike{U"×", "multiplication sign", "*` or `#", false},
    Lookalike{U"∀", "for-all sign", "forall", false},
    Lookalike{U"∃", "there-exists sign", "exists", false},
    Lookalike{U"∈", "element-of sign", "in", false},
    Lookalike{U"∑Σ", "summation sign", "sum", false},
    Lookalike{U"μµ", "Greek mu", "mu", false},
    Lookalike{U"ν", "Greek nu", "nu", false},
    Lookalike{U"λ", "Greek lambda", "lambda", false},
    Lookalike{U"τ", "Greek tau", "tau", false},
    Lookalike{U"δ", "Greek delta", "delta", false},
};

const Lookalike* lookalike_of(char32_t character) {
  const auto* found = std::find_if(lookalikes.begin(), lookalikes.end(), [&](const Lookalike& lookalike) {
    return lookalike.characters.find(character) != std::u32string_view::npos;
  });
  return found == lookalikes.end() ? nullptr : found;
}

bool is_full_width(char32_t character) { return character >= 0xFF01 && character <= 0xFF5E; }

std::string_view character_name(char32_t character) {
  if (const Lookalike* lookalike = lookalike_of(character)) return lookalike->name;
  if (is_full_width(character)) return "full-width form";
  if (character >= 0xC0 && character <= 0x24F && character != U'÷') return "accented letter";
  if (character >= 0x300 && character <= 0x36F) return "combining accent";
  if (character >= 0x370 && character <= 0x3FF) return "Greek letter";
  if (character >= 0x400 && character <= 0x4FF) return "Cyrillic letter";
  return character == replacement_character ? "a character lost in an earlier conversion" : "";
}

}  // namespace

std::string describe_character(char32_t character) {
  std::string shown;
  append_character(shown, character);
  const std::string_view name = character_name(character);
  return fmt::format("`{}` (U+{:04X}{}{})", shown, std::uint32_t{character}, name.empty() ? "" : ", ", name);
}

bool is_foreign_letter(char32_t character) {
  // The first and the last of each range.
  constexpr std::array<std::u32string_view, 14> ranges{
      U"\u00AA\u00AA", U"\u00BA\u00BA", U"\u00C0\u00D6", U"\u00D8\u00F6", U"\u00F8\u024F",
      U"\u0388\u03F5", U"\u0400\u0481", U"\u048A\u052F", U"\u1E00\u1EFF", U"\u3041\u3096",
      U"\u30A1\u30FA", U"\u30FC\u30FE", U"\u4E00\u9FFF", U"\uAC00\uD7A3"};
  return std::any_of(ranges.begin(), ranges.end(),
                     [&](std::u32string_view range) { return character >= range[0] && character <= range[1]; });
}

std::optional<std::string> ascii_spelling(char32_t character, Syntax syntax) {
  if (is_full_width(character)) return std::string(1, static_cast<char>(character - 0xFF01 + '!'));
  const Lookalike* lookalike = lookalike_of(character);
  if (lookalike == nullptr || !lookalike->certain) return std::nullopt;
  if (syntax == Syntax::fsp && lookalike->spelling == "=>") return "->";
  // As `==` it would bind more tightly than the author meant, and `[]` is mCRL2's empty list.
  if (syntax == Syntax::mcrl2 && (lookalike->spelling == "<->" || lookalike->spelling == "[]")) return std::nullopt;
  return std::string(lookalike->spelling);
}

std::string likely_meaning(char32_t character) {
  const Lookalike* lookalike = lookalike_of(character);
  return lookalike != nullptr && !lookalike->certain ? std::string(lookalike->spelling) : "";
}

}  // namespace railcheck::source
