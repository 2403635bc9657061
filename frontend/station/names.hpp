#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source/diagnostics.hpp"

namespace railcheck::station {

/// The names of one kind of thing.
class Names {
 public:
  /// False if the name is taken.
  bool add(const std::string& name, std::uint32_t id) { return ids_.emplace(name, id).second; }

  std::optional<std::uint32_t> find(const std::string& name) const {
    const auto found = ids_.find(name);
    return found == ids_.end() ? std::nullopt : std::optional(found->second);
  }

  void append_to(std::vector<std::string>& names) const {
    for (const auto& entry : ids_) names.push_back(entry.first);
  }

 private:
  std::map<std::string, std::uint32_t> ids_;
};

/// A suggestion looks at every name, so a file full of mistakes gets only so many.
inline constexpr std::size_t max_suggestions = 100;

inline std::string suggestion(const std::string& name, const std::vector<const Names*>& kinds,
                              const source::Diagnostics& diagnostics) {
  if (diagnostics.all().size() > max_suggestions) return "";
  std::vector<std::string> known;
  for (const Names* kind : kinds) kind->append_to(known);
  return source::did_you_mean(name, known);
}

}  // namespace railcheck::station
