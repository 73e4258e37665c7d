#include "engine/parameters/spec.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace brpsim {
namespace {

Spec declare(Spec::Kind kind, std::string name, std::string help, std::vector<Spec> members = {}) {
  Spec declared;
  declared.kind = kind;
  declared.name = std::move(name);
  declared.help = std::move(help);
  declared.members = std::move(members);
  return declared;
}

template <class Change>
Spec changed(Spec declared, Change change) {
  change(declared);
  return declared;
}

std::string range_of(const Spec& declared) {
  const bool has_min = declared.min > -Spec::largest;
  const bool has_max = declared.max < Spec::largest;
  if (has_min && has_max && !declared.min_excluded && !declared.max_excluded) {
    return fmt::format(" from {} to {}", declared.min, declared.max);
  }
  std::string range;
  if (has_min) range += fmt::format(" {} {}", declared.min_excluded ? "above" : "of at least", declared.min);
  if (has_max) {
    range +=
        fmt::format(" {} {} {}", has_min ? "and" : "of", declared.max_excluded ? "below" : "at most", declared.max);
  }
  return range;
}

std::string required_keys(const Spec& record) {
  std::vector<std::string> keys;
  for (const Spec& member : record.members) {
    if (member.required) keys.push_back(member.name + ": ...");
  }
  return keys.empty() ? "{key: value, ...}" : fmt::format("{{{}}}", fmt::join(keys, ", "));
}

}  // namespace

Spec Spec::in(std::string unit_name) const {
  return changed(*this, [&](Spec& s) { s.unit = std::move(unit_name); });
}
Spec Spec::at_least(double bound) const {
  return changed(*this, [&](Spec& s) { s.min = bound; });
}
Spec Spec::above(double bound) const {
  return changed(at_least(bound), [](Spec& s) { s.min_excluded = true; });
}
Spec Spec::at_most(double bound) const {
  return changed(*this, [&](Spec& s) { s.max = bound; });
}
Spec Spec::below(double bound) const {
  return changed(at_most(bound), [](Spec& s) { s.max_excluded = true; });
}
Spec Spec::optional() const {
  return changed(*this, [](Spec& s) {
    s.required = false;
    s.fallback.reset();
  });
}
Spec Spec::or_default(Value value) const {
  return changed(optional(), [&](Spec& s) { s.fallback = std::move(value); });
}
Spec Spec::named(std::string new_name, std::string new_help) const {
  return changed(*this, [&](Spec& s) {
    s.name = std::move(new_name);
    s.help = std::move(new_help);
  });
}
Spec Spec::with(const std::vector<Spec>& more_members) const {
  return changed(*this, [&](Spec& s) { s.members.insert(s.members.end(), more_members.begin(), more_members.end()); });
}

std::string Spec::expectation() const {
  switch (kind) {
    case Kind::number:
      return "a number" + range_of(*this);
    case Kind::integer:
      return "a whole number" + range_of(*this);
    case Kind::flag:
      return "true or false";
    case Kind::text:
      return "text";
    case Kind::choice:
      return fmt::format("{}", fmt::join(choices, " or "));
    case Kind::duration:
      return "a duration such as 15min, 1h or 7d";
    case Kind::list:
      return "a list";
    case Kind::record:
    case Kind::map:
      return kind == Kind::map ? "{name: value, ...}" : required_keys(*this);
    case Kind::typed:
      return "{type: ...}";
    case Kind::one_of: {
      std::vector<std::string> forms(members.size());
      std::ranges::transform(members, forms.begin(), &Spec::expectation);
      return fmt::format("{}", fmt::join(forms, ", or "));
    }
    case Kind::anything:
      break;
  }
  return "any value";
}

namespace spec {

using Kind = Spec::Kind;

Spec number(std::string name, std::string help) { return declare(Kind::number, std::move(name), std::move(help)); }
Spec integer(std::string name, std::string help) { return declare(Kind::integer, std::move(name), std::move(help)); }
Spec flag(std::string name, std::string help) {
  return declare(Kind::flag, std::move(name), std::move(help)).or_default("false");
}
Spec text(std::string name, std::string help) { return declare(Kind::text, std::move(name), std::move(help)); }
Spec duration(std::string name, std::string help) { return declare(Kind::duration, std::move(name), std::move(help)); }
Spec choice(std::string name, std::string help, std::vector<std::string> choices) {
  Spec declared = declare(Kind::choice, std::move(name), std::move(help));
  declared.choices = std::move(choices);
  return declared;
}
Spec anything(std::string name, std::string help) { return declare(Kind::anything, std::move(name), std::move(help)); }
Spec list(std::string name, std::string help, Spec item) {
  return declare(Kind::list, std::move(name), std::move(help), {std::move(item)});
}
Spec record(std::string name, std::string help, std::vector<Spec> members) {
  return declare(Kind::record, std::move(name), std::move(help), std::move(members));
}
Spec map(std::string name, std::string help, Spec item) {
  return declare(Kind::map, std::move(name), std::move(help), {std::move(item)});
}
Spec typed(std::string name, std::string help, std::vector<Spec> types, std::vector<Spec> shared) {
  Spec declared = declare(Kind::typed, std::move(name), std::move(help), std::move(types));
  declared.shared = std::move(shared);
  return declared;
}
Spec one_of(std::string name, std::string help, std::vector<Spec> alternatives) {
  return declare(Kind::one_of, std::move(name), std::move(help), std::move(alternatives));
}
Spec one_or_many(std::string name, std::string help, const Spec& item) {
  return one_of(std::move(name), std::move(help), {item, list("", "", item).at_least(1)});
}

}  // namespace spec

Spec record_of_type(const Spec& typed, const Spec& type) {
  return spec::record(typed.name, type.help, {spec::choice("type", type.help, {type.name})})
      .with(type.members)
      .with(typed.shared);
}

}  // namespace brpsim
