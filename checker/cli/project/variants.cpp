#include <fmt/core.h>

#include "checker/cli/language.hpp"
#include "checker/cli/project/sections.hpp"
#include "frontend/station/verify.hpp"

namespace railcheck::cli {
namespace {

bool is_constant_value(Fields& fields, const Setting& value) {
  using Type = Setting::Type;
  const bool fits = value.type == Type::text || value.type == Type::integer || value.type == Type::boolean;
  if (!fits) fields.error(value.span, "a constant is a whole number, true, false, or an expression in quotes");
  return fits;
}

void read_model_keys(Fields& fields, Variant& variant) {
  if (const auto file = fields.path("file")) {
    variant.files = {*file};
    variant.language.clear();
  }
  if (const auto language = fields.text("language")) {
    variant.language = language->text;
    if (!language_named(language->text)) fields.error(language->span, "`language` is one of fsp, mcrl2 and aut");
  }
  if (const auto target = fields.text("target")) variant.target = target->text;
  if (const Setting* constants = fields.find("constants", Setting::Type::table)) {
    for (const Setting& constant : constants->items) {
      if (is_constant_value(fields, constant)) variant.constants[constant.key] = constant.text;
    }
  }
  variant.fair_choice = fields.flag("fair_choice").value_or(variant.fair_choice);
}

void read_station_keys(Fields& fields, Variant& variant) {
  if (auto files = fields.paths("file")) {
    if (files->empty()) fields.error(fields.find("file")->span, "`file` is empty");
    variant.files = std::move(*files);
  }
  variant.trains = static_cast<unsigned>(fields.count("trains", station::max_trains).value_or(variant.trains));
  variant.static_checks = fields.flag("static_checks").value_or(variant.static_checks);
}

/// `variant` comes with what it inherits.
Variant read_variant_keys(Fields& fields, Variant variant, const Mention& family, bool is_station) {
  variant.family = family;
  variant.name = family.text;
  fields.text("description");
  (is_station ? read_station_keys : read_model_keys)(fields, variant);
  if (const auto limit = fields.count("max_states")) variant.max_states = limit;
  variant.violates = fields.texts("violates").value_or(std::vector<Mention>{});
  variant.skip = fields.texts("skip").value_or(std::vector<Mention>{});
  variant.only = fields.texts("only");
  return variant;
}

/// At most one more than `max_variants`.
std::vector<std::string> range_values(const Setting& range, source::Diagnostics& diagnostics) {
  Fields fields(range, "a range", diagnostics);
  fields.require("from");
  fields.require("to");
  fields.refuse_unknown_keys();
  const Setting* from = fields.find("from", Setting::Type::integer);
  const Setting* to = fields.find("to", Setting::Type::integer);
  std::vector<std::string> values;
  if (from == nullptr || to == nullptr || from->integer > to->integer) return values;
  for (std::int64_t value = from->integer;; ++value) {
    values.push_back(std::to_string(value));
    if (value == to->integer || values.size() > max_variants) return values;
  }
}

std::vector<std::string> swept_values(Fields& fields, const Setting& axis) {
  std::vector<std::string> values;
  if (axis.type == Setting::Type::table) values = range_values(axis, fields.diagnostics());
  for (const Setting& item : axis.items) {
    if (axis.type == Setting::Type::list && is_constant_value(fields, item)) values.push_back(item.text);
  }
  if (values.empty()) fields.error(axis.span, "a sweep needs values, such as [1, 2] or { from = 1, to = 3 }");
  return values;
}

void append_swept(Fields& fields, const Variant& variant, bool is_station, std::vector<Variant>& all) {
  const Setting* sweep = is_station ? nullptr : fields.find("sweep", Setting::Type::table);
  std::vector<Variant> points{variant};
  for (std::size_t index = 0; sweep != nullptr && index < sweep->items.size(); ++index) {
    const Setting& axis = sweep->items[index];
    const std::vector<std::string> values = swept_values(fields, axis);
    if (all.size() + points.size() * values.size() > max_variants) {
      fields.error(axis.span, fmt::format("this sweep makes more than the limit of {} variants", max_variants));
      break;
    }
    std::vector<Variant> finer;
    for (const Variant& point : points) {
      for (const std::string& value : values) {
        Variant& next = finer.emplace_back(point);
        next.constants[axis.key] = value;
        next.name += (index == 0 ? "[" : ",") + axis.key + "=" + value + (index + 1 == sweep->items.size() ? "]" : "");
      }
    }
    if (!finer.empty()) points = std::move(finer);
  }
  all.insert(all.end(), points.begin(), points.end());
}

}  // namespace

std::vector<Variant> read_variants(Fields& entry, const Mention& name, bool is_station) {
  const Variant base = read_variant_keys(entry, {}, {"base", name.span}, is_station);
  std::vector<Variant> all;
  append_swept(entry, base, is_station, all);
  for (const Setting* table : entry.tables("variant")) {
    Fields fields(*table, is_station ? "[[station.variant]]" : "[[model.variant]]", entry.diagnostics());
    fields.require("name");
    const Mention family = fields.text("name").value_or(Mention{"", table->span});
    append_swept(fields, read_variant_keys(fields, base, family, is_station), is_station, all);
    fields.refuse_unknown_keys();
  }
  return all;
}

}  // namespace railcheck::cli
