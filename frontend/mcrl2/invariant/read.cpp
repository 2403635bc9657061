#include "frontend/mcrl2/invariant/read.hpp"

#include "frontend/mcrl2/syntax/parse.hpp"
#include "frontend/mcrl2/syntax/tokens.hpp"
#include "frontend/mcrl2/types/symbols.hpp"

namespace railcheck::mcrl2 {
namespace {

class InvariantFileReader {
 public:
  InvariantFileReader(const source::FilePtr& file, source::Diagnostics& diagnostics)
      : input_{file, 0, static_cast<std::uint32_t>(file->text().size())}, diagnostics_(diagnostics) {}

  InvariantGroup read() {
    if (!report_errors(diagnostics_, [&] { read_header(); })) return {};
    bool attempted = false;
    for (;;) {
      syntax::parse_declarations(input_, group_.declarations, diagnostics_);
      if (token().empty()) break;
      attempted = true;
      if (!report_errors(diagnostics_, [&] { read_invariant(); })) skip_declaration();
    }
    if (!attempted) diagnostics_.error("syntax", {input_.file, 0, 0}, "this file has no `invariant NAME: CONDITION;`");
    return std::move(group_);
  }

 private:
  std::string_view token() const { return syntax::next_token(input_.text().data(), syntax::end_of(input_.text())); }

  source::Span take() {
    syntax::skip_blanks(input_);
    const std::uint32_t begin = input_.begin;
    input_.begin += static_cast<std::uint32_t>(token().size());
    return {input_.file, begin, input_.begin};
  }

  void expect(std::string_view wanted, std::string_view description) {
    if (token() != wanted) syntax::fail_expecting(input_, description);
    take();
  }

  void read_header() {
    constexpr std::string_view header = "`version 1;` at the start of a file of invariants";
    expect("version", header);
    expect("1", "version 1, the only one that this railcheck reads");
    expect(";", "`;`");
  }

  void read_invariant() {
    expect("invariant", "`invariant NAME: CONDITION;` or a section such as `map`");
    if (!syntax::is_word(token())) syntax::fail_expecting(input_, "a name for the invariant");
    const source::Span name = take();
    expect(":", "`:`");
    if (!names_.emplace(name.text()).second) {
      throw source::InputError("duplicate-declaration", name,
                               "there is already an invariant `" + std::string(name.text()) + "`");
    }
    syntax::Node condition = syntax::parse_data(input_);
    expect(";", "`;` or an operator");
    group_.invariants.push_back({std::string(name.text()), std::move(condition)});
  }

  void skip_declaration() {
    while (!token().empty() && take().text() != ";") {
    }
  }

  source::Span input_;
  source::Diagnostics& diagnostics_;
  InvariantGroup group_;
  std::set<std::string> names_;
};

/// Also recorded with this in front, a name after a `.` may be a parameter even where a variable has that name.
constexpr char qualified_mark = '.';

const syntax::Node& innermost_head(const syntax::Node& node) {
  return node.kind == syntax::Kind::application || node.kind == syntax::Kind::update ? innermost_head(node[0]) : node;
}

void collect_names(const syntax::Node& node, std::set<std::string>& names) {
  if (node.kind == syntax::Kind::name) names.insert(node.text);
  if (node.kind != syntax::Kind::binder && node.kind != syntax::Kind::comprehension) {
    for (const syntax::Node& child : node.children) collect_names(child, names);
    if (node.is(syntax::Kind::infix, ".")) names.insert(qualified_mark + innermost_head(node[1]).text);
    return;
  }
  std::set<std::string> inside;
  collect_names(node.children.back(), inside);
  for (const syntax::Node& typed : std::span(node.children).first(node.children.size() - 1)) {
    for (const syntax::Node& bound : std::span(typed.children).first(typed.children.size() - 1)) {
      if (!inside.contains(qualified_mark + bound.text)) inside.erase(bound.text);
    }
  }
  names.merge(inside);
}

}  // namespace

std::vector<InvariantGroup> read_invariants(const ir::LoadOptions& options, source::Diagnostics& diagnostics) {
  std::vector<InvariantGroup> groups;
  for (const ir::RequirementText& invariant : options.invariants) {
    report_errors(diagnostics, [&] {
      source::Span input = invariant.text;
      syntax::Node condition = syntax::parse_data(input);
      syntax::expect_end(input);
      groups.emplace_back().invariants.push_back({invariant.name, std::move(condition)});
    });
  }
  for (const source::FilePtr& file : options.invariant_files)
    groups.push_back(InvariantFileReader(file, diagnostics).read());
  return groups;
}

std::set<std::string> names_used(const std::vector<InvariantGroup>& groups) {
  std::set<std::string> names;
  for (const InvariantGroup& group : groups) {
    for (const WrittenInvariant& invariant : group.invariants) collect_names(invariant.condition, names);
  }
  return names;
}

}  // namespace railcheck::mcrl2
