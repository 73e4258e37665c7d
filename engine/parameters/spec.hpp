// A setting is declared once. Validation, `brpsim list`, the JSON Schema and the reference page all read the
// declaration:
//
//   spec::number("sd", "Standard deviation").in("MW").at_least(0).or_default(1)
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/parameters/value.hpp"

namespace brpsim {

struct Spec {
  enum class Kind { number, integer, flag, text, choice, duration, list, record, map, typed, one_of, anything };
  // Keeps products and squares of inputs finite, even in a learner's float tables.
  static constexpr double largest = 1e12;

  Kind kind = Kind::anything;
  std::string name;
  std::string help;
  std::string unit;
  bool required = true;
  bool described_elsewhere = false;  // so reference pages leave out its own keys
  std::optional<Value> fallback;
  double min = -largest;  // for a list, of its length
  double max = largest;
  bool min_excluded = false;
  bool max_excluded = false;
  std::vector<std::string> choices;
  std::vector<Spec> members;  // a record's keys, a list's or map's item, the types, or the alternatives
  std::vector<Spec> shared;   // the keys that every type takes

  [[nodiscard]] Spec in(std::string unit_name) const;
  [[nodiscard]] Spec at_least(double bound) const;
  [[nodiscard]] Spec above(double bound) const;
  [[nodiscard]] Spec at_most(double bound) const;
  [[nodiscard]] Spec below(double bound) const;
  [[nodiscard]] Spec between(double low, double high) const { return at_least(low).at_most(high); }
  [[nodiscard]] Spec optional() const;
  [[nodiscard]] Spec or_default(Value value) const;
  [[nodiscard]] Spec or_default(double value) const { return or_default(Value::of(value)); }
  [[nodiscard]] Spec or_default(const std::string& value) const { return or_default(Value::of(value)); }
  [[nodiscard]] Spec named(std::string new_name, std::string new_help) const;
  [[nodiscard]] Spec with(const std::vector<Spec>& more_members) const;

  // "a number from 0 to 1"
  [[nodiscard]] std::string expectation() const;
};

namespace spec {

Spec number(std::string name = {}, std::string help = {});
Spec integer(std::string name = {}, std::string help = {});
Spec flag(std::string name, std::string help);  // false unless given
Spec text(std::string name = {}, std::string help = {});
Spec duration(std::string name = {}, std::string help = {});
Spec choice(std::string name, std::string help, std::vector<std::string> choices);
Spec anything(std::string name = {}, std::string help = {});
Spec list(std::string name, std::string help, Spec item);
Spec record(std::string name, std::string help, std::vector<Spec> members = {});
// A record whose keys the user chooses.
Spec map(std::string name, std::string help, Spec item);
// A record whose `type` key picks one of `types`, each a record named after it.
Spec typed(std::string name, std::string help, std::vector<Spec> types, std::vector<Spec> shared = {});
Spec one_of(std::string name, std::string help, std::vector<Spec> alternatives);
// An item, or a list of them.
Spec one_or_many(std::string name, std::string help, const Spec& item);

}  // namespace spec

// The keys of a typed record once its type is known: `type`, the shared ones, and the type's own.
Spec record_of_type(const Spec& typed, const Spec& type);

}  // namespace brpsim
