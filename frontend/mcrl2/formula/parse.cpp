#include "frontend/mcrl2/formula/parse.hpp"

#include <algorithm>
#include <boost/spirit/home/x3.hpp>

#include "frontend/mcrl2/syntax/directives.hpp"

namespace railcheck::mcrl2::syntax::grammar::mcf {

struct FormulaBuilder : Builder {
  const formula::LabelSet* labels = nullptr;
};

const formula::LabelSet* labels_of(const Context& context) {
  return static_cast<FormulaBuilder&>(builder(context)).labels;
}

/// Makes what `parser` reads the children of a node, unless there are fewer than `least`.
constexpr auto tagged(Kind kind, std::string_view text, auto parser, std::size_t least = 0) {
  return Primitive([=](Iterator& first, Iterator last, const Context& context) {
    Builder& state = builder(context);
    const std::size_t base = state.stack.size();
    const Iterator begin = after_blanks(first, last);
    if (!run(parser, first, last, context)) return false;
    if (state.stack.size() - base < least) return true;
    state.stack.push_back(
        make_node(kind, std::string(text), state.take(base), state.span(std::min(begin, first), first)));
    return true;
  });
}

/// Reads these characters, even if with the next they would make an operator of the data language, as in `<a+>`.
constexpr auto symbol(std::string_view spelling) {
  return Primitive([=](Iterator& first, Iterator last, const Context&) {
    const std::string_view rest(after_blanks(first, last), last);
    if (rest.starts_with(spelling)) first = rest.data() + spelling.size();
    return rest.starts_with(spelling);
  });
}

constexpr auto joined(std::string_view spelling, auto operand) {
  return tagged(Kind::infix, spelling, operand % symbol(spelling), 2);
}

/// Wraps the node before it.
constexpr auto postfix(std::string_view spelling) {
  return Primitive([=](Iterator& first, Iterator last, const Context& context) {
    if (!run(symbol(spelling), first, last, context)) return false;
    Builder& state = builder(context);
    const source::Span span{state.file, state.stack.back().span.begin, state.span(first, first).end};
    state.stack.push_back(make_node(Kind::prefix, std::string(spelling), state.take(state.stack.size() - 1), span));
    return true;
  });
}

void widen_to_brackets(Builder& state, Kind /*kind*/, std::size_t base, const source::Span& span) {
  state.stack[base].span = span;
}

constexpr auto in_parentheses(auto parser) {
  return gathered(widen_to_brackets, Kind::group, token("(") >> parser >> must("`)` or an operator"));
}

/// Hands over to a parser of the data language.
template <auto parse>
constexpr auto borrowed() {
  return Primitive([](Iterator& first, Iterator last, const Context& context) {
    Builder& state = builder(context);
    source::Span input = state.span(first, last);
    if constexpr (std::is_same_v<decltype(parse(input)), Node>) {
      state.stack.push_back(parse(input));
    } else {
      for (Node& node : parse(input)) state.stack.push_back(std::move(node));
    }
    first = state.file->text().data() + input.begin;
    return true;
  });
}

/// An error if `parser` matches.
constexpr auto refused(auto parser, std::string_view message) {
  return Primitive([=](Iterator& first, Iterator last, const Context& context) {
    Iterator end = first;
    if (!run(parser, end, last, context)) return false;
    throw source::InputError("unsupported", builder(context).span(after_blanks(first, last), end),
                             std::string(message));
  });
}

bool push_label(std::string label, Iterator begin, Iterator end, const Context& context) {
  Builder& state = builder(context);
  const source::Span span = state.span(begin, end);
  state.stack.push_back(make_node(Kind::prefix, "\"", {Node{Kind::name, 0, std::move(label), {}, span}}, span));
  return true;
}

bool read_quoted_label(Iterator& first, Iterator last, const Context& context) {
  const Iterator begin = after_blanks(first, last);
  if (labels_of(context) == nullptr || begin == last || *begin != '"') return false;
  std::string label;
  for (first = begin + 1; first != last && *first != '"' && *first != '\n'; label += *first++) {
    if (*first == '\\' && first + 1 != last) ++first;
  }
  if (first == last || *first != '"') {
    throw source::InputError("syntax", builder(context).span(begin, first), "this label has no closing `\"`");
  }
  return push_label(std::move(label), begin, ++first, context);
}

/// The part of a dotted label that follows the dot at `at`, with its sign. Empty if there is none.
std::string_view part_after_dot(Iterator at, Iterator last) {
  if (at == last || *at != '.') return {};
  const Iterator start = at + (at + 1 != last && at[1] == '-' ? 2 : 1);
  const std::string_view part = next_token(start, last);
  const bool fits = part.data() == start && (is_number(part) || (is_word(part) && start == at + 1));
  return fits ? std::string_view(at + 1, end_of(part)) : std::string_view();
}

/// Reads the longest run such as `train.1.lock` that is a label. Failing that, a run up to its last number can only be
/// meant as one.
bool read_dotted_label(Iterator& first, Iterator last, const Context& context) {
  constexpr int max_label_parts = 64;
  const formula::LabelSet* labels = labels_of(context);
  const std::string_view head = next_token(first, last);
  if (labels == nullptr || !is_word(head)) return false;
  Iterator known = nullptr;
  Iterator numbered = end_of(head);
  Iterator at = end_of(head);
  for (int count = 0; count < max_label_parts; ++count) {
    const std::string_view part = part_after_dot(at, last);
    if ((part.empty() || is_word(part)) && labels->contains(std::string_view(head.data(), at))) known = at;
    if (part.empty()) break;
    at = end_of(part);
    if (!is_word(part)) numbered = at;
  }
  const Iterator end = known != nullptr ? known : numbered;
  if (end == end_of(head)) return false;
  first = end;
  return push_label({head.data(), end}, head.data(), end, context);
}

/// `+` is a choice if an operand follows, and otherwise a repetition.
bool is_at_operand(Iterator& first, Iterator last, const Context& /*context*/) {
  const std::string_view next = next_token(first, last);
  return is_word(next) || next == "(" || next == "!" || next == "\"";
}

const x3::rule<class StateRule> state_formula = "state formula";
const x3::rule<class StateOperandRule> state_operand = "state operand";
const x3::rule<class RegularRule> regular_formula = "regular formula";
const x3::rule<class ActionRule> action_formula = "action formula";
const x3::rule<class ActionOperandRule> action_operand = "action operand";

const auto identifier = leaf(Kind::name, is_word);
const auto applied = tagged(Kind::application, "", identifier >> borrowed<parse_arguments>());
const auto value =
    tagged(Kind::prefix, "val", token("val") >> must("`(`") >> borrowed<parse_data>() >> must("`)` or an operator"));
const auto no_time = refused(token("@") | token("delay") | token("yaled"), "timed formulas are not supported");

// A binder's scope goes as far to the right as it can.
constexpr auto quantifier(std::string_view keyword, auto body) {
  return tagged(Kind::binder, keyword, token(keyword) >> borrowed<parse_variables>() >> must("`.` or `,`") >> body);
}

constexpr auto implication(auto operand, auto conclusion) {
  return tagged(Kind::infix, "=>", joined("||", joined("&&", operand)) >> -(symbol("=>") >> conclusion), 2);
}

// Action and regular formulas share their brackets, so that nothing is read twice. The elaborator tells them apart.
const auto multi_action =
    tagged(Kind::infix, "|", applied >> *(!symbol("||") >> symbol("|") >> must(applied, "an action")), 2);
const auto label = Primitive(read_quoted_label) | Primitive(read_dotted_label) |
                   (token("\"") >> must(multi_action, "an action") >> must("`\"`"));
const auto action_operand_def = nested(must(tagged(Kind::prefix, "!", symbol("!") >> action_operand) |
                                                quantifier("forall", action_formula) |
                                                quantifier("exists", action_formula) | in_parentheses(regular_formula) |
                                                label | value | multi_action,
                                            "an action formula")) >>
                                -refused(token("@"), "timed formulas are not supported");
const auto action_formula_def = nested(implication(action_operand, action_formula));
const auto repeated = action_formula >> *(postfix("*") | (!(symbol("+") >> Primitive(is_at_operand)) >> postfix("+")));
const auto regular_formula_def = joined("+", joined(".", repeated));

const auto parameter = tagged(Kind::typed_names, "",
                              must(identifier, "a parameter") >> must("`:` and a sort") >> borrowed<parse_sort>()) >>
                       must("`=` and the first value") >> borrowed<parse_data>();
const auto parameters = tagged(Kind::group, "", -(token("(") >> parameter % token(",") >> must("`)` or `,`")));

constexpr auto fixpoint(std::string_view keyword, auto head) {
  return tagged(Kind::binder, keyword, token(keyword) >> head);
}

const auto fixpoint_rest = must(identifier, "the name of the fixpoint") >> parameters >> must("`.`") >> state_formula;
const auto box =
    tagged(Kind::prefix, "[", symbol("[") >> regular_formula >> must("`]` or an operator") >> state_operand);
const auto diamond = tagged(Kind::prefix, "<",
                            symbol("<") >> regular_formula >> must(symbol(">"), "`>` or an operator") >> state_operand);
constexpr std::string_view no_quantities = "quantitative formulas are not supported";
const auto state_operand_def =
    nested(must(tagged(Kind::prefix, "!", symbol("!") >> state_operand) | box | diamond |
                    fixpoint("mu", fixpoint_rest) | fixpoint("nu", fixpoint_rest) |
                    quantifier("forall", state_formula) | quantifier("exists", state_formula) |
                    in_parentheses(state_formula) | value | no_time |
                    refused(token("inf") | token("sup") | token("sum") | token("-"), no_quantities) | applied,
                "a formula")) >>
    -refused(token("+") | token("*"), no_quantities);
const auto state_formula_def = nested(implication(state_operand, state_formula));

BOOST_SPIRIT_DEFINE(state_formula, state_operand, regular_formula, action_formula, action_operand)

/// Also reads the `form` and `;` around it. Declarations can follow only if it has them.
Node read_formula(source::Span& input, const formula::LabelSet* labels, bool needs_keyword) {
  FormulaBuilder state{{input.file}, labels};
  const Context context(state);
  const char* text = input.file->text().data();
  Iterator first = text + input.begin;
  const Iterator last = text + input.end;
  const bool has_keyword = run(token("form"), first, last, context);
  if (needs_keyword && !has_keyword) fail_expecting(input, "`form` and the formula");
  run(state_formula, first, last, context);
  const bool ended = run(token(";"), first, last, context);
  input.begin = static_cast<std::uint32_t>(first - text);
  if (!ended && !next_token(first, last).empty()) {
    fail_expecting(input, has_keyword ? "`;` or an operator" : "an operator or the end of the formula");
  }
  return std::move(state.stack.back());
}

}  // namespace railcheck::mcrl2::syntax::grammar::mcf

namespace railcheck::mcrl2::formula {

std::optional<FormulaFile> parse_file(source::Span text, const LabelSet* labels, source::Diagnostics& diagnostics) {
  FormulaFile file;
  source::Diagnostics found;
  try {
    syntax::parse_declarations(text, file.declarations, found);
    file.formula = syntax::grammar::mcf::read_formula(text, labels, !file.declarations.empty());
    syntax::parse_declarations(text, file.declarations, found);
    syntax::expect_end(text);
  } catch (const source::InputError& error) {
    found.add(error.diagnostic());
  }
  for (const source::Diagnostic& diagnostic : found.all()) diagnostics.add(diagnostic);
  return found.has_errors() ? std::nullopt : std::optional(std::move(file));
}

}  // namespace railcheck::mcrl2::formula
