#include "checker/cli/project/plan.hpp"

#include <fnmatch.h>

#include <set>

namespace railcheck::cli {
namespace {

class Filter {
 public:
  Filter(const Arguments& arguments, std::string option)
      : option_(std::move(option)), patterns_(arguments.all(option_)) {}

  bool admits(const std::string& name) {
    seen_.insert(name);
    bool admitted = patterns_.empty();
    for (const std::string& pattern : patterns_) {
      if (fnmatch(with_only_stars(pattern).c_str(), name.c_str(), 0) != 0) continue;
      matched_.insert(pattern);
      admitted = true;
    }
    return admitted;
  }

  void require_matches() const {
    for (const std::string& pattern : patterns_) {
      if (matched_.contains(pattern)) continue;
      usage_error(option_ + " `" + pattern + "` matches nothing" +
                  source::did_you_mean(pattern, {seen_.begin(), seen_.end()}));
    }
  }

 private:
  /// The names of swept variants have square brackets, which must stand for themselves.
  static std::string with_only_stars(const std::string& pattern) {
    std::string escaped;
    for (const char character : pattern) {
      if (character == '[' || character == '?' || character == '\\') escaped += '\\';
      escaped += character;
    }
    return escaped;
  }

  std::string option_;
  std::vector<std::string> patterns_;
  std::set<std::string> seen_;
  std::set<std::string> matched_;
};

}  // namespace

std::vector<Job> plan_jobs(const Project& project, const Arguments& arguments) {
  Filter models(arguments, "--model");
  Filter variants(arguments, "--variant");
  Filter requirements(arguments, "--requirement");
  std::vector<Job> jobs;
  for (const Entry& entry : project.entries) {
    if (!models.admits(entry.name.text)) continue;
    for (const Variant& variant : entry.variants) {
      const bool by_family = variants.admits(variant.family.text);
      if (!variants.admits(variant.name) && !by_family) continue;
      Job job{&entry, &variant};
      for (const Requirement& requirement : entry.requirements) {
        if (is_checked_on(project, requirement, variant) && requirements.admits(requirement.id)) {
          job.requirements.push_back(&requirement);
        }
      }
      if (!job.requirements.empty()) jobs.push_back(std::move(job));
    }
  }
  for (const Filter* filter : {&models, &variants, &requirements}) filter->require_matches();
  if (jobs.empty()) usage_error("there is no requirement to check on the variants selected");
  return jobs;
}

}  // namespace railcheck::cli
