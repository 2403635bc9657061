#include "frontend/fsp/parser.hpp"

#include <algorithm>
#include <array>
#include <boost/spirit/home/x3.hpp>

#include "frontend/fsp/limits.hpp"
#include "frontend/fsp/tree_builder.hpp"

namespace railcheck::fsp {
namespace {

/// The grammar runs over tokens and has no attributes: `leaf` and `node` build the tree. No two alternatives share a
/// prefix that can hold a process or a formula, so parsing takes linear time.
namespace grammar {
namespace x3 = boost::spirit::x3;

struct BuilderTag;
using Context = x3::context<BuilderTag, TreeBuilder, x3::unused_type>;

template <typename Derived>
struct Silent : x3::parser<Derived> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;
};

/// The token list ends in a token that only `end_of_text` matches, so no parser runs past it.
struct Terminal : Silent<Terminal> {
  TokenPattern pattern;
  std::optional<Syntax> leaf;

  template <typename Rule, typename Attribute>
  bool parse(const Token*& at, const Token* /*last*/, const Context& context, Rule&&, Attribute&&) const {
    TreeBuilder& builder = x3::get<BuilderTag>(context);
    if (!builder.matches(at, pattern)) return false;
    if (leaf) builder.add_leaf(*leaf, at);
    ++at;
    return true;
  }
};

template <typename Subject>
struct Inner : Silent<Inner<Subject>> {
  Subject subject;
  Syntax kind;
  bool collapse;

  template <typename Rule, typename Attribute>
  bool parse(const Token*& at, const Token* last, const Context& context, Rule&&, Attribute&&) const {
    TreeBuilder& builder = x3::get<BuilderTag>(context);
    const Token* first = at;
    const std::size_t mark = builder.open(first);
    if (!subject.parse(at, last, context, x3::unused, x3::unused)) return false;
    builder.close(kind, collapse, mark, first, at);
    return true;
  }
};

/// A nonterminal, as a plain function. That ends the growth of X3's types, and is where nesting is counted.
struct Nonterminal : Silent<Nonterminal> {
  bool (*function)(const Token*&, const Token*, const Context&);
  bool nests;

  template <typename Rule, typename Attribute>
  bool parse(const Token*& at, const Token* last, const Context& context, Rule&&, Attribute&&) const {
    if (!nests) return function(at, last, context);
    x3::get<BuilderTag>(context).enter(at);
    const bool matched = function(at, last, context);
    x3::get<BuilderTag>(context).leave();
    return matched;
  }
};

template <typename Subject>
constexpr Inner<Subject> node(Syntax kind, const Subject& subject) {
  return {{}, subject, kind, false};
}
/// A node only if there are several parts.
template <typename Subject>
constexpr Inner<Subject> several(Syntax kind, const Subject& subject) {
  return {{}, subject, kind, true};
}
constexpr Terminal any(TokenKind kind, std::string_view description = {}) { return {{}, {kind, {}, description}, {}}; }
constexpr Terminal tok(std::string_view text) { return {{}, {TokenKind::fixed, text, text}, {}}; }
constexpr Terminal quiet(std::string_view text) { return {{}, {TokenKind::fixed, text, {}}, {}}; }
constexpr Terminal leaf(Syntax kind, const Terminal& terminal) { return {{}, terminal.pattern, kind}; }
constexpr Terminal op(std::string_view text) { return leaf(Syntax::symbol, quiet(text)); }
constexpr Terminal letter_op(std::string_view text) { return {{}, {TokenKind::upper, text, {}}, Syntax::symbol}; }
constexpr Terminal name(std::string_view what) { return leaf(Syntax::name, any(TokenKind::upper, what)); }
constexpr Terminal declared(TokenPattern::Declared kind) { return {{}, {TokenKind::upper, {}, {}, kind}, {}}; }

#define FSP_DECLARE(rule, nests)                                                  \
  bool parse_##rule(const Token*& at, const Token* last, const Context& context); \
  constexpr Nonterminal rule { {}, parse_##rule, nests }
#define FSP_RULE(rule, ...)                                                        \
  bool parse_##rule(const Token*& at, const Token* last, const Context& context) { \
    static const auto definition = __VA_ARGS__;                                    \
    return definition.parse(at, last, context, x3::unused, x3::unused);            \
  }

FSP_DECLARE(operand, true);
FSP_DECLARE(sum, false);
FSP_DECLARE(comparison, false);
FSP_DECLARE(expression, false);
FSP_DECLARE(set, false);
FSP_DECLARE(set_term, false);
FSP_DECLARE(index, false);
FSP_DECLARE(label, true);
FSP_DECLARE(ranges, false);
FSP_DECLARE(arguments, false);
FSP_DECLARE(call, false);
FSP_DECLARE(parameters, false);
FSP_DECLARE(relabelling, true);
FSP_DECLARE(alternative, false);
FSP_DECLARE(local_process, true);
FSP_DECLARE(composite_body, true);
FSP_DECLARE(unary_formula, true);
FSP_DECLARE(formula, false);
FSP_DECLARE(modifiers, false);
FSP_DECLARE(concealment, false);
FSP_DECLARE(process, false);
FSP_DECLARE(composite, false);
FSP_DECLARE(declaration, false);
FSP_DECLARE(requirement, false);
FSP_DECLARE(animation, false);

using S = Syntax;
constexpr Terminal lower = any(TokenKind::lower);
constexpr Terminal upper = any(TokenKind::upper);
constexpr Terminal known_set = declared(TokenPattern::Declared::set);
constexpr Terminal known_range = declared(TokenPattern::Declared::range);
constexpr Terminal process_name = name("a process name");
constexpr Terminal file_name = leaf(S::string, any(TokenKind::string, "a file name in quotes"));
constexpr Terminal end_of_text = any(TokenKind::end, "nothing more");

// clang-format off
FSP_RULE(operand,
    several(S::unary, -(op("-") | op("+") | op("!")) >>
    (leaf(S::number, any(TokenKind::number, "an expression")) | leaf(S::variable, lower) | leaf(S::constant, upper) |
     (quiet("(") >> expression >> tok(")")) | node(S::label_value, quiet("'") >> label) |
     node(S::set_size, quiet("#") >> label) |
     node(S::set_element, quiet("@") >> tok("(") >> label >> tok(",") >> expression >> tok(")")))))
FSP_RULE(sum,
    several(S::chain, several(S::chain, operand % (op("*") | op("/") | op("%"))) % (op("+") | op("-"))))
FSP_RULE(comparison,
    several(S::chain, several(S::chain, several(S::chain, sum % (op("<<") | op(">>"))) %
    (op("<") | op("<=") | op(">") | op(">="))) % (op("==") | op("!="))))
FSP_RULE(expression,
    several(S::chain, several(S::chain, several(S::chain, several(S::chain, several(S::chain,
    comparison % op("&")) % op("^")) % op("|")) % op("&&")) % op("||")))

FSP_RULE(set,
    node(S::set, tok("{") >> label % tok(",") >> tok("}")) |
    leaf(S::set_name, any(TokenKind::upper, "a set name")))
FSP_RULE(set_term,
    &(quiet("{") | known_set) >> several(S::difference, set >> -(quiet("\\") >> set)))
FSP_RULE(index,
    quiet("[") >> several(S::binding, -(&(lower >> quiet(":")) >> leaf(S::variable, lower) >> tok(":")) >>
    (set_term | (leaf(S::range_name, known_range) >> &quiet("]")) |
     several(S::interval, expression >> -(quiet("..") >> expression)))) >> tok("]"))
FSP_RULE(label,
    node(S::label,
    (leaf(S::word, any(TokenKind::lower, "an action")) | set_term | index) % (quiet(".") | &quiet("["))))
FSP_RULE(ranges,
    node(S::label, &tok("[") >> +index))
FSP_RULE(arguments,
    quiet("(") >> expression % tok(",") >> tok(")"))
FSP_RULE(call,
    node(S::call, process_name >> -arguments))
FSP_RULE(parameters,
    node(S::parameters,
    quiet("(") >> (name("a parameter name") >> tok("=") >> expression) % tok(",") >> tok(")")))
FSP_RULE(relabelling,
    node(S::relabelling, tok("{") >>
    (node(S::forall, quiet("forall") >> ranges >> relabelling) | node(S::renaming, label >> tok("/") >> label)) %
        tok(",") >>
    tok("}")))

FSP_RULE(alternative,
    node(S::alternative,
    -node(S::guard, quiet("when") >> expression) >> +(label >> tok("->")) >> local_process))
FSP_RULE(local_process,
    node(S::conditional, quiet("if") >> expression >> tok("then") >> local_process >> -(quiet("else") >>
        local_process)) |
    node(S::choice, tok("(") >> alternative % tok("|") >> tok(")")) |
    several(S::sequence, *(&(upper >> (quiet(";") | quiet("("))) >> call >> tok(";")) >>
        node(S::reference, process_name >> *(quiet("[") >> expression >> tok("]")))))
FSP_RULE(composite_body,
    node(S::conditional, quiet("if") >> expression >> tok("then") >> composite_body >> -(quiet("else") >>
        composite_body)) |
    node(S::forall, quiet("forall") >> ranges >> composite_body) |
    node(S::element, -(node(S::share, label) >> tok("::")) >> -(node(S::prefix, label) >> tok(":")) >>
        (node(S::parallel, tok("(") >> -(composite_body % tok("||")) >> tok(")")) | call) >> -(quiet("/") >>
        relabelling)))

FSP_RULE(unary_formula,
    node(S::unary, (op("!") | op("[]") | op("<>") | letter_op("X")) >> unary_formula) |
    node(S::forall, quiet("forall") >> ranges >> unary_formula) | node(S::exists, quiet("exists") >> ranges >>
        unary_formula) |
    node(S::rigid, quiet("rigid") >> sum) | (tok("(") >> formula >> tok(")")) | label |
    node(S::proposition, name("a fluent") >> -((&quiet("[") >> ranges) | arguments)))
FSP_RULE(formula,
    several(S::chain, several(S::chain, several(S::chain, unary_formula % op("&&")) >>
    -((op("->") | op("<->") | letter_op("U") | letter_op("W")) >> several(S::chain, unary_formula % op("&&")))) %
        op("||")))

FSP_RULE(modifiers,
    -op("deterministic") >> -op("minimal") >> -op("compose") >> -op("property"))
FSP_RULE(concealment,
    node(S::hiding, quiet("\\") >> set) | node(S::interface, quiet("@") >> set))
FSP_RULE(process,
    node(S::process_definition,
    modifiers >> process_name >> -parameters >> tok("=") >> node(S::body, local_process) >>
    *(tok(",") >> node(S::local, process_name >> -((quiet(".") | &quiet("[")) >> label) >> tok("=") >>
        local_process)) >>
    -node(S::extension, quiet("+") >> set) >> -(quiet("/") >> relabelling) >> -concealment >> tok(".")))
FSP_RULE(composite,
    node(S::composite_definition,
    modifiers >> tok("||") >> process_name >> -parameters >> tok("=") >> node(S::body, composite_body) >>
    -(node(S::high_priority, tok("<<") >> set) | node(S::low_priority, tok(">>") >> set)) >> -concealment >> tok(".")))
FSP_RULE(declaration,
    node(S::constant_definition, quiet("const") >> name("a constant name") >> tok("=") >> sum) |
    node(S::range_definition, quiet("range") >> name("a range name") >> tok("=") >> sum >> tok("..") >> sum) |
    node(S::set_definition, quiet("set") >> name("a set name") >> tok("=") >> (set_term | set)) |
    node(S::import_definition, quiet("import") >> process_name >> tok("=") >> file_name) |
    node(S::menu_definition, quiet("menu") >> name("a menu name") >> tok("=") >> label))
FSP_RULE(requirement,
    node(S::progress_definition, quiet("progress") >> name("a name") >> -node(S::prefix, ranges) >> tok("=") >>
        -node(S::guard, quiet("if") >> label >> tok("then")) >> label) |
    node(S::fluent_definition, quiet("fluent") >> name("a name") >> -node(S::prefix, ranges) >> tok("=") >> tok("<") >>
        label >> tok(",") >> label >> tok(">") >> -node(S::guard, quiet("initially") >> sum)) |
    node(S::assert_definition, quiet("assert") >> name("a name") >> -parameters >> tok("=") >>
        node(S::body, unary_formula) >> -node(S::extension, quiet("+") >> set)) |
    node(S::constraint_definition, quiet("constraint") >> name("a name") >> -parameters >> tok("=") >>
        node(S::body, unary_formula) >> -node(S::extension, quiet("+") >> set)))
FSP_RULE(animation,
    node(S::menu_definition,
    quiet("animation") >> name("a name") >> tok("=") >> file_name >> -(quiet("target") >> process_name) >>
    -(quiet("compose") >> quiet("{") >> (process_name >> -(quiet("/") >> relabelling)) % tok("||") >> tok("}")) >>
    -(quiet("actions") >> relabelling) >> -(quiet("controls") >> relabelling)))
// clang-format on

#undef FSP_DECLARE
#undef FSP_RULE

template <typename Parser>
bool run(const Parser& parser, const Token*& at, const std::vector<Token>& tokens, TreeBuilder& builder) {
  return parser.parse(at, &tokens.back(), x3::make_context<BuilderTag>(builder), x3::unused, x3::unused);
}

}  // namespace grammar

/// Parses one piece from `at` on, or reports why not.
template <typename Parser>
std::optional<Node> parse_piece(const Parser& parser, const Token*& at, const std::vector<Token>& tokens,
                                TreeBuilder& builder, source::Diagnostics& diagnostics) {
  builder.restart(at);
  try {
    if (grammar::run(parser, at, tokens, builder)) return builder.take_tree();
    if (builder.stuck_at()->kind != TokenKind::invalid) diagnostics.add(builder.syntax_error());
  } catch (const source::InputError& error) {
    diagnostics.add(error.diagnostic());
  }
  return std::nullopt;
}

template <typename Parser>
std::optional<Node> parse_whole(const Parser& parser, const source::FilePtr& text, source::Diagnostics& diagnostics) {
  const std::vector<Token> tokens = tokenise(text, diagnostics);
  TreeBuilder builder(text);
  const Token* at = tokens.data();
  return parse_piece(parser >> &grammar::end_of_text, at, tokens, builder, diagnostics);
}

/// Whether to try again here after a syntax error. `token` is not the first.
bool starts_definition(const Token* token) {
  constexpr std::array<std::string_view, 11> openers{"const",      "range",   "set",          "property",
                                                     "progress",   "menu",    "fluent",       "assert",
                                                     "constraint", "minimal", "deterministic"};
  if (token->kind == TokenKind::end) return true;
  const Token& next = token[1];
  if (token->kind == TokenKind::fixed && std::find(openers.begin(), openers.end(), token->text) != openers.end()) {
    return next.kind == TokenKind::upper || next.is("||");
  }
  if (token->is("||")) return token[-1].is(".") || (next.kind == TokenKind::upper && token[2].is("="));
  return token[-1].is(".") && token->kind == TokenKind::upper && (next.is("=") || next.is("("));
}

}  // namespace

std::optional<std::vector<Node>> parse_file(const source::FilePtr& file, source::Diagnostics& diagnostics) {
  const auto any_definition =
      grammar::declaration | grammar::requirement | grammar::animation | grammar::composite | grammar::process;
  const std::vector<Token> tokens = tokenise(file, diagnostics);
  TreeBuilder builder(file);
  std::vector<Node> definitions;
  std::size_t errors = 0;
  // A definition without a closing dot can end well short of a mistake inside it, as in `const N = 2 *`.
  std::optional<source::Diagnostic> inside_last;
  for (const Token* at = tokens.data(); at->kind != TokenKind::end && errors < max_reported_errors;) {
    const Token* start = at;
    source::Diagnostics found;
    if (std::optional<Node> definition = parse_piece(any_definition, at, tokens, builder, found)) {
      builder.declare(start);
      definitions.push_back(std::move(*definition));
      inside_last.reset();
      if (builder.stuck_at() > at) inside_last = builder.syntax_error();
      continue;
    }
    ++errors;
    builder.declare(start);
    if (found.has_errors()) {
      diagnostics.add(inside_last && builder.stuck_at() == start ? *inside_last : found.all().front());
    }
    inside_last.reset();
    at = std::max(builder.stuck_at(), start + 1);
    while (!starts_definition(at)) ++at;
  }
  if (errors > 0) return std::nullopt;
  return definitions;
}

std::optional<Node> parse_expression(const source::FilePtr& text, source::Diagnostics& diagnostics) {
  return parse_whole(grammar::expression, text, diagnostics);
}

std::optional<Node> parse_call(const source::FilePtr& text, source::Diagnostics& diagnostics) {
  return parse_whole(grammar::call, text, diagnostics);
}

}  // namespace railcheck::fsp
