#include "engine/parameters/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "engine/core/names.hpp"
#include "engine/time/instant.hpp"

namespace brpsim {
namespace {

using Kind = Spec::Kind;

std::string subject(const std::string& path) { return path.empty() ? "the file" : "'" + path + "'"; }
std::string child(const std::string& path, const std::string& key) { return path.empty() ? key : path + "." + key; }

std::string found(const Value& raw) {
  if (raw.is_scalar()) return "'" + raw.text.substr(0, 80) + "'";
  return raw.is_list() ? "a list" : raw.is_record() ? "a set of keys" : "empty";
}

[[noreturn]] void refuse(const Value& raw, const Spec& declared, const std::string& path) {
  std::string fix = "write " + declared.expectation();
  if (declared.kind == Kind::choice && raw.is_scalar()) fix = suggest_name(raw.text, declared.choices);
  if (!declared.unit.empty()) fix += fmt::format(" (unit: {})", declared.unit);
  if (const auto number = parse_setting_number(raw.text); number && std::abs(*number) > Spec::largest) {
    fix += fmt::format(", no larger than {:g}", std::max(Spec::largest, declared.max));
  }
  const bool has_comma = raw.text.find(',') != std::string::npos ||
                         (raw.text.size() > 1 && raw.text.starts_with('0') && raw.text[1] != '.');
  if (has_comma && declared.kind != Kind::list) fix += "; numbers take no commas and no leading zeros";
  throw InputError(raw.where,
                   fmt::format("{} is {}, but must be {}", subject(path), found(raw), declared.expectation()), fix);
}

bool in_range(double number, const Spec& declared) {
  return (declared.min_excluded ? number > declared.min : number >= declared.min) &&
         (declared.max_excluded ? number < declared.max : number <= declared.max);
}

std::optional<Value> as_scalar(const Value& raw, const Spec& declared) {
  if (!raw.is_scalar()) return std::nullopt;
  Value value = raw;
  value.kind = Value::Kind::text;
  const std::string lower = lower_case(raw.text);
  switch (declared.kind) {
    case Kind::number:
    case Kind::integer: {
      const auto number = parse_setting_number(raw.text);
      if (!number || !in_range(*number, declared)) return std::nullopt;
      if (declared.kind == Kind::integer && *number != std::floor(*number)) return std::nullopt;
      value.kind = Value::Kind::number;
      value.number = *number;
      value.text = fmt::format("{}", *number);
      return value;
    }
    case Kind::flag: {
      const bool yes = lower == "true" || lower == "yes" || lower == "on";
      if (!yes && lower != "false" && lower != "no" && lower != "off") return std::nullopt;
      value.kind = Value::Kind::flag;
      value.number = yes ? 1 : 0;
      value.text = yes ? "true" : "false";
      return value;
    }
    case Kind::choice:
      for (const std::string& choice : declared.choices) {
        if (lower_case(choice) != lower) continue;
        value.text = choice;
        return value;
      }
      return std::nullopt;
    case Kind::duration: {
      const auto duration = parse_duration(raw.text, declared.min == 0);
      if (!duration) return std::nullopt;
      value.number = static_cast<double>(duration->count());
      return value;
    }
    case Kind::text:
      return value;
    default:
      return std::nullopt;
  }
}

void refuse_repeated_keys(const Value& raw, const std::string& path) {
  std::map<std::string, int> lines;
  for (const Value& item : raw.items) {
    const auto [first, is_new] = lines.emplace(lower_case(item.key), item.where.line);
    if (is_new) continue;
    throw InputError(item.where, fmt::format("the key '{}' is repeated", child(path, item.key)),
                     fmt::format("keep either this one or the one on line {}", first->second));
  }
}

[[noreturn]] void refuse_key(const Value& item, const std::vector<std::string>& valid, const std::string& path,
                             const std::string& type = {}) {
  // Inside braces, "price: 55,5" reads as the keys "price" and "5".
  const bool decimal_comma =
      item.kind == Value::Kind::null && item.key.find_first_not_of("0123456789") == std::string::npos;
  const bool no_space = item.kind == Value::Kind::null && item.key.find(':') != std::string::npos;
  throw InputError(item.where,
                   fmt::format("unknown key '{}'{}{}", item.key, path.empty() ? "" : " in '" + path + "'",
                               type.empty() ? "" : ", whose type is " + type),
                   decimal_comma ? "write numbers with a decimal point and no thousands marks"
                   : no_space    ? "put a space after the colon"
                                 : suggest_name(item.key, valid));
}

Value emptied(const Value& raw, Value::Kind kind) {
  Value value;
  value.kind = kind;
  value.key = raw.key;
  value.where = raw.where;
  return value;
}

using Keys = std::vector<const Spec*>;

Keys keys_of(std::initializer_list<const std::vector<Spec>*> lists) {
  Keys keys;
  for (const std::vector<Spec>* list : lists) {
    for (const Spec& key : *list) keys.push_back(&key);
  }
  return keys;
}

Value check_record(const Value& raw, const Keys& keys, const std::string& path) {
  refuse_repeated_keys(raw, path);
  for (const Value& item : raw.items) {
    if (std::ranges::find(keys, lower_case(item.key), &Spec::name) != keys.end()) continue;
    std::vector<std::string> valid(keys.size());
    std::ranges::transform(keys, valid.begin(), &Spec::name);
    refuse_key(item, valid, path, raw.text_or("type", ""));
  }
  Value value = emptied(raw, Value::Kind::record);
  for (const Spec* key : keys) {
    const Spec& member = *key;
    const std::string member_path = child(path, member.name);
    if (const Value* item = raw.find(member.name)) {
      value.items.push_back(check_value(*item, member, member_path));
    } else if (member.fallback) {
      Value fallback = *member.fallback;
      fallback.where = raw.where;
      value.items.push_back(check_value(fallback, member, member_path));
    } else if (member.required) {
      throw InputError(raw.where, fmt::format("{} lacks the key '{}'", subject(path), member.name),
                       fmt::format("add '{}', {}. {}", member.name, member.expectation(), member.help));
    } else {
      continue;
    }
    value.items.back().key = member.name;
  }
  return value;
}

Value check_typed(const Value& raw, const Spec& declared, const std::string& path) {
  const std::vector<std::string> types = names_of(declared.members);
  const Value* type = raw.find("type");
  if (type == nullptr) {
    for (const Value& item : raw.items) {
      if (nearest_name(item.key, {"name", "type", "file", "mean"}) == "type" && item.key.size() <= 5) {
        if (std::ranges::find(types, lower_case(item.text)) != types.end()) refuse_key(item, {"type"}, path);
      }
    }
    throw InputError(raw.where, fmt::format("{} lacks the key 'type'", subject(path)),
                     fmt::format("add 'type', one of {}", fmt::join(types, ", ")));
  }
  const auto match = std::ranges::find(types, lower_case(type->text));
  if (match == types.end()) {
    throw InputError(type->where, fmt::format("unknown type {} in {}", found(*type), subject(path)),
                     suggest_name(type->text, types));
  }
  const std::vector<Spec> type_key{spec::choice("type", "", {*match})};
  return check_record(raw, keys_of({&type_key, &declared.members[match - types.begin()].members, &declared.shared}),
                      path);
}

Value check_items(const Value& raw, const Spec& declared, const std::string& path) {
  if (raw.is_record()) refuse_repeated_keys(raw, path);
  const auto length = static_cast<double>(raw.items.size());
  if (!in_range(length, declared)) {
    const bool too_few = length < declared.min;
    throw InputError(raw.where, fmt::format("{} has {} entries", subject(path), length),
                     fmt::format("give at {} {}", too_few ? "least" : "most", too_few ? declared.min : declared.max));
  }
  Value value = emptied(raw, raw.kind);
  for (const Value& item : raw.items) {
    const std::string step = raw.is_record() ? item.key : item.text_or("name", std::to_string(value.items.size()));
    value.items.push_back(check_value(item, declared.members.front(), child(path, step)));
  }
  return value;
}

// How well a set of keys fits a form, so that a mistake is reported against the form that the user meant.
int fit_of(const Value& raw, const Spec& form) {
  if (form.kind == Kind::map) return 1;
  if (form.kind == Kind::typed) {
    int best = 0;
    for (const Spec& type : form.members) best = std::max(best, fit_of(raw, record_of_type(form, type)));
    return best;
  }
  if (form.kind != Kind::record) return 0;
  int fit = 1;
  for (const Spec& member : form.members) fit += !raw.has(member.name) ? 0 : member.required ? 10 : 1;
  return fit;
}

Value check_alternatives(const Value& raw, const Spec& declared, const std::string& path) {
  const Spec* meant = nullptr;
  int best_fit = 0;
  for (const Spec& form : declared.members) {
    if (auto scalar = as_scalar(raw, form)) return *scalar;
    const int fit = raw.is_record() ? fit_of(raw, form) : raw.is_list() && form.kind == Kind::list ? 1 : 0;
    if (fit > best_fit) {
      best_fit = fit;
      meant = &form;
    }
  }
  if (meant == nullptr) refuse(raw, declared, path);
  return check_value(raw, *meant, path);
}

}  // namespace

std::optional<double> parse_setting_number(std::string_view text) {
  std::string digits(text.substr(text.starts_with('+') ? 1 : 0));
  if (digits.starts_with("\u2212")) digits.replace(0, 3, "-");
  if (!digits.starts_with('_')) std::erase(digits, '_');
  // "01" is what is left of "0,01" in a list, and older YAML reads it as octal.
  if (digits.size() > 1 && digits[0] == '0' && digits[1] >= '0' && digits[1] <= '9') return std::nullopt;
  double number = 0;
  const auto [end, problem] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (problem != std::errc() || end != digits.data() + digits.size() || !std::isfinite(number)) return std::nullopt;
  return number;
}

Value check_value(const Value& raw, const Spec& declared, const std::string& path) {
  switch (declared.kind) {
    case Kind::anything:
      return raw;
    case Kind::one_of:
      return check_alternatives(raw, declared, path);
    case Kind::record:
      if (raw.is_record()) return check_record(raw, keys_of({&declared.members}), path);
      break;
    case Kind::typed:
      if (raw.is_record()) return check_typed(raw, declared, path);
      break;
    case Kind::list:
    case Kind::map:
      if (declared.kind == Kind::list ? raw.is_list() : raw.is_record()) return check_items(raw, declared, path);
      break;
    default:
      if (auto scalar = as_scalar(raw, declared)) return *scalar;
  }
  refuse(raw, declared, path);
}

}  // namespace brpsim
