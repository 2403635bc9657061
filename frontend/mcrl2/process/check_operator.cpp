#include <algorithm>

#include "frontend/mcrl2/process/process.hpp"

namespace railcheck::mcrl2 {
namespace {

ActionOperator::Kind operator_kind(const std::string& keyword) {
  using Kind = ActionOperator::Kind;
  if (keyword == "allow") return Kind::allow;
  if (keyword == "block") return Kind::block;
  if (keyword == "hide") return Kind::hide;
  return keyword == "rename" ? Kind::rename : Kind::comm;
}

const std::vector<ir::ActionId>& actions_named(const Symbols& symbols, const syntax::Node& name) {
  const auto found = symbols.action_ids.find(name.text);
  if (found != symbols.action_ids.end()) return found->second;
  throw source::InputError(
      "unknown-name", name.span,
      "unknown action `" + name.text + "`" + source::did_you_mean(name.text, names_in(symbols.action_ids)));
}

/// Maps each action on the left to the result with the same sorts. One list of sorts must suit all the names.
void add_images(ActionOperator& op, const syntax::Node& entry, Symbols& symbols) {
  const std::span<const syntax::Node> left = std::span(entry.children).first(entry.children.size() - 1);
  const syntax::Node& result = entry.children.back();
  bool declared = false;
  for (const ir::ActionId first : std::vector(actions_named(symbols, left[0]))) {
    const std::vector<ir::Sort> sorts = symbols.actions[first].parameters;
    const auto has_sorts = [&](const syntax::Node& name) { return symbols.find_action(name.text, sorts).has_value(); };
    if (!std::all_of(left.begin(), left.end(), has_sorts)) continue;
    declared = declared || has_sorts(result);
    if (!has_sorts(result)) symbols.add_action({result.text, sorts, result.span, ""});
    for (const syntax::Node& name : left) {
      op.image[*symbols.find_action(name.text, sorts)] = *symbols.find_action(result.text, sorts);
    }
  }
  if (!declared) {
    throw source::InputError("type", entry.span,
                             "the actions of `" + brief_text(entry.span) + "` must be declared with the same sorts");
  }
}

}  // namespace

ActionOperator check_action_operator(const syntax::Node& node, Symbols& symbols) {
  ActionOperator op{operator_kind(node.text)};
  const bool has_results = op.kind == ActionOperator::Kind::rename || op.kind == ActionOperator::Kind::comm;
  for (const syntax::Node& written : node[0].children) {
    ActionOperator::Entry entry{{}, 0, written.span};
    for (const syntax::Node& name : written.children) entry.names.push_back(actions_named(symbols, name).front());
    if (has_results) {
      entry.result = entry.names.back();
      entry.names.pop_back();
      add_images(op, written, symbols);
    }
    std::sort(entry.names.begin(), entry.names.end());
    const auto repeats = [&](const ActionOperator::Entry& other) {
      return other.names == entry.names && other.result == entry.result;
    };
    for (const ActionName name : entry.names) {
      const std::size_t first = op.entry_of.emplace(name, op.entries.size()).first->second;
      if (has_results && first != op.entries.size() && !repeats(op.entries[first])) {
        throw source::InputError(
            "type", written.span,
            "`" + symbols.actions[name].name + "` is on the left of two rules of this `" + node.text + "`");
      }
    }
    if (op.kind == ActionOperator::Kind::allow) op.allowed.insert(entry.names);
    op.entries.push_back(std::move(entry));
  }
  return op;
}

}  // namespace railcheck::mcrl2
