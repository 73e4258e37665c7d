// Results as JSON. They are built as Value trees, which keeps the JSON library's large header in one file.
#pragma once

#include <concepts>

#include "engine/parameters/value.hpp"
#include "engine/statistics/estimate.hpp"

namespace brpsim {

struct Field {
  Value value;

  Field(std::string key, Value given) : value(std::move(given)) { value.key = std::move(key); }
  Field(std::string key, const std::string& text) : Field(std::move(key), Value::of(text)) {}
  Field(std::string key, const char* text) : Field(std::move(key), Value::of(text)) {}
  Field(std::string key, const Estimate& estimate);
  Field(std::string key, const std::vector<std::string>& texts);
  Field(std::string key, const std::vector<double>& numbers);
  template <class Number>
  Field(std::string key, Number number) requires std::is_arithmetic_v<Number>
      : Field(std::move(key), Value::of(static_cast<double>(number))) {
    if (std::same_as<Number, bool>) value.kind = Value::Kind::flag;
  }
};

Value json_object(std::vector<Field> fields = {});
void add_field(Value& object, Field field);

template <class Items, class Convert>
Value json_list(const Items& items, Convert convert) {
  Value list = Value::list();
  for (const auto& item : items) list.items.push_back(convert(item));
  return list;
}

// An object with one key per item: its name.
template <class Items, class Convert>
Value json_by_name(const Items& items, Convert convert) {
  Value object = Value::record();
  for (const auto& item : items) add_field(object, {item.name, convert(item)});
  return object;
}

// Null if it is not JSON.
Value parse_json(const std::string& text);

// NaN becomes null.
std::string to_json(const Value& value, bool indented = true);

}  // namespace brpsim
