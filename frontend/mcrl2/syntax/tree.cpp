#include "frontend/mcrl2/syntax/tree.hpp"

#include <algorithm>

#include "frontend/mcrl2/syntax/tokens.hpp"

namespace railcheck::mcrl2::syntax {

Node make_node(Kind kind, std::string text, std::vector<Node> children, source::Span span) {
  std::uint32_t height = 0;
  for (const Node& child : children) height = std::max(height, child.height + 1);
  check_nesting(height, span);
  return {kind, height, std::move(text), std::move(children), std::move(span)};
}

}  // namespace railcheck::mcrl2::syntax
