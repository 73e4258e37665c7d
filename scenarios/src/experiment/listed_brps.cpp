#include "scenarios/src/experiment/listed_brps.hpp"

#include "engine/parameters/check.hpp"
#include "scenarios/src/data/brp_list.hpp"
#include "scenarios/src/schema/key_path.hpp"
#include "scenarios/src/schema/scenario_keys.hpp"

namespace brpsim {
namespace {

void list_in_zone(Value& zone, Inputs& inputs) {
  Value* brps = zone.find("brps");
  if (brps == nullptr || !brps->is_record() || !brps->has("file")) return;
  const Spec declared = brp_file_declaration();
  Value file_keys = Value::record();
  file_keys.where = brps->where;
  Value defaults = Value::record();
  for (const Value& key : brps->items) {
    const bool reads_file =
        std::ranges::any_of(declared.members, [&](const Spec& own) { return brps->find(own.name) == &key; });
    set_at_path(reads_file ? file_keys : defaults, brps->find("sd") == &key ? "error.sd" : key.key, key);
  }
  Value list = Value::list();
  list.where = brps->where;
  for (const DataFile& file : inputs.open(check_value(file_keys, declared, "brps"), Value::record()))
    std::ranges::move(read_brp_list(file, defaults), std::back_inserter(list.items));
  zone.set(std::string(brps->key), std::move(list));
}

}  // namespace

void list_brps_from_files(Value& scenario, Inputs& inputs) {
  list_in_zone(scenario, inputs);
  if (Value* zones = scenario.find("zones")) {
    for (Value& zone : zones->items) list_in_zone(zone, inputs);
  }
}

}  // namespace brpsim
