#pragma once

#include <map>
#include <string>
#include <vector>

#include "checker/cli/project/fields.hpp"
#include "checker/logic/check.hpp"
#include "checker/relate/labels/label_map.hpp"
#include "checker/relate/relation.hpp"

/// A project file and those it includes, as docs/projects.md describes them.
namespace railcheck::cli {

inline constexpr std::string_view project_file_name = "railcheck.toml";
inline constexpr std::int64_t project_version = 1;
/// Of one entry, with its sweeps multiplied out.
inline constexpr std::size_t max_variants = 10'000;

struct Requirement {
  enum class Form { check, formula, invariant, scenario, comparison, station };

  std::string id;
  std::string sentence;
  source::Span span;
  Form form = Form::check;
  logic::Selector selector;
  /// A formula, invariant or scenario is given in a file, or else in `text` or `actions`.
  std::optional<Mention> file;
  source::Span text;
  std::vector<Mention> actions;
  bool possible = true;
  /// For a comparison: "MODEL" or "MODEL/VARIANT".
  Mention other;
  relate::Relation relation{};
  relate::LabelMap labels;
  /// If set, the only variants to check it on.
  std::optional<std::vector<Mention>> variants;
  /// Why a vacuous pass is allowed, by variant. An empty name stands for all.
  std::vector<std::pair<Mention, std::string>> excuses;
};

struct Variant {
  /// As declared, and with the values of a sweep.
  Mention family;
  std::string name;
  /// One, except for a station.
  std::vector<Mention> files;
  std::string language;
  std::string target;
  std::map<std::string, std::string> constants;
  bool fair_choice = true;
  std::optional<std::uint64_t> max_states;
  unsigned trains = 2;
  bool static_checks = true;
  /// Ids of requirements.
  std::vector<Mention> violates;
  std::vector<Mention> skip;
  std::optional<std::vector<Mention>> only;

  bool is_called(const std::string& text) const { return text == name || text == family.text; }
};

/// A model or a station.
struct Entry {
  Mention name;
  bool is_station = false;
  std::vector<Variant> variants;
  std::vector<Requirement> requirements;
};

struct Project {
  std::vector<Entry> entries;
  /// The project files, and every file that they name.
  std::vector<std::string> inputs;
};

/// The project file at `path`, or in it if it is a folder.
std::string project_file_at(const std::string& path);

/// Nothing is returned if there were errors. The files of models and requirements are not read yet.
std::optional<Project> read_project(const std::string& path, source::Diagnostics& diagnostics);

/// The variant that "MODEL" or "MODEL/VARIANT" stands for, or null.
const Variant* find_variant(const Project& project, const std::string& reference);

bool is_checked_on(const Project& project, const Requirement& requirement, const Variant& variant);
bool mentions(const std::vector<Mention>& list, const std::string& text);

}  // namespace railcheck::cli
