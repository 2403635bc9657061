#include "frontend/ir/label.hpp"

#include <algorithm>

#include "frontend/ir/print.hpp"

namespace railcheck::ir {

void normalise(Label& label) {
  std::sort(label.begin(), label.end(), [](const Action& left, const Action& right) {
    return left.id != right.id ? left.id < right.id : compare(left.arguments, right.arguments) < 0;
  });
}

std::size_t LabelHash::operator()(const Label& label) const {
  std::uint64_t hash = 0;
  for (const Action& action : label) hash = hash_values(action.arguments, hash + ((action.id + 1ULL) << 32U));
  return hash;
}

std::string to_string(const Label& label, const std::vector<ActionDeclaration>& actions) {
  if (label.empty()) return "tau";
  std::vector<std::string> parts;
  for (const Action& action : label) {
    const ActionDeclaration& declaration = actions[action.id];
    std::string text = declaration.name;
    for (std::size_t i = 0; i < action.arguments.size(); ++i) {
      text += (i == 0 ? "(" : ", ") + to_string(action.arguments[i], declaration.parameters[i]);
    }
    parts.push_back(action.arguments.empty() ? text : text + ")");
  }
  std::sort(parts.begin(), parts.end());
  std::string text = parts[0];
  for (std::size_t i = 1; i < parts.size(); ++i) text += "|" + parts[i];
  return text;
}

}  // namespace railcheck::ir
