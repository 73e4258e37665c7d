#include "markets/settlement/design_table.hpp"

#include <algorithm>

#include "engine/parameters/open_table.hpp"
#include "engine/parameters/type_table.hpp"
#include "markets/settlement/components.hpp"

namespace brpsim {
namespace {

OpenTable<DesignType>& design_table() {
  static OpenTable<DesignType> table("design", built_in_designs());
  return table;
}

}  // namespace

void register_design(DesignType type) {
  std::vector<std::string> taken_keys = names_of(component_keys(spec::record("", "")));
  taken_keys.insert(taken_keys.end(), {"type", "name"});
  design_table().add(std::move(type), taken_keys);
}

const std::vector<DesignType>& design_types() { return design_table().read(); }

Spec design_declaration() {
  const Spec plain = spec::typed("design", "A settlement design", declarations_of(design_types()));
  Spec whole = plain;
  whole.shared = component_keys(plain);
  return whole;
}

Rulebook make_rulebook(const Value& settings, std::size_t lanes) {
  const auto plain = [&](const Value& design) { return type_named_in(design, design_types()).make(design, lanes); };
  Rulebook rulebook = plain(settings);
  if (const Value* account = settings.find("consumption"))
    rulebook.consumption = plain(account->is_record() ? *account : settings).prices;
  add_components(settings, rulebook);
  return rulebook;
}

std::vector<Need> needs_of(const Value& settings) {
  const DesignType& type = type_named_in(settings, design_types());
  std::vector<Need> needs = type.needs ? type.needs(settings) : std::vector<Need>();
  if (const Value* account = settings.find("consumption")) {
    needs.push_back(Need::accounts);
    if (account->is_record()) std::ranges::copy(needs_of(*account), std::back_inserter(needs));
  }
  return needs;
}

}  // namespace brpsim
