#include "scenarios/src/assembly/zone_parts.hpp"
#include "scenarios/src/auction/auction_keys.hpp"
#include "scenarios/src/equilibrium/equilibrium_study.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/schema/scenario_keys.hpp"
#include "tools/cli/commands.hpp"
#include "tools/output/declarations.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

void schema(const Arguments& arguments) {
  const std::vector<std::string> kinds{"simulation", "auction", "equilibrium"};
  const std::size_t kind = index_of_name(Value::of(arguments.text("KIND", kinds[0])), kinds, "kind of scenario");
  // A file of BRPs becomes a list before the scenario is checked, so the declaration does not know that form.
  Spec simulation = scenario_declaration();
  Spec& brps = *std::ranges::find(simulation.members, "brps", &Spec::name);
  std::vector<Spec> defaults = brps.members.front().members;
  defaults.push_back(spec::number("sd", "Stands for error.sd"));
  for (Spec& key : defaults) key = spec::anything(key.name, key.help).optional();
  brps = spec::one_of(brps.name, brps.help, {brps, brp_file_declaration().with(defaults)});
  const std::vector<Spec> declarations{simulation, auction_declaration(), equilibrium_declaration()};
  const std::string title = kind == 0 ? "brpsim scenario" : "brpsim " + kinds[kind] + " scenario";
  print_text(to_json(json_schema(declarations[kind], title)) + "\n");
}

}  // namespace

Command schema_command() {
  return {"schema",
          "Print the JSON Schema of a scenario, for editors and validators",
          {{"KIND", "", "simulation (the default), auction or equilibrium"}, json_option()},
          {"brpsim schema > brpsim.schema.json", "brpsim schema auction"},
          schema};
}

}  // namespace brpsim
