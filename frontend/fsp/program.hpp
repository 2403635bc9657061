#pragma once

#include <map>
#include <string>
#include <vector>

#include "frontend/fsp/evaluator.hpp"

namespace railcheck::fsp {

/// A file's definitions by name, with its constants, ranges and sets evaluated.
class Program {
 public:
  /// `overrides` replace the values of constants. Mistakes go to `diagnostics`, and then `valid` is false.
  Program(std::vector<Node> definitions, const std::map<std::string, Node>& overrides,
          source::Diagnostics& diagnostics);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;

  bool valid() const { return errors_ == 0; }
  const std::vector<Node>& definitions() const { return definitions_; }
  Evaluator& evaluator() { return evaluator_; }

  /// A process, composite, constraint or import. Throws source::InputError if there is none.
  const Node& component(const Node& name) const;
  bool has_component(std::string_view name) const;
  /// The definition of this kind and name, or null.
  const Node* find(Syntax kind, std::string_view name) const;
  std::vector<std::string> names(std::initializer_list<Syntax> kinds) const;

 private:
  void report(const source::Diagnostic& error);
  void declare(const Node& definition);
  void validate(const Node& node);
  void validate_domain(const Node& domain) const;
  void evaluate(const Node& definition, const std::map<std::string, Node>& overrides);

  std::vector<Node> definitions_;
  std::map<std::pair<Syntax, std::string_view>, const Node*> by_name_;
  Evaluator evaluator_;
  source::Diagnostics& diagnostics_;
  std::size_t errors_ = 0;
};

}  // namespace railcheck::fsp
