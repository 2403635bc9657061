#include "frontend/fsp/requirements.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "frontend/fsp/formula.hpp"
#include "frontend/fsp/limits.hpp"

namespace railcheck::fsp {
namespace {

constexpr std::string_view foreign_reason = "no component has it";

/// Finds a requirement's actions in the target, and warns of each place in the text that names none of its actions.
class ActionFinder {
 public:
  explicit ActionFinder(Lowered& target) : target_(target) {}

  std::vector<ir::ActionId> operator()(const Labels& labels, const Node& site) {
    std::vector<ir::ActionId> ids;
    for (const std::string& label : labels) {
      ids.push_back(target_.action(label, site.span, std::string(foreign_reason)));
      Use& use = uses_.try_emplace(site.span.begin, Use{&site, ids.back(), false}).first->second;
      // `never` is the customary end of a fluent that has none.
      use.matched = use.matched || ids.back() < target_.alphabet_size || label == "never";
    }
    return ids;
  }

  void warn(source::Diagnostics& diagnostics) const {
    const std::vector<ir::ActionDeclaration>& actions = target_.system.actions;
    std::vector<std::string> alphabet;
    std::size_t warnings = 0;
    for (const auto& [offset, use] : uses_) {
      if (use.matched || ++warnings > max_reported_errors) continue;
      while (alphabet.size() < target_.alphabet_size) alphabet.push_back(actions[alphabet.size()].name);
      const ir::ActionDeclaration& action = actions[use.first];
      diagnostics.warning(
          "unknown-action", use.site->span,
          quote(action.name) + " never happens in the target: " + action.impossible_because +
              (action.impossible_because == foreign_reason ? source::did_you_mean(action.name, alphabet) : ""));
    }
  }

 private:
  struct Use {
    const Node* site;
    ir::ActionId first;
    bool matched;
  };

  Lowered& target_;
  std::map<std::uint32_t, Use> uses_;
};

template <typename Read>
void for_each_definition(Compiler& compiler, Syntax kind, const Read& read) {
  std::size_t errors = 0;
  for (const Node& definition : compiler.program().definitions()) {
    if (definition.kind != kind || errors >= max_reported_errors) continue;
    try {
      read(definition);
    } catch (const source::InputError& error) {
      compiler.diagnostics().add(error.diagnostic());
      ++errors;
    }
  }
}

}  // namespace

std::vector<ir::Progress> read_progress(Compiler& compiler, Lowered& target) {
  std::vector<ir::Progress> all;
  Evaluator& evaluator = compiler.evaluator();
  ActionFinder find(target);
  for_each_definition(compiler, Syntax::progress_definition, [&](const Node& definition) {
    Scope scope;
    const auto actions = [&](const Node& label) { return find(evaluator.labels(label, scope), label); };
    const auto add = [&](const std::string& indices) {
      ir::Progress progress{std::string(definition.name().text()) + (indices.empty() ? "" : "." + indices),
                            definition.span, actions(definition.children.back())};
      if (const Node* condition = definition.find(Syntax::guard)) progress.condition = actions((*condition)[0]);
      check_limit(all.size() + 1, max_components, definition.name(), "progress properties");
      all.push_back(std::move(progress));
    };
    if (const Node* ranges = definition.find(Syntax::prefix)) {
      evaluator.for_each_label((*ranges)[0], scope, add);
    } else {
      add("");
    }
  });
  find.warn(compiler.diagnostics());
  return all;
}

ir::Progress default_progress(const Lowered& target, const Node& where) {
  ir::Progress progress{"default", where.span, std::vector<ir::ActionId>(target.alphabet_size), std::nullopt, true};
  std::iota(progress.actions.begin(), progress.actions.end(), 0);
  return progress;
}

void check_fluents(Compiler& compiler) {
  Lowered any_target;
  ActionFinder find(any_target);
  FormulaTranslator translator(compiler.program(), std::ref(find));
  for_each_definition(compiler, Syntax::fluent_definition,
                      [&](const Node& definition) { translator.check_fluent(definition); });
}

std::vector<ir::Assertion> read_assertions(Compiler& compiler, Lowered& target) {
  std::vector<ir::Assertion> all;
  ActionFinder find(target);
  FormulaTranslator translator(compiler.program(), std::ref(find));
  for_each_definition(compiler, Syntax::assert_definition, [&](const Node& definition) {
    Scope parameters = compiler.evaluator().bind_parameters(definition, {}, definition.name());
    all.push_back({std::string(definition.name().text()), definition.span,
                   translator.translate(definition, std::move(parameters)), nullptr});
  });
  find.warn(compiler.diagnostics());
  return all;
}

void warn_of_unmatched_actions(const Group& group, Network& network, source::Diagnostics& diagnostics) {
  const std::deque<Leaf>& leaves = network.leaves();
  if (std::all_of(leaves.begin(), leaves.end(), [](const Leaf& leaf) { return leaf.machine->is_property; })) return;
  std::vector<std::string> performed;
  for (const Entry& entry : group.alphabet) {
    if (!entry.only_watcher) performed.push_back(entry.label);
  }
  std::set<const Node*> warned;
  for (const std::vector<Entry>* entries : {&group.alphabet, &network.hidden_unmatched()}) {
    for (const Entry& entry : *entries) {
      if (!entry.only_watcher || warned.size() >= max_reported_errors || !warned.insert(entry.site).second) continue;
      diagnostics.warning("unknown-action", entry.site->span,
                          "the property " + quote(leaves[*entry.only_watcher].name()) + " has " + quote(entry.label) +
                              ", but no component does, so it can happen at any time" +
                              source::did_you_mean(entry.label, performed));
    }
  }
}

}  // namespace railcheck::fsp
