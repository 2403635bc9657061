#include "frontend/source/read.hpp"

#include <doctest/doctest.h>

#include <random>

#include "frontend/source/pasted.hpp"
#include "frontend/source/unicode.hpp"
#include "tests/support/scratch.hpp"

using namespace railcheck;
using namespace std::string_literals;

namespace {

std::string decoded(const std::string& bytes) {
  source::Diagnostics diagnostics;
  const auto file = source::decode("m.lts", bytes, diagnostics);
  return file ? file->text() : diagnostics.all().at(0).code;
}

template <typename Unit>
std::string wide(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - i : i)));
    }
  }
  return bytes;
}

source::Diagnostic refusal(const std::string& path, const source::ReadOptions& options = {}) {
  source::Diagnostics diagnostics;
  CHECK(source::read_file(path, diagnostics, options) == nullptr);
  REQUIRE(diagnostics.all().size() == 1);
  return diagnostics.all().front();
}

struct Repair {
  source::Diagnostics diagnostics;
  source::Span result;

  Repair(const std::string& text, source::Syntax syntax)
      : result(source::repair_pasted(source::whole(source::make_file("m", text)), syntax, diagnostics)) {}
  std::string text() const { return std::string(result.text()); }
};

}  // namespace

TEST_CASE("every encoding gives the same text") {
  const std::string text = "P = STOP. // Zürich 駅 🚆\n";
  CHECK(decoded(text) == text);
  CHECK(decoded("\xEF\xBB\xBF" + text) == text);
  for (const bool big_endian : {false, true}) {
    CHECK(decoded(wide<char16_t>(u"\uFEFFP = STOP. // Zürich 駅 🚆\r\n", big_endian)) == text);
    CHECK(decoded(wide<char16_t>(u"P = STOP. // Zürich 駅 🚆\n", big_endian)) == text);
    CHECK(decoded(wide<char32_t>(U"\uFEFFP = STOP. // Zürich 駅 🚆\n", big_endian)) == text);
    CHECK(decoded(wide<char32_t>(U"P = STOP. // Zürich 駅 🚆\n", big_endian)) == text);
  }
}

TEST_CASE("what is not UTF-8 is Windows-1252, with a note at the first such character") {
  source::Diagnostics diagnostics;
  const auto file = source::decode("m", "a\n% Z\xFCrich \x80 \x93x\x94", diagnostics);
  CHECK(file->text() == "a\n% Zürich € “x”");
  CHECK(diagnostics.all().at(0).severity == source::Severity::note);
  CHECK(diagnostics.all().at(0).span.position().line == 2);
  CHECK(diagnostics.all().at(0).span.position().column == 4);
  CHECK(decoded("\xEF\xBB\xBFü \xFC") == "ü ü");
}

TEST_CASE("line ends become newlines") {
  CHECK(decoded("a\r\nb\rc\nd") == "a\nb\nc\nd");
  CHECK(decoded("a\r\n\x1A") == "a\n");
}

TEST_CASE("what is no text is refused with its cause") {
  CHECK(decoded("") == "empty-file");
  CHECK(decoded("\xEF\xBB\xBF \r\n") == "empty-file");
  CHECK(decoded("\177ELF\2\1\1\0\0\0\0\0"s) == "binary-file");
  CHECK(decoded("%PDF-1.7\n") == "binary-file");
  CHECK(decoded("{\\rtf1 P = STOP.}") == "binary-file");
}

TEST_CASE("any bytes give UTF-8 without carriage returns, or an error") {
  std::mt19937 random(7);
  const std::string alphabet = "\xFF\xFE\xD8\xDC\xC3\xA9\x81\r\nabc \0"s;
  int accepted = 0;
  for (int round = 0; round < 5000; ++round) {
    std::string bytes(random() % 12, ' ');
    for (char& byte : bytes) byte = alphabet[random() % alphabet.size()];
    source::Diagnostics diagnostics;
    const auto file = source::decode("m", bytes, diagnostics);
    REQUIRE(diagnostics.has_errors() == (file == nullptr));
    if (!file) continue;
    ++accepted;
    REQUIRE(source::is_utf8(file->text()));
    REQUIRE(file->text().find('\r') == std::string::npos);
  }
  CHECK(accepted > 1000);
}

TEST_CASE("files are read under any name, and each failure names its cause") {
  const test::Scratch scratch;
  const std::string path = scratch.write("gare du Nörd/ligne é.lts", "P = STOP.");
  source::Diagnostics diagnostics;
  CHECK(source::read_file(path, diagnostics)->text() == "P = STOP.");
  CHECK(refusal(scratch.folder()).code == "directory");
  CHECK(refusal(path, {.max_bytes = 4}).code == "file-too-large");
  CHECK(refusal("/dev/zero", {.max_bytes = 100'000}).code == "file-too-large");
  CHECK(refusal(path + "/below").code == "unreadable-file");
  const source::Diagnostic missing = refusal(scratch.path("gare du Nörd/ligne é.lst"));
  CHECK(missing.code == "missing-file");
  CHECK(missing.message.ends_with("did you mean `ligne é.lts`?"));
}

TEST_CASE("pasted characters are read as meant, with one warning for each kind") {
  const Repair repair("P\u00A0=\u00A0(ﬁll → x[−1] → P\u200B).", source::Syntax::fsp);
  CHECK(repair.text() == "P = (fill -> x[-1] -> P).");
  CHECK_FALSE(repair.diagnostics.has_errors());
  REQUIRE(repair.diagnostics.all().size() == 5);
  CHECK(repair.diagnostics.all()[2].message == "`→` (U+2192, arrow) is read as `->` (2 times)");
  CHECK(Repair("a ⇒ b", source::Syntax::fsp).text() == "a -> b");
  CHECK(Repair("a ⇒ ¬b’ ∧ n ≤ 2", source::Syntax::mcrl2).text() == "a => !b' && n <= 2");
}

TEST_CASE("comments and strings keep their characters") {
  for (const auto& [text, syntax] : {std::pair{"// →\n/* é\n→ */ \"ü\"", source::Syntax::fsp},
                                     {"a % → 駅", source::Syntax::mcrl2},
                                     {"# →\na = \"\\\" →\"\nb = '''\n’ ' →'''", source::Syntax::toml}}) {
    const Repair repair(text, syntax);
    CHECK(repair.text() == text);
    CHECK(repair.diagnostics.all().empty());
  }
  CHECK(Repair("text = “Zürich – train’s”", source::Syntax::toml).text() == "text = \"Zürich – train’s\"");
}

TEST_CASE("positions after a repair are those that the author sees") {
  const Repair repair("x\n/*é*/ a → ﬃ \u200Bb", source::Syntax::fsp);
  const auto offset = static_cast<std::uint32_t>(repair.text().find('b'));
  CHECK(repair.result.file->position(offset).line == 2);
  CHECK(repair.result.file->position(offset).column == 14);
  CHECK(repair.result.file->as_saved().line(2) == "/*é*/ a → ﬃ \u200Bb");
}

TEST_CASE("only the span is repaired") {
  source::Diagnostics diagnostics;
  const source::Span part{source::make_file("m", "é 'a → b' é"), 4, 11};
  CHECK(source::repair_pasted(part, source::Syntax::mcrl2, diagnostics).text() == "a -> b");
}

TEST_CASE("each character that cannot be read gets an error that names it") {
  const Repair repair("act zoë;\n∀ x", source::Syntax::mcrl2);
  CHECK_FALSE(repair.result);
  REQUIRE(repair.diagnostics.all().size() == 2);
  CHECK(repair.diagnostics.all()[0].message.starts_with("`ë` (U+00EB, accented letter)"));
  CHECK(repair.diagnostics.all()[0].span.position().column == 7);
  CHECK(repair.diagnostics.all()[1].message.ends_with("did you mean `forall`?"));
}

TEST_CASE("a flood of warnings is cut off, and hides no error") {
  source::Diagnostics diagnostics;
  for (int number = 0; number < 2000; ++number) diagnostics.warning("w", {}, std::to_string(number));
  CHECK(diagnostics.all().size() == 501);
  CHECK(diagnostics.all().back().code == "too-many");
  diagnostics.error("e", {}, "late");
  diagnostics.error("e", {}, "late");
  CHECK(diagnostics.all().size() == 502);
  CHECK(diagnostics.has_errors());
}
