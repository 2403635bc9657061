#include "checker/cli/project/job.hpp"

#include <algorithm>
#include <array>
#include <chrono>

#include "checker/cli/decide.hpp"
#include "checker/cli/load.hpp"
#include "checker/cli/project/relations.hpp"
#include "checker/report/html/figures.hpp"
#include "checker/report/words.hpp"
#include "frontend/source/read.hpp"

namespace railcheck::cli {
namespace {

using report::Verdict;

std::string kind_of(const Requirement& requirement) {
  constexpr std::array<const char*, 6> kinds{"", "formula", "invariant", "scenario", "relation", "station"};
  if (requirement.form == Requirement::Form::check) return std::string(report::name_of(requirement.selector.kind));
  return kinds.at(static_cast<std::size_t>(requirement.form));
}

report::Result open_result(const Requirement& requirement, const Variant& variant) {
  report::Expectation expectation{requirement.sentence,
                                  mentions(variant.violates, requirement.id) ? Verdict::violated : Verdict::holds};
  for (const auto& [name, reason] : requirement.excuses) {
    if (!name.span || variant.is_called(name.text)) expectation.vacuity_excuse = reason;
  }
  return {.kind = kind_of(requirement), .name = requirement.id, .span = requirement.span, .expectation = expectation};
}

ModelRequest request_for(const Variant& variant) {
  const Mention& file = variant.files.front();
  return {file.text, variant.language, {variant.target, variant.constants}, file.span};
}

/// A requirement that stands for several properties is as good as the worst of them.
int badness(const report::Result& result) {
  if (result.verdict == Verdict::holds) return result.vacuous ? 1 : 0;
  return result.verdict == Verdict::inconclusive ? 2 : 3;
}

void adopt(report::Result& result, const report::Result& answer) {
  result.verdict = answer.verdict;
  result.vacuous = answer.vacuous;
  result.explanation.insert(result.explanation.end(), answer.explanation.begin(), answer.explanation.end());
  result.trace = answer.trace;
}

class JobRunner {
 public:
  JobRunner(const Project& project, const Job& job, search::Options limits, source::Diagnostics& diagnostics)
      : project_(project), job_(job), variant_(*job.variant), limits_(std::move(limits)), diagnostics_(diagnostics) {
    if (variant_.max_states)
      limits_.max_states = std::min(*variant_.max_states, limits_.max_states.value_or(UINT64_MAX));
    run_ = {.model = variant_.files.front().text, .entry = job.entry->name.text, .variant = variant_.name};
    for (const auto& [name, value] : variant_.constants) run_.constants.push_back({name, value});
    for (const Requirement* requirement : job.requirements) run_.results.push_back(open_result(*requirement, variant_));
  }

  report::Run run() && {
    const auto start = std::chrono::steady_clock::now();
    attempt([&] { job_.entry->is_station ? check_station_entry() : check_model_entry(); });
    run_.statistics.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return std::move(run_);
  }

 private:
  void attempt(const std::function<void()>& work) {
    try {
      const source::StopReason stop = until_stopped([&] {
        source::stop_point();
        work();
      });
      if (stop != source::StopReason::none) run_.statistics.stop = stop;
    } catch (const source::InputError& error) {
      diagnostics_.add(error.diagnostic());
    }
  }

  void check_station_entry() {
    if (const auto found = check_station_variant(variant_, limits_, diagnostics_)) take_findings(*found);
  }

  void check_model_entry() {
    ModelRequest request = request_for(variant_);
    for (const Requirement* requirement : job_.requirements) add_text(*requirement, request.options);
    const auto model = load_model(std::move(request), limits_, diagnostics_);
    if (!model) return;
    run_.file = model->file;
    run_.target = model->target;
    attempt([&] { explore_once(*model); });
    for (std::size_t index = 0; index < job_.requirements.size(); ++index) {
      const Requirement& requirement = *job_.requirements[index];
      if (requirement.form == Requirement::Form::scenario) {
        attempt([&] {
          if (const auto answer = check_scenario(*model, requirement, limits_, diagnostics_))
            adopt(run_.results[index], *answer);
        });
      } else if (requirement.form == Requirement::Form::comparison) {
        attempt([&] { compare_with_other(*model, requirement, run_.results[index]); });
      }
    }
    if (job_.figures) run_.figures = report::figures_of(*model, limits_);
  }

  void add_text(const Requirement& requirement, ir::LoadOptions& options) {
    const bool is_formula = requirement.form == Requirement::Form::formula;
    if (!is_formula && requirement.form != Requirement::Form::invariant) return;
    if (!requirement.file) {
      (is_formula ? options.formulas : options.invariants).push_back({requirement.id, requirement.text});
      return;
    }
    const auto file = source::read_file(requirement.file->text, diagnostics_, {.named_at = requirement.file->span});
    if (!file) return;
    const auto is_same = [&](const source::FilePtr& other) { return other->path() == file->path(); };
    if (is_formula) {
      options.formulas.push_back({requirement.id, source::whole(file)});
    } else if (std::none_of(options.invariant_files.begin(), options.invariant_files.end(), is_same)) {
      options.invariant_files.push_back(file);
    }
  }

  void explore_once(const ir::Model& model) {
    logic::CheckOptions options{.fair_choice = variant_.fair_choice, .search = limits_};
    if (!model.formulas.empty()) options.only.push_back({logic::Kind::formula});
    if (!model.invariants.empty()) options.only.push_back({logic::Kind::invariant});
    for (const Requirement* requirement : job_.requirements) {
      if (requirement->form != Requirement::Form::check || !has_property(model, *requirement)) continue;
      options.only.push_back(requirement->selector);
      options.default_progress = options.default_progress || is_default_progress(model, requirement->selector);
    }
    if (!options.only.empty()) take_findings(decide(model, options, diagnostics_), &model);
  }

  static bool is_default_progress(const ir::Model& model, const logic::Selector& selector) {
    return selector.kind == logic::Kind::progress && model.default_progress &&
           selector.name == model.default_progress->name;
  }

  bool has_property(const ir::Model& model, const Requirement& requirement) {
    const logic::Selector& selector = requirement.selector;
    std::vector<std::string> names;
    const auto offer = [&](logic::Kind kind, const auto& properties) {
      if (selector.kind != kind) return;
      for (const auto& property : properties) names.push_back(property.name);
    };
    if (selector.kind == logic::Kind::deadlock) names.emplace_back("deadlock");
    offer(logic::Kind::safety, model.system.faults);
    offer(logic::Kind::progress, model.progress);
    offer(logic::Kind::assertion, model.assertions);
    const bool found = selector.name ? std::count(names.begin(), names.end(), *selector.name) > 0 : !names.empty();
    if (found || is_default_progress(model, selector)) return true;
    const std::string name =
        selector.name ? " `" + *selector.name + "`" + source::did_you_mean(*selector.name, names) : "";
    diagnostics_.error("unknown-property", requirement.text,
                       "the model has no " + kind_of(requirement) + " property" + name);
    return false;
  }

  static bool answers(const report::Result& found, const Requirement& requirement, const ir::Model* model) {
    if (found.kind != kind_of(requirement)) return false;
    if (requirement.form == Requirement::Form::check) {
      const bool is_default = is_default_progress(*model, {requirement.selector.kind, found.name});
      return requirement.selector.name ? *requirement.selector.name == found.name : !is_default;
    }
    if (requirement.form != Requirement::Form::invariant) return found.name == requirement.id;
    const std::string& path = requirement.file ? requirement.file->text : requirement.text.file->path();
    return found.span && found.span.file->path() == path && (requirement.file || found.name == requirement.id);
  }

  void take_findings(const report::Run& found, const ir::Model* model = nullptr) {
    run_.file = found.file;
    run_.statistics = found.statistics;
    run_.failure = found.failure;
    run_.figures = found.figures;
    for (std::size_t index = 0; index < job_.requirements.size(); ++index) {
      const Requirement& requirement = *job_.requirements[index];
      const report::Result* worst = nullptr;
      for (const report::Result& one : found.results) {
        if (answers(one, requirement, model) && (worst == nullptr || badness(one) > badness(*worst))) worst = &one;
      }
      if (worst == nullptr) continue;
      const bool is_one_of_several = worst->name != requirement.id && worst->kind != "deadlock";
      if (is_one_of_several && badness(*worst) > 0) run_.results[index].explanation = {report::headline(*worst) + "."};
      adopt(run_.results[index], *worst);
    }
  }

  void compare_with_other(const ir::Model& model, const Requirement& requirement, report::Result& result) {
    const auto other = load_model(request_for(*find_variant(project_, requirement.other.text)), limits_, diagnostics_);
    if (other) adopt(result, check_comparison(model, *other, requirement, limits_, diagnostics_));
  }

  const Project& project_;
  const Job& job_;
  const Variant& variant_;
  search::Options limits_;
  source::Diagnostics& diagnostics_;
  report::Run run_;
};

}  // namespace

report::Run run_job(const Project& project, const Job& job, const search::Options& limits,
                    source::Diagnostics& diagnostics) {
  return JobRunner(project, job, limits, diagnostics).run();
}

}  // namespace railcheck::cli
