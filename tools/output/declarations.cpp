#include "tools/output/declarations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "engine/parameters/check.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

using Kind = Spec::Kind;

Value schema_of(const Spec& declared);

Value record_schema(const Spec& record) {
  std::vector<std::string> required;
  for (const Spec& member : record.members) {
    if (member.required) required.push_back(member.name);
  }
  return json_object({{"type", "object"},
                      {"properties", json_by_name(record.members, schema_of)},
                      {"required", required},
                      {"additionalProperties", false}});
}

Value number_schema(const Spec& declared) {
  Value schema = json_object({{"type", declared.kind == Kind::integer ? "integer" : "number"}});
  add_field(schema, {declared.min_excluded ? "exclusiveMinimum" : "minimum", declared.min});
  add_field(schema, {declared.max_excluded ? "exclusiveMaximum" : "maximum", declared.max});
  return schema;
}

Value shape_schema(const Spec& declared) {
  switch (declared.kind) {
    case Kind::number:
    case Kind::integer:
      return number_schema(declared);
    case Kind::flag:
      return json_object({{"type", "boolean"}});
    case Kind::text:
      return json_object({{"type", std::vector<std::string>{"string", "number"}}});
    case Kind::duration:
      return json_object({{"type", "string"}, {"pattern", "^[0-9.]+ ?[A-Za-z]+$"}});
    case Kind::choice:
      return json_object({{"enum", declared.choices}});
    case Kind::list:
      return json_object({{"type", "array"},
                          {"items", schema_of(declared.members.front())},
                          {"minItems", std::max(declared.min, 0.0)},
                          {"maxItems", declared.max}});
    case Kind::record:
      return record_schema(declared);
    case Kind::map:
      return json_object({{"type", "object"}, {"additionalProperties", schema_of(declared.members.front())}});
    case Kind::typed:
      return json_object({{"oneOf", json_list(declared.members, [&](const Spec& type) {
                             return schema_of(record_of_type(declared, type));
                           })}});
    case Kind::one_of:
      return json_object({{"anyOf", json_list(declared.members, schema_of)}});
    case Kind::anything:
      break;
  }
  return json_object();
}

Value schema_of(const Spec& declared) {
  Value schema = shape_schema(declared);
  if (!declared.help.empty()) {
    add_field(schema, {"description", declared.help + (declared.unit.empty() ? "" : " (" + declared.unit + ")")});
  }
  if (declared.fallback) add_field(schema, {"default", check_value(*declared.fallback, declared)});
  return schema;
}

bool has_own_list(const Spec& declared) {
  return declared.kind == Kind::typed &&
         (declared.name == "design" || declared.name == "learner" || declared.name == "strategy");
}

void add_key(TextTable& table, const Spec& key, const std::string& path, const std::string& only_for);

void add_inner_keys(TextTable& table, const Spec& declared, const std::string& path, const std::string& only_for) {
  if (declared.described_elsewhere) return;
  if (declared.kind == Kind::record) {
    for (const Spec& key : declared.members) add_key(table, key, path + "." + key.name, only_for);
  } else if (declared.kind == Kind::typed) {
    table.rows.push_back(
        {path + ".type",
         has_own_list(declared) ? "a type" : fmt::format("{}", fmt::join(names_of(declared.members), ", ")), "required",
         has_own_list(declared) ? "See the list of " + (declared.name == "strategy" ? "strategie" : declared.name) + "s"
                                : declared.help});
    for (const Spec& key : declared.shared) {
      if (!has_own_list(declared) || key.name == "name" || key.name == "groups")
        add_key(table, key, path + "." + key.name, only_for);
    }
    if (has_own_list(declared)) return;
    for (const Spec& type : declared.members) add_inner_keys(table, type, path, type.name);
  } else {
    const char* step = declared.kind == Kind::list ? "[]" : declared.kind == Kind::map ? ".NAME" : "";
    for (const Spec& inner : declared.members) add_inner_keys(table, inner, path + step, only_for);
  }
}

void add_key(TextTable& table, const Spec& key, const std::string& path, const std::string& only_for) {
  const bool listed = std::ranges::any_of(table.rows, [&](const auto& row) { return row.front() == path; });
  if (listed) return;
  table.rows.push_back({path, key.kind == Kind::record ? "keys" : key.expectation(),
                        key.required   ? "required"
                        : key.fallback ? key.fallback->text
                                       : "",
                        (only_for.empty() ? "" : "For " + only_for + ": ") + key.help +
                            (key.unit.empty() ? "" : " (" + key.unit + ")")});
  // An intervention's keys are those of the setting that it changes.
  if (!path.ends_with("[].balancing")) add_inner_keys(table, key, path, "");
}

}  // namespace

Value json_schema(const Spec& declared, const std::string& title) {
  Value schema = json_object({{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", title}});
  for (const Value& item : schema_of(declared).items) schema.items.push_back(item);
  // A file that extends another holds only what it changes.
  if (std::ranges::count(declared.members, "extends", &Spec::name) == 0) return schema;
  Value whole = json_object();
  for (const char* key : {"properties", "required", "additionalProperties"}) {
    whole.items.push_back(schema[key]);
    schema.erase(key);
  }
  Value top_level = json_object({{"propertyNames", json_object({{"enum", names_of(declared.members)}})}});
  add_field(schema, {"if", json_object({{"required", std::vector<std::string>{"extends"}}})});
  add_field(schema, {"then", top_level});
  add_field(schema, {"else", whole});
  return schema;
}

TextTable key_table(const std::vector<Spec>& keys) {
  TextTable table{{"key", "value", "default", "meaning"}, {}, 4};
  for (const Spec& key : keys) add_key(table, key, key.name, "");
  return table;
}

Value keys_as_json(const std::vector<Spec>& keys) {
  return json_list(keys, [](const Spec& key) {
    return json_object({{"name", key.name},
                        {"value", key.expectation()},
                        {"unit", key.unit},
                        {"required", key.required},
                        {"default", key.fallback ? check_value(*key.fallback, key) : Value()},
                        {"help", key.help}});
  });
}

}  // namespace brpsim
