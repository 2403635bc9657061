#include <algorithm>
#include <set>

#include "checker/cli/project/sections.hpp"

namespace railcheck::cli {
namespace {

class ReferenceCheck {
 public:
  ReferenceCheck(const Project& project, source::Diagnostics& diagnostics)
      : project_(project), diagnostics_(diagnostics) {}

  void run() {
    std::set<std::string> names;
    for (const Entry& entry : project_.entries) {
      declare(names, entry.name, "model or station");
      refuse_slash(entry.name);
      check_entry(entry);
    }
    // After a mistake, these would mostly be its echoes.
    if (diagnostics_.has_errors()) return;
    for (const Entry& entry : project_.entries) check_that_all_is_used(entry);
  }

 private:
  void error(const source::Span& span, const std::string& message) { diagnostics_.error("bad-project", span, message); }

  void declare(std::set<std::string>& names, const Mention& name, const std::string& noun) {
    if (!name.text.empty() && !names.insert(name.text).second) {
      error(name.span, "there is already a " + noun + " `" + name.text + "`");
    }
  }

  void refuse_slash(const Mention& name) {
    if (name.text.find('/') != std::string::npos) error(name.span, "a name cannot contain `/`");
  }

  void resolve(const std::vector<Mention>& uses, const std::set<std::string>& names, const std::string& lack) {
    for (const Mention& use : uses) {
      if (names.contains(use.text)) continue;
      error(use.span, lack + " `" + use.text + "`" + source::did_you_mean(use.text, {names.begin(), names.end()}));
    }
  }

  void check_entry(const Entry& entry) {
    const std::string lack = "`" + entry.name.text + "` has no ";
    std::set<std::string> ids;
    std::set<std::string> variants;
    for (const Requirement& one : entry.requirements) declare(ids, {one.id, one.span}, "requirement");
    for (const Variant& variant : entry.variants) {
      declare(variants, {variant.name, variant.family.span}, "variant");
      refuse_slash(variant.family);
      resolve(variant.violates, ids, lack + "requirement");
      resolve(variant.skip, ids, lack + "requirement");
      if (variant.only) resolve(*variant.only, ids, lack + "requirement");
    }
    for (const Variant& variant : entry.variants) variants.insert(variant.family.text);
    for (const Requirement& requirement : entry.requirements) {
      if (requirement.variants) resolve(*requirement.variants, variants, lack + "variant");
      for (const auto& [variant, reason] : requirement.excuses) {
        if (variant.span) resolve({variant}, variants, lack + "variant");
      }
      if (requirement.other.span && find_variant(project_, requirement.other.text) == nullptr) {
        resolve({requirement.other}, model_references(), "the project has no model or variant");
      }
    }
  }

  std::set<std::string> model_references() const {
    std::set<std::string> references;
    for (const Entry& entry : project_.entries) {
      if (entry.is_station) continue;
      for (const Variant& variant : entry.variants) {
        references.insert(entry.name.text + "/" + variant.name);
        if (variant.name == "base") references.insert(entry.name.text);
      }
    }
    return references;
  }

  bool is_compared_with(const Variant& variant) const {
    return std::any_of(project_.entries.begin(), project_.entries.end(), [&](const Entry& entry) {
      return std::any_of(entry.requirements.begin(), entry.requirements.end(), [&](const Requirement& requirement) {
        return requirement.other.span && find_variant(project_, requirement.other.text) == &variant;
      });
    });
  }

  /// What is written down but never checked would look like a pass.
  void check_that_all_is_used(const Entry& entry) {
    std::set<const Requirement*> used;
    for (const Variant& variant : entry.variants) {
      std::set<std::string> checked;
      for (const Requirement& requirement : entry.requirements) {
        if (!is_checked_on(project_, requirement, variant)) continue;
        used.insert(&requirement);
        checked.insert(requirement.id);
      }
      for (const Mention& id : variant.violates) {
        if (!checked.contains(id.text)) error(id.span, "`" + id.text + "` is not checked on this variant");
      }
      const bool meant = variant.only || (variant.family.text == "base" && entry.variants.back().family.text != "base");
      if (checked.empty() && !meant && !is_compared_with(variant)) {
        error(variant.family.span,
              "no requirement is checked on `" + entry.name.text + "/" + variant.family.text + "`");
      }
    }
    for (const Requirement& requirement : entry.requirements) {
      if (!entry.is_station && !used.contains(&requirement)) {
        error(requirement.span, "`" + requirement.id + "` is checked on no variant");
      }
    }
  }

  const Project& project_;
  source::Diagnostics& diagnostics_;
};

}  // namespace

void check_references(const Project& project, source::Diagnostics& diagnostics) {
  ReferenceCheck(project, diagnostics).run();
}

}  // namespace railcheck::cli
