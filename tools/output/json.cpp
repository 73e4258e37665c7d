#include "tools/output/json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

namespace brpsim {
namespace {

using Json = nlohmann::ordered_json;

Json converted(const Value& value) {
  switch (value.kind) {
    case Value::Kind::text:
      return value.text;
    case Value::Kind::flag:
      return value.flag();
    case Value::Kind::number:
      if (value.number == std::floor(value.number) && std::abs(value.number) < 1e16) return value.integer();
      return value.number;
    case Value::Kind::list: {
      Json list = Json::array();
      for (const Value& item : value.items) list.push_back(converted(item));
      return list;
    }
    case Value::Kind::record: {
      Json object = Json::object();
      for (const Value& item : value.items) object[item.key] = converted(item);
      return object;
    }
    case Value::Kind::null:
      break;
  }
  return nullptr;
}

Value value_of(const Json& json) {
  if (json.is_string()) return Value::of(json.get<std::string>());
  if (json.is_number()) return Value::of(json.get<double>());
  Value value = json.is_array() ? Value::list() : json.is_object() ? Value::record() : Value();
  if (!json.is_structured()) return value;
  for (const auto& [key, item] : json.items())
    value.items.emplace_back(value_of(item)).key = json.is_object() ? key : "";
  return value;
}

}  // namespace

Value parse_json(const std::string& text) { return value_of(Json::parse(text, nullptr, false)); }

Field::Field(std::string key, const Estimate& estimate)
    : Field(std::move(key), json_object({{"mean", estimate.mean}, {"low", estimate.low}, {"high", estimate.high}})) {}

Field::Field(std::string key, const std::vector<std::string>& texts)
    : Field(std::move(key), json_list(texts, [](const std::string& text) { return Value::of(text); })) {}

Field::Field(std::string key, const std::vector<double>& numbers)
    : Field(std::move(key), json_list(numbers, [](double number) { return Value::of(number); })) {}

Value json_object(std::vector<Field> fields) {
  Value object = Value::record();
  for (Field& field : fields) add_field(object, std::move(field));
  return object;
}

void add_field(Value& object, Field field) { object.items.push_back(std::move(field.value)); }

std::string to_json(const Value& value, bool indented) {
  return converted(value).dump(indented ? 2 : -1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace brpsim
