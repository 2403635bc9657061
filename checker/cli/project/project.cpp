#include "checker/cli/project/project.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "checker/cli/project/sections.hpp"
#include "frontend/source/pasted.hpp"
#include "frontend/source/read.hpp"
#include "frontend/station/verify.hpp"

namespace railcheck::cli {
namespace {

class ProjectReader {
 public:
  explicit ProjectReader(source::Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  void include(const Mention& path, std::size_t depth) {
    constexpr std::uint64_t max_project_bytes = std::uint64_t{4} << 20U;
    constexpr std::size_t max_include_depth = 100;
    const std::string file_path = project_file_at(path.text);
    std::error_code ignored;
    if (!seen_.insert(std::filesystem::weakly_canonical(file_path, ignored).string()).second) return;
    if (depth > max_include_depth) {
      diagnostics_.error("too-deep", path.span, fmt::format("includes nest more than {} deep", max_include_depth));
      return;
    }
    project_.inputs.push_back(file_path);
    source::FilePtr file = source::read_file(file_path, diagnostics_, {max_project_bytes, false, path.span});
    if (file) file = source::repair_pasted(source::whole(file), source::Syntax::toml, diagnostics_).file;
    if (const auto top = file ? parse_toml(file, diagnostics_) : std::nullopt) read_top(*top, depth);
    if (depth == 0 && project_.entries.empty() && !diagnostics_.has_errors()) {
      diagnostics_.error("bad-project", {file}, "this project has no [[model]] and no [[station]] to check");
    }
  }

  Project& project() { return project_; }

 private:
  void read_top(const Setting& top, std::size_t depth) {
    Fields fields(top, "the project", diagnostics_);
    if (fields.find("version") == nullptr) {
      fields.error({top.span.file}, fmt::format("a project file starts with `version = {}`", project_version));
    }
    const Setting* version = fields.find("version", Setting::Type::integer);
    if (version != nullptr && version->integer != project_version) {
      fields.error(version->span,
                   fmt::format("this railcheck reads project files of version {} only", project_version));
      return;
    }
    for (const Mention& path : fields.paths("include").value_or(std::vector<Mention>{})) include(path, depth + 1);
    for (const Setting* table : fields.tables("model")) read_entry(*table, false);
    for (const Setting* table : fields.tables("station")) read_entry(*table, true);
    fields.refuse_unknown_keys();
  }

  void read_entry(const Setting& table, bool is_station) {
    Fields fields(table, is_station ? "[[station]]" : "[[model]]", diagnostics_);
    fields.require("name");
    fields.require("file");
    Entry entry{fields.text("name").value_or(Mention{"", table.span}), is_station};
    entry.variants = read_variants(fields, entry.name, is_station);
    if (is_station) {
      entry.requirements = read_station_requirements(fields);
    } else {
      for (const Setting* one : fields.tables("requirement")) {
        entry.requirements.push_back(read_requirement(*one, diagnostics_));
      }
    }
    fields.refuse_unknown_keys();
    for (const Variant& variant : entry.variants) {
      for (const Mention& file : variant.files) project_.inputs.push_back(file.text);
    }
    for (const Requirement& requirement : entry.requirements) {
      if (requirement.file) project_.inputs.push_back(requirement.file->text);
    }
    project_.entries.push_back(std::move(entry));
  }

  source::Diagnostics& diagnostics_;
  Project project_;
  std::set<std::string> seen_;
};

}  // namespace

std::string project_file_at(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_directory(path, ignored)) return path;
  return path == "." ? std::string(project_file_name) : (std::filesystem::path(path) / project_file_name).string();
}

std::optional<Project> read_project(const std::string& path, source::Diagnostics& diagnostics) {
  ProjectReader reader(diagnostics);
  reader.include({path, {}}, 0);
  check_references(reader.project(), diagnostics);
  if (diagnostics.has_errors()) return std::nullopt;
  return std::move(reader.project());
}

const Variant* find_variant(const Project& project, const std::string& reference) {
  const std::size_t slash = reference.find('/');
  const std::string variant_name = slash == std::string::npos ? "base" : reference.substr(slash + 1);
  for (const Entry& entry : project.entries) {
    if (entry.is_station || entry.name.text != reference.substr(0, slash)) continue;
    for (const Variant& variant : entry.variants) {
      if (variant.name == variant_name) return &variant;
    }
  }
  return nullptr;
}

bool mentions(const std::vector<Mention>& list, const std::string& text) {
  return std::any_of(list.begin(), list.end(), [&](const Mention& one) { return one.text == text; });
}

bool is_checked_on(const Project& project, const Requirement& requirement, const Variant& variant) {
  if (mentions(variant.skip, requirement.id) || (variant.only && !mentions(*variant.only, requirement.id)))
    return false;
  if (!variant.static_checks && requirement.id == station::static_property.name) return false;
  // Every model equals itself, which would be an empty pass.
  if (requirement.form == Requirement::Form::comparison && find_variant(project, requirement.other.text) == &variant) {
    return false;
  }
  const auto& wanted = requirement.variants;
  return !wanted || mentions(*wanted, variant.name) || mentions(*wanted, variant.family.text);
}

}  // namespace railcheck::cli
