#include "frontend/mcrl2/syntax/grammar.hpp"

#include "frontend/mcrl2/syntax/directives.hpp"
#include "frontend/mcrl2/syntax/precedence.hpp"

namespace railcheck::mcrl2::syntax::grammar {

// Ways to gather nodes.

void as_children(Builder& builder, Kind kind, std::size_t base, const source::Span& span) {
  builder.stack.push_back(make_node(kind, "", builder.take(base), span));
}

void if_several(Builder& builder, Kind kind, std::size_t base, const source::Span& span) {
  if (builder.stack.size() > base + 1) as_children(builder, kind, base, span);
}

/// The first node is a keyword, which becomes the text.
void under_keyword(Builder& builder, Kind kind, std::size_t base, const source::Span& span) {
  std::vector<Node> children = builder.take(base + 1);
  builder.stack.back() = make_node(kind, builder.stack.back().text, std::move(children), span);
}

/// The node before them becomes the first child.
void with_previous(Builder& builder, Kind kind, std::size_t base, const source::Span& span) {
  as_children(builder, kind, base - 1, {span.file, builder.stack[base - 1].span.begin, span.end});
}

void in_brackets(Builder& builder, Kind /*kind*/, std::size_t base, const source::Span& span) {
  builder.stack[base].span = span;
}

template <Node (*arrange)(std::span<Node>)>
void by_precedence(Builder& builder, Kind /*kind*/, std::size_t base, const source::Span& /*span*/) {
  if (builder.stack.size() == base + 1) return;
  std::vector<Node> row = builder.take(base);
  builder.stack.push_back(arrange(row));
}

constexpr auto node(Kind kind, auto parser) { return gathered(as_children, kind, parser); }
constexpr auto group(auto parser) { return node(Kind::group, parser); }
constexpr auto suffix(Kind kind, auto parser) { return gathered(with_previous, kind, parser); }
constexpr auto keyed(Kind kind, bool (*keyword)(std::string_view), auto parser) {
  return gathered(under_keyword, kind, leaf(Kind::name, keyword) >> parser);
}
constexpr auto bracketed(auto parser) {
  return gathered(in_brackets, Kind::group, token("(") >> parser >> must("`)`"));
}

bool is_container(std::string_view t) { return t == "List" || t == "Set" || t == "Bag" || t == "FSet" || t == "FBag"; }
bool is_data_prefix(std::string_view t) { return t == "!" || t == "-" || t == "#"; }
bool is_data_binder(std::string_view t) { return t == "forall" || t == "exists" || t == "lambda"; }
bool is_sum(std::string_view t) { return t == "sum"; }
bool is_dist(std::string_view t) { return t == "dist"; }
bool is_time(std::string_view t) { return t == "@"; }
bool is_allow(std::string_view t) { return t == "allow"; }
bool is_comm(std::string_view t) { return t == "comm"; }
bool is_rename(std::string_view t) { return t == "rename"; }
bool is_block_or_hide(std::string_view t) { return t == "block" || t == "hide"; }

const x3::rule<class SortRule> sort = "sort";
const x3::rule<class VariablesRule> variables = "variables";
const x3::rule<class DataRule> data = "data";
const x3::rule<class ArgumentsRule> arguments = "arguments";
const x3::rule<class AssignmentsRule> assignments = "assignments";
const x3::rule<class UnitRule> unit = "unit";
const x3::rule<class ProcessRule> process = "process";

const auto word = leaf(Kind::name, is_word);
const auto name = must(word, "a name");
const auto names = name % token(",");
const auto number = leaf(Kind::number, is_number);

// Sorts

const auto field = node(Kind::field, -(at_word_then(":") >> word >> token(":")) >> sort);
const auto fields = group(-(token("(") >> field % token(",") >> must("`)` or `,`")));
const auto constructor = node(Kind::constructor, name >> fields >> -(token("?") >> name));
const auto simple_sort =
    must(keyed(Kind::container_sort, is_container, must("`(`") >> sort >> must("`)`")) |
             node(Kind::structure_sort, token("struct") >> constructor % token("|")) | bracketed(sort) | word,
         "a sort");
const auto product = gathered(if_several, Kind::product_sort, simple_sort % token("#"));
const auto sort_def = nested(gathered(if_several, Kind::function_sort, product >> -(token("->") >> sort)));

const auto typed_names = node(Kind::typed_names, names >> must("`:` and a sort") >> sort);
const auto variables_def = typed_names % token(",");

// Data

const auto arguments_def = token("(") >> data % token(",") >> must("`)` or `,`");
const auto assignments_def = node(Kind::assignment, name >> must("`=`") >> data) % token(",");

const auto at_comprehension =
    Primitive([](Iterator& first, Iterator last, const Context&) { return Lookahead::at_comprehension(first, last); });

/// What a `{` starts shows only after its first member.
void as_set_or_bag(Builder& builder, Kind /*kind*/, std::size_t base, const source::Span& span) {
  const bool counted = builder.stack.size() > base && builder.stack.back().is(Kind::group, "");
  if (counted) builder.stack.pop_back();
  as_children(builder, counted ? Kind::bag : Kind::set, base, span);
}

const auto nothing = Primitive([](Iterator&, Iterator, const Context&) { return true; });
const auto bag_mark = group(nothing);
const auto rest_of_bag = token(":") >> data >> *(token(",") >> data >> must("`:` and a count") >> data) >> bag_mark;
const auto members = &token("}") | (token(":") >> bag_mark) | (data >> (rest_of_bag | *(token(",") >> data)));
const auto comprehension =
    node(Kind::comprehension, token("{") >> at_comprehension >> typed_names >> must("`|`") >> data >> must("`}`"));
const auto set_or_bag = gathered(as_set_or_bag, Kind::set, token("{") >> members >> must("`}` or `,`"));
const auto list = node(Kind::list, token("[") >> (token("]") | (data % token(",") >> must("`]` or `,`"))));

const auto application = suffix(Kind::application, arguments);
const auto update = suffix(Kind::update, token("[") >> data >> must("`->`") >> data >> must("`]`"));
const auto data_prefix =
    leaf(Kind::prefix, is_data_prefix) | keyed(Kind::binder, is_data_binder, variables >> must("`.` or `,`"));
const auto data_operand = *data_prefix >> must(word | number | bracketed(data) | list | comprehension | set_or_bag,
                                               "a data expression") >>
                          *(application | update) >>
                          *node(Kind::where, token("whr") >> assignments >> must("`end` or `,`"));
const auto data_def =
    nested(gathered(by_precedence<arrange_data>, Kind::group, data_operand % leaf(Kind::infix, is_data_infix)));

const auto unit_def = gathered(
    by_precedence<arrange_data>, Kind::group,
    *leaf(Kind::prefix, is_data_prefix) >> must(word | number | bracketed(data), "a data expression") >> *application);

// Processes

constexpr auto action_operator(bool (*keyword)(std::string_view), auto entry) {
  const auto entries = group(must("`{`") >> (token("}") | (group(entry) % token(",") >> must("`}` or `,`"))));
  return keyed(Kind::action_operator, keyword, must("`(`") >> entries >> must("`,`") >> process >> must("`)`"));
}

const auto multi_action = name % token("|");
const auto action_operators =
    action_operator(is_allow, multi_action) | action_operator(is_block_or_hide, name) |
    action_operator(is_rename, name >> must("`->`") >> name) |
    action_operator(is_comm, name >> must("`|`") >> multi_action >> must("`->` or `|`") >> name);

const auto assigning_call =
    suffix(Kind::assigning_call, token("(") >> (token(")") | (at_word_then("=") >> assignments >> must("`)` or `,`"))));
const auto at_condition = Primitive([](Iterator& first, Iterator last, const Context& context) {
  return builder(context).lookahead.at_condition(first, last);
});
// The weight of a `dist` is tucked into its last typed_names, so that the binder still looks as if it lacks its body.
const auto process_prefix =
    node(Kind::condition, at_condition >> unit >> must("`->` after a condition (put a longer one in brackets)")) |
    keyed(Kind::binder, is_sum, variables >> must("`.` or `,`")) |
    keyed(Kind::binder, is_dist,
          variables >> must("`[`") >> suffix(Kind::typed_names, data) >> must("`]`") >> must("`.`"));
const auto process_operand = *process_prefix >>
                             must(action_operators | bracketed(process) | (word >> -(assigning_call | application)),
                                  "a process expression") >>
                             *(leaf(Kind::infix, is_time) >> unit);
const auto process_def = nested(
    gathered(by_precedence<arrange_process>, Kind::group, process_operand % leaf(Kind::infix, is_process_infix)));

BOOST_SPIRIT_DEFINE(sort, variables, data, arguments, assignments, unit, process)

// Declarations

const auto sort_declaration = (node(Kind::sort_alias, at_word_then("=") >> word >> token("=") >> sort) |
                               node(Kind::sort_names, names)) >>
                              must("`;`");
const auto equation = node(Kind::equation, data >> -(token("->") >> data) >> must("`=`") >> data) >>
                      must("`;` or an operator");
const auto action_declaration = node(Kind::action_names, group(names) >> -(token(":") >> sort)) >> must("`;`");
const auto process_end = must("`;` or a process operator");
const auto process_equation =
    node(Kind::process_equation,
         name >> group(-(token("(") >> variables >> must("`)` or `,`"))) >> must("`=`") >> process) >>
    process_end;

void read_phrase(Phrase phrase, Iterator& first, Iterator last, const Context& context) {
  const auto read = [&](const auto& parser) { run(parser, first, last, context); };
  switch (phrase) {
    case Phrase::sort:
      return read(sort);
    case Phrase::data:
      return read(data);
    case Phrase::arguments:
      return read(arguments);
    case Phrase::variables:
      return read(variables);
    case Phrase::sort_declaration:
      return read(sort_declaration);
    case Phrase::function_declaration:
      return read(typed_names >> must("`;`"));
    case Phrase::variable_declaration:
      return read(variables >> must("`;`"));
    case Phrase::equation:
      return read(equation);
    case Phrase::action_declaration:
      return read(action_declaration);
    case Phrase::process_equation:
      return read(process_equation);
    case Phrase::initial_process:
      return read(node(Kind::initial_process, process) >> process_end);
  }
}

}  // namespace railcheck::mcrl2::syntax::grammar

namespace railcheck::mcrl2::syntax {

std::vector<Node> parse_phrase(Phrase phrase, source::Span& input) {
  grammar::Builder builder{input.file};
  const char* text = input.file->text().data();
  grammar::Iterator first = text + input.begin;
  grammar::read_phrase(phrase, first, text + input.end, grammar::Context(builder));
  input.begin = static_cast<std::uint32_t>(first - text);
  return std::move(builder.stack);
}

}  // namespace railcheck::mcrl2::syntax
