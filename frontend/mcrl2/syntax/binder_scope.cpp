#include "frontend/mcrl2/syntax/binder_scope.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2::syntax {
namespace {

/// How tightly the operators bind that can have a binder as an operand, or end its body.
enum class Tightness : std::uint8_t { none, implication, disjunction, conjunction, equality, prefix };

using BoundNames = std::vector<std::string_view>;

Tightness tightness_of(const Node& node) {
  const std::string& op = node.text;
  if (node.kind == Kind::prefix) return op == "!" || op == "[" || op == "<" ? Tightness::prefix : Tightness::none;
  if (node.kind != Kind::infix) return Tightness::none;
  if (op == "=>") return Tightness::implication;
  if (op == "||") return Tightness::disjunction;
  if (op == "&&") return Tightness::conjunction;
  return op == "==" || op == "!=" ? Tightness::equality : Tightness::none;
}

/// Brackets are no nodes, but they widen the span.
bool is_bracketed(const Node& node) { return !node.children.empty() && node.children.back().span.end < node.span.end; }

bool is_open_binder(const Node& node) {
  return node.kind == Kind::binder && node.text != "sum" && node.text != "dist" && !is_bracketed(node);
}

void add_declared_names(const Node& node, BoundNames& names) {
  if (node.is(Kind::binder, "mu") || node.is(Kind::binder, "nu")) names.push_back(node[0].text);
  for (const Node& child : node.children) {
    if (child.kind == Kind::group) add_declared_names(child, names);
    if (child.kind != Kind::typed_names) continue;
    for (const Node& name : std::span(child.children).first(child.children.size() - 1)) names.push_back(name.text);
  }
}

bool has_free_name(const Node& node, BoundNames names) {
  BoundNames declared;
  if (node.kind == Kind::binder) add_declared_names(node, declared);
  for (const std::string_view name : declared) std::erase(names, name);
  if (node.kind == Kind::name) return std::find(names.begin(), names.end(), node.text) != names.end();
  return std::any_of(node.children.begin(), node.children.end(),
                     [&](const Node& child) { return has_free_name(child, names); });
}

class ScopeWalker {
 public:
  explicit ScopeWalker(source::Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  /// `around` is the tightest operator of which `node` is the end, with no bracket between them.
  void walk(const Node& node, Tightness around) {
    if (node.children.empty()) return;
    source::stop_point();
    if (is_open_binder(node) && around != Tightness::none) check(node, around);
    BoundNames declared;
    add_declared_names(node, declared);
    outer_names_.insert(declared.begin(), declared.end());
    for (const Node& child : std::span(node.children).first(node.children.size() - 1)) walk(child, Tightness::none);
    const Tightness own = tightness_of(node);
    const bool passes_on = own != Tightness::none && !is_bracketed(node);
    walk(node.children.back(), passes_on ? std::max(own, around) : own);
    for (const std::string_view name : declared) outer_names_.erase(outer_names_.find(name));
  }

 private:
  void check(const Node& binder, Tightness around) {
    BoundNames names;
    const Node* body = &binder;
    for (; is_open_binder(*body); body = &body->children.back()) add_declared_names(*body, names);
    // A name that is also declared further out keeps a meaning when the scope ends.
    std::erase_if(names, [&](std::string_view name) { return outer_names_.contains(name); });
    const Node* first_cut = nullptr;
    for (; ends_scope(*body, around); body = body->children.data()) {
      const auto needs_scope = [&](const Node& rest) { return has_free_name(rest, names); };
      if (std::any_of(body->children.begin() + 1, body->children.end(), needs_scope)) return;
      first_cut = body;
    }
    if (!first_cut) return;
    diagnostics_.warning("unclear-scope", binder.span,
                         "this `" + binder.text + "` reaches as far right as it can, but mCRL2 ends it before the `" +
                             first_cut->text + "`; add brackets to say which you mean");
  }

  static bool ends_scope(const Node& body, Tightness around) {
    const Tightness own = tightness_of(body);
    return own != Tightness::none && own < around && !is_bracketed(body);
  }

  source::Diagnostics& diagnostics_;
  std::multiset<std::string_view> outer_names_;
};

}  // namespace

void warn_of_unclear_scopes(const Node& root, source::Diagnostics& diagnostics) {
  ScopeWalker(diagnostics).walk(root, Tightness::none);
}

}  // namespace railcheck::mcrl2::syntax
