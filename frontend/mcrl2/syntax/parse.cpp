#include "frontend/mcrl2/syntax/parse.hpp"

#include <algorithm>
#include <array>

#include "frontend/mcrl2/syntax/grammar.hpp"
#include "frontend/mcrl2/syntax/tokens.hpp"

namespace railcheck::mcrl2::syntax {
namespace {

/// After this many, further errors are more likely echoes than news.
constexpr int max_syntax_errors = 20;

constexpr std::array<std::string_view, 9> section_keywords = {"sort", "cons", "map",  "var", "eqn",
                                                              "act",  "glob", "proc", "init"};

/// Reads sections a declaration at a time, so that an error costs only its own declaration.
class SectionReader {
 public:
  SectionReader(source::Span& input, Specification& into, source::Diagnostics& diagnostics, bool whole_model)
      : input_(input), into_(into), diagnostics_(diagnostics), whole_model_(whole_model) {}

  void read() {
    while (!token().empty() && errors_ < max_syntax_errors) {
      if (at_section()) {
        read_section();
      } else if (whole_model_) {
        attempt([&] { fail_expecting(input_, "a section such as `sort`, `map`, `act`, `proc` or `init`"); });
        while (!token().empty() && !at_section()) advance();
      } else {
        break;
      }
    }
  }

 private:
  std::string_view token() const { return next_token(input_.text().data(), end_of(input_.text())); }
  std::string_view second_token() const { return next_token(end_of(token()), end_of(input_.text())); }
  void advance() { input_.begin = static_cast<std::uint32_t>(end_of(token()) - input_.file->text().data()); }

  bool word_is_declared() const {
    const std::string_view next = second_token();
    return next == ":" || next == "," || next == "=" || next == ";";
  }

  bool at_section() const {
    const auto* const last = whole_model_ ? section_keywords.end() : section_keywords.end() - 3;
    return std::find(section_keywords.begin(), last, token()) != last && !word_is_declared();
  }

  bool at_section_end() const {
    const bool requirement = !whole_model_ && (token() == "form" || token() == "invariant") && !word_is_declared();
    return token().empty() || requirement || at_section() || errors_ >= max_syntax_errors;
  }

  template <class Work>
  void attempt(const Work& work) {
    try {
      work();
    } catch (const source::InputError& error) {
      diagnostics_.add(error.diagnostic());
      ++errors_;
      input_.begin = std::max(input_.begin, error.diagnostic().span.begin);
      while (!token().empty() && token() != ";" && !at_section()) advance();
      if (token() == ";") advance();
    }
  }

  void read_one(Phrase phrase, std::vector<Node>& into) {
    attempt([&] {
      for (Node& node : parse_phrase(phrase, input_)) into.push_back(std::move(node));
    });
  }

  std::vector<Node> read_all(Phrase phrase) {
    std::vector<Node> nodes;
    while (!at_section_end()) read_one(phrase, nodes);
    return nodes;
  }

  void append_all(Phrase phrase, std::optional<Kind> kind = std::nullopt) {
    for (Node& node : read_all(phrase)) {
      node.kind = kind.value_or(node.kind);
      into_.push_back(std::move(node));
    }
  }

  void read_equations(std::vector<Node> variables) {
    Node section{Kind::equation_section};
    section.children = read_all(Phrase::equation);
    section.children.insert(section.children.begin(), Node{Kind::group, 0, "", std::move(variables)});
    into_.push_back(std::move(section));
  }

  void read_variables_and_equations() {
    std::vector<Node> variables = read_all(Phrase::variable_declaration);
    if (token() == "eqn") {
      advance();
      read_equations(std::move(variables));
    } else {
      attempt([&] { fail_expecting(input_, "`eqn` after the variables"); });
    }
  }

  void read_section() {
    const std::string_view keyword = token();
    advance();
    if (keyword == "sort") append_all(Phrase::sort_declaration);
    if (keyword == "cons") append_all(Phrase::function_declaration, Kind::constructor_names);
    if (keyword == "map") append_all(Phrase::function_declaration, Kind::map_names);
    if (keyword == "var") read_variables_and_equations();
    if (keyword == "eqn") read_equations({});
    if (keyword == "act") append_all(Phrase::action_declaration);
    if (keyword == "glob") into_.push_back({Kind::global_variables, 0, "", read_all(Phrase::variable_declaration)});
    if (keyword == "proc") append_all(Phrase::process_equation);
    if (keyword == "init") read_one(Phrase::initial_process, into_);
  }

  source::Span& input_;
  Specification& into_;
  source::Diagnostics& diagnostics_;
  bool whole_model_;
  int errors_ = 0;
};

}  // namespace

Node parse_sort(source::Span& input) { return std::move(parse_phrase(Phrase::sort, input).front()); }
Node parse_data(source::Span& input) { return std::move(parse_phrase(Phrase::data, input).front()); }
std::vector<Node> parse_arguments(source::Span& input) { return parse_phrase(Phrase::arguments, input); }
std::vector<Node> parse_variables(source::Span& input) { return parse_phrase(Phrase::variables, input); }

void parse_declarations(source::Span& input, Specification& into, source::Diagnostics& diagnostics) {
  SectionReader(input, into, diagnostics, false).read();
}

Specification parse_specification(const source::FilePtr& file, source::Diagnostics& diagnostics) {
  source::Span input{file, 0, static_cast<std::uint32_t>(file->text().size())};
  Specification specification;
  SectionReader(input, specification, diagnostics, true).read();
  return specification;
}

}  // namespace railcheck::mcrl2::syntax
