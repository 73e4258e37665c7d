#include "engine/parameters/value.hpp"

#include <fmt/format.h>

#include <utility>

#include "engine/core/names.hpp"

namespace brpsim {

Value Value::of(std::string scalar) {
  Value value;
  value.kind = Kind::text;
  value.text = std::move(scalar);
  return value;
}

Value Value::of(double scalar) {
  Value value;
  value.kind = Kind::number;
  value.number = scalar;
  value.text = fmt::format("{}", scalar);
  return value;
}

Value Value::list(std::vector<Value> entries) {
  Value value;
  value.kind = Kind::list;
  value.items = std::move(entries);
  return value;
}

Value Value::record() {
  Value value;
  value.kind = Kind::record;

  return value;
}

const Value* Value::find(std::string_view name) const {
  if (!is_record()) return nullptr;
  for (const Value& item : items) {
    if (item.key == name) return &item;
  }
  for (const Value& item : items) {
    if (item.key.size() == name.size() && lower_case(item.key) == lower_case(name)) return &item;
  }
  return nullptr;
}

Value* Value::find(std::string_view name) { return const_cast<Value*>(std::as_const(*this).find(name)); }

const Value& Value::operator[](std::string_view name) const {
  if (const Value* item = find(name)) return *item;
  throw std::logic_error(fmt::format("the setting '{}' is read but has no value", name));
}

void Value::set(const std::string& name, Value entry) {
  entry.key = name;
  if (Value* item = find(name)) {
    *item = std::move(entry);
  } else {
    items.push_back(std::move(entry));
  }
}

void Value::erase(std::string_view name) {
  if (const Value* item = find(name)) items.erase(items.begin() + (item - items.data()));
}

std::vector<double> Value::numbers() const {
  std::vector<double> values;
  values.reserve(items.size());
  for (const Value& item : items) values.push_back(item.number);
  return values;
}

double Value::number_or(std::string_view name, double absent) const {
  const Value* item = find(name);
  return item ? item->number : absent;
}

std::string Value::text_or(std::string_view name, const std::string& absent) const {
  const Value* item = find(name);
  return item ? item->text : absent;
}

std::vector<Value> Value::one_or_many() const { return is_list() ? items : std::vector<Value>{*this}; }

const std::vector<Value>& Value::items_of(std::string_view name) const {
  static const std::vector<Value> none;
  const Value* item = find(name);
  return item ? item->items : none;
}

}  // namespace brpsim
