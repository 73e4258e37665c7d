#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/error.hpp"

namespace brpsim {

// A tree of settings that remembers where each came from. As read, a scalar is only `text`. After check_value, keys
// have their declared spelling, defaults are filled in and numbers are parsed.
struct Value {
  enum class Kind { null, text, number, flag, list, record };

  Kind kind = Kind::null;
  std::string key;  // within the record that holds it
  std::string text;
  double number = 0;  // 0 or 1 for a flag; seconds for a duration
  std::vector<Value> items;
  Location where;

  static Value of(std::string scalar);
  static Value of(double scalar);
  static Value list(std::vector<Value> entries = {});
  static Value record();

  [[nodiscard]] bool is_scalar() const { return kind == Kind::text || kind == Kind::number || kind == Kind::flag; }
  [[nodiscard]] bool is_number() const { return kind == Kind::number; }
  [[nodiscard]] bool is_list() const { return kind == Kind::list; }
  [[nodiscard]] bool is_record() const { return kind == Kind::record; }

  // Keys match in any letter case.
  [[nodiscard]] const Value* find(std::string_view name) const;
  [[nodiscard]] Value* find(std::string_view name);
  [[nodiscard]] bool has(std::string_view name) const { return find(name) != nullptr; }
  [[nodiscard]] const Value& operator[](std::string_view name) const;
  void set(const std::string& name, Value entry);
  void erase(std::string_view name);

  [[nodiscard]] std::int64_t integer() const { return static_cast<std::int64_t>(number); }
  [[nodiscard]] bool flag() const { return number != 0; }
  [[nodiscard]] std::vector<double> numbers() const;
  [[nodiscard]] double number_or(std::string_view name, double absent) const;
  [[nodiscard]] std::string text_or(std::string_view name, const std::string& absent) const;
  // The items of a list, or the value itself where a single one may stand for a list.
  [[nodiscard]] std::vector<Value> one_or_many() const;
  // The items under an optional key.
  [[nodiscard]] const std::vector<Value>& items_of(std::string_view name) const;
};

}  // namespace brpsim
