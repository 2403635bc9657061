#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>

#include "frontend/mcrl2/syntax/tree.hpp"
#include "frontend/source/diagnostics.hpp"

/// A formula is a syntax::Node like data and processes, of these kinds:
///
///   infix        `=>`, `||`, `&&`, `.`, `+` or `|`: two or more operands
///   prefix       `!`, `*`, `+` or `val`: the operand;  `[` or `<`: the regular formula, the body;  `"`: a name that is
///                a whole label
///   binder       `forall` or `exists`: typed_names..., the body;  `mu` or `nu`: the name, a group with a typed_names
///                and a first value for each parameter, the body
///   application  a name, then its arguments if it has any. Also `true`, `false` and `tau`
namespace railcheck::mcrl2::formula {

using LabelSet = std::set<std::string, std::less<>>;

struct FormulaFile {
  syntax::Specification declarations;
  syntax::Node formula;
};

/// Reads the text of an .mcf file. `labels` is given for a model whose actions are plain labels: with them `a.b` can be
/// told from `a` and then `b`. Nothing is returned if there were errors.
std::optional<FormulaFile> parse_file(source::Span text, const LabelSet* labels, source::Diagnostics& diagnostics);

}  // namespace railcheck::mcrl2::formula
