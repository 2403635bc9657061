#pragma once

#include <boost/spirit/home/x3.hpp>

#include "frontend/mcrl2/syntax/parse.hpp"
#include "frontend/mcrl2/syntax/tokens.hpp"
#include "frontend/source/stop.hpp"

/// The X3 primitives of the grammar, for grammar.cpp alone. They have no attributes: what they read goes on one stack
/// of nodes. The grammar picks each alternative by lookahead, so nothing on the stack is ever taken back.
namespace railcheck::mcrl2::syntax::grammar {

namespace x3 = boost::spirit::x3;

struct Builder {
  source::FilePtr file;
  std::vector<Node> stack;
  Lookahead lookahead;
  std::uint32_t depth = 0;

  source::Span span(const char* begin, const char* end) const {
    const char* text = file->text().data();
    return {file, static_cast<std::uint32_t>(begin - text), static_cast<std::uint32_t>(end - text)};
  }

  std::vector<Node> take(std::size_t from) {
    std::vector<Node> nodes(std::make_move_iterator(stack.begin() + static_cast<std::ptrdiff_t>(from)),
                            std::make_move_iterator(stack.end()));
    stack.resize(from);
    return nodes;
  }
};

using Context = x3::context<Builder, Builder>;
using Iterator = const char*;

/// An X3 parser made of a function (first, last, context) -> bool.
template <class Function>
struct Primitive : x3::parser<Primitive<Function>> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;

  constexpr explicit Primitive(Function function) : function(function) {}

  template <class RuleContext, class Attribute>
  bool parse(Iterator& first, Iterator last, const Context& context, RuleContext& /*rule*/, Attribute& /*none*/) const {
    return function(first, last, context);
  }

  Function function;
};

inline Builder& builder(const Context& context) { return x3::get<Builder>(context); }

template <class Parser>
bool run(const Parser& parser, Iterator& first, Iterator last, const Context& context) {
  return parser.parse(first, last, context, x3::unused, x3::unused);
}

/// Reads this keyword or symbol, and keeps nothing.
constexpr auto token(std::string_view spelling) {
  return Primitive([spelling](Iterator& first, Iterator last, const Context&) {
    const std::string_view next = next_token(first, last);
    if (next == spelling) first = end_of(next);
    return next == spelling;
  });
}

/// Reads a token that `accepts` as a node without children.
constexpr auto leaf(Kind kind, bool (*accepts)(std::string_view)) {
  return Primitive([=](Iterator& first, Iterator last, const Context& context) {
    const std::string_view next = next_token(first, last);
    if (!accepts(next)) return false;
    first = end_of(next);
    builder(context).stack.push_back({kind, 0, std::string(next), {}, builder(context).span(next.data(), first)});
    return true;
  });
}

/// Reads nothing: whether a word and then `symbol` come next.
constexpr auto at_word_then(std::string_view symbol) {
  return Primitive([=](Iterator& first, Iterator last, const Context&) {
    const std::string_view word = next_token(first, last);
    return is_word(word) && next_token(end_of(word), last) == symbol;
  });
}

/// A syntax error unless `parser` matches.
template <class Parser>
constexpr auto must(Parser parser, std::string_view what) {
  return Primitive([=](Iterator& first, Iterator last, const Context& context) {
    if (!run(parser, first, last, context)) fail_expecting(builder(context).span(first, last), what);
    return true;
  });
}

/// Reads the symbol between the backquotes that `what` starts with.
constexpr auto must(std::string_view what) { return must(token(what.substr(1, what.find('`', 1) - 1)), what); }

/// What replaces the nodes from `base` on, which were read from `span`.
using Gather = void (*)(Builder& builder, Kind kind, std::size_t base, const source::Span& span);

template <class Parser>
constexpr auto gathered(Gather gather, Kind kind, Parser parser) {
  return Primitive([=](Iterator& first, Iterator last, const Context& context) {
    Builder& state = builder(context);
    const std::size_t base = state.stack.size();
    const Iterator begin = after_blanks(first, last);
    if (!run(parser, first, last, context)) return false;
    gather(state, kind, base, state.span(std::min(begin, first), first));
    return true;
  });
}

/// Counts a level of the grammar's recursion.
template <class Parser>
constexpr auto nested(Parser parser) {
  return Primitive([=](Iterator& first, Iterator last, const Context& context) {
    Builder& state = builder(context);
    source::stop_point();
    check_nesting(++state.depth, state.span(first, first));
    const bool matched = run(parser, first, last, context);
    --state.depth;
    return matched;
  });
}

}  // namespace railcheck::mcrl2::syntax::grammar
