#pragma once

#include <span>
#include <string_view>

#include "frontend/mcrl2/syntax/tree.hpp"

/// The grammar reads an expression as a flat row of operands and operators, and these give it its shape by precedence
/// climbing. In a row, an operator is a node that still lacks its operands.
namespace railcheck::mcrl2::syntax {

bool is_data_infix(std::string_view token);
bool is_process_infix(std::string_view token);

Node arrange_data(std::span<Node> row);
Node arrange_process(std::span<Node> row);

}  // namespace railcheck::mcrl2::syntax
