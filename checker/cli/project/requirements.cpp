#include <algorithm>
#include <array>

#include "checker/cli/compare.hpp"
#include "checker/cli/decide.hpp"
#include "checker/cli/project/sections.hpp"
#include "checker/report/words.hpp"
#include "frontend/station/verify.hpp"

namespace railcheck::cli {
namespace {

using Form = Requirement::Form;

constexpr std::array<std::pair<const char*, Form>, 9> form_keys{{{"check", Form::check},
                                                                 {"formula", Form::formula},
                                                                 {"formula_file", Form::formula},
                                                                 {"invariant", Form::invariant},
                                                                 {"invariant_file", Form::invariant},
                                                                 {"scenario", Form::scenario},
                                                                 {"scenario_file", Form::scenario},
                                                                 {"refines", Form::comparison},
                                                                 {"equals", Form::comparison}}};

/// A mistake becomes a diagnostic, and reading goes on.
void tolerating_mistakes(Fields& fields, const std::function<void()>& read) {
  try {
    read();
  } catch (const source::InputError& error) {
    fields.diagnostics().add(error.diagnostic());
  }
}

void read_check(Fields& fields, Requirement& requirement) {
  const auto check = fields.text("check");
  if (!check) return;
  tolerating_mistakes(fields, [&] { requirement.selector = parse_selector(check->text, check->span); });
  requirement.text = check->span;
  const logic::Kind kind = requirement.selector.kind;
  if (kind == logic::Kind::formula || kind == logic::Kind::invariant) {
    const std::string key(report::name_of(kind));
    fields.error(check->span, "give this with `" + key + "` or `" + key + "_file`, not with `check`");
  }
}

void read_comparison(Fields& fields, const std::string& key, Requirement& requirement) {
  requirement.other = fields.text(key).value_or(Mention{});
  const bool refines = key == "refines";
  const Mention name = fields.text("relation").value_or(Mention{refines ? "weak-trace-inclusion" : "strong"});
  tolerating_mistakes(fields, [&] {
    requirement.relation = relation_named(name.text, name.span);
    if ((requirement.relation.kind == relate::RelationKind::inclusion) == refines) return;
    fields.error(name.span, "`" + name.text + (refines ? "` goes with `equals`" : "` goes with `refines`"));
  });
  for (const Mention& patterns : fields.texts("hide").value_or(std::vector<Mention>{})) {
    tolerating_mistakes(fields, [&] { requirement.labels.hide(patterns.text, patterns.span); });
  }
  for (const Setting* rule : fields.text_table("map")) {
    tolerating_mistakes(fields, [&] { requirement.labels.rename(rule->key, rule->text, rule->key_span); });
  }
}

void read_form(Fields& fields, const std::string& key, Requirement& requirement) {
  if (requirement.form == Form::scenario) requirement.possible = fields.flag("possible").value_or(true);
  if (key.ends_with("_file")) {
    requirement.file = fields.path(key);
  } else if (requirement.form == Form::check) {
    read_check(fields, requirement);
  } else if (requirement.form == Form::comparison) {
    read_comparison(fields, key, requirement);
  } else if (requirement.form != Form::scenario) {
    if (fields.text(key)) requirement.text = contents_of(*fields.find(key));
  } else if (auto actions = fields.texts(key)) {
    if (actions->empty()) fields.error(fields.find(key)->span, "a scenario needs at least one action");
    requirement.actions = std::move(*actions);
  }
}

/// The reasons of an `allow_vacuous` table.
std::vector<const Setting*> excuse_table(Fields& fields) {
  std::vector<const Setting*> excuses = fields.text_table("allow_vacuous");
  for (const Setting* excuse : excuses) {
    if (excuse->text.find_first_not_of(' ') == std::string::npos) fields.error(excuse->span, "the reason is empty");
  }
  return excuses;
}

void read_excuses(Fields& fields, Requirement& requirement) {
  const Setting* given = fields.find("allow_vacuous");
  if (given == nullptr) return;
  if (given->type == Setting::Type::table) {
    for (const Setting* one : excuse_table(fields))
      requirement.excuses.push_back({{one->key, one->key_span}, one->text});
  } else if (given->type == Setting::Type::text) {
    requirement.excuses.emplace_back(Mention{}, fields.text("allow_vacuous")->text);
  } else {
    fields.error(given->span, "`allow_vacuous` takes the reason, in quotes");
  }
}

}  // namespace

Requirement read_requirement(const Setting& table, source::Diagnostics& diagnostics) {
  Fields fields(table, "[[model.requirement]]", diagnostics);
  fields.require("id");
  fields.require("text");
  const Mention id = fields.text("id").value_or(Mention{"", table.span});
  Requirement requirement{id.text, fields.text("text").value_or(Mention{}).text, id.span};
  std::vector<std::string> keys;
  std::string chosen;
  for (const auto& [key, form] : form_keys) {
    keys.emplace_back(key);
    const Setting* given = fields.find(key);
    if (given == nullptr) continue;
    if (!chosen.empty()) {
      fields.error(given->key_span, "a requirement has either `" + chosen + "` or `" + key + "`, not both");
      continue;
    }
    chosen = key;
    requirement.form = form;
    read_form(fields, chosen, requirement);
  }
  if (chosen.empty()) fields.error(id.span, "this requirement needs one of " + report::joined(keys, ", "));
  requirement.variants = fields.texts("variants");
  read_excuses(fields, requirement);
  fields.refuse_unknown_keys();
  return requirement;
}

std::vector<Requirement> read_station_requirements(Fields& entry) {
  std::vector<station::Property> properties{station::static_property};
  properties.insert(properties.end(), station::safety_properties.begin(), station::safety_properties.end());
  properties.push_back(station::usable_property);
  std::vector<Requirement> requirements;
  std::vector<std::string> ids;
  for (const auto& [name, claim] : properties) {
    requirements.push_back({std::string(name), std::string(claim), entry.span(), Form::station});
    ids.emplace_back(name);
  }
  for (const Setting* excuse : excuse_table(entry)) {
    const auto index = static_cast<std::size_t>(std::find(ids.begin(), ids.end(), excuse->key) - ids.begin());
    if (index < ids.size()) {
      requirements[index].excuses.emplace_back(Mention{}, excuse->text);
    } else {
      entry.error(excuse->key_span,
                  "a station has no check `" + excuse->key + "`" + source::did_you_mean(excuse->key, ids));
    }
  }
  return requirements;
}

}  // namespace railcheck::cli
