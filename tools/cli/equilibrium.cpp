#include "scenarios/src/schema/extends.hpp"
#include "tools/cli/commands.hpp"
#include "tools/output/json.hpp"
#include "tools/solvers/equilibrium_output.hpp"

namespace brpsim {
namespace {

void equilibrium(const Arguments& arguments) {
  const std::filesystem::path path = arguments.text("SCENARIO");
  const Value raw = read_scenario(path, arguments.all("--set"));
  if (raw.has("brps")) throw InputError(raw.where, "this scenario is a simulation", "use 'brpsim run'");
  if (raw.has("auction")) throw InputError(raw.where, "this scenario is an auction", "use 'brpsim auction'");
  const std::string page = arguments.text("--report");
  if (!page.empty()) check_output(arguments, page, {path.string()});
  const EquilibriumStudy study = solve_equilibria(raw);
  if (!page.empty()) write_output(page, to_page(study.name, equilibrium_sections(study)));
  const auto json = [&] {
    return json_object({{"name", study.name}, {"model", study.model}, {"cases", Value::list(study.cases)}});
  };
  print_answer(arguments, {.summary = [&] { return summarise(study); },
                           .details = [&] { return describe_equilibria(study); },
                           .json = json,
                           .next = details_or_report(arguments)});
}

}  // namespace

Command equilibrium_command() {
  return {"equilibrium",
          "Solve a forward market under imbalance penalties",
          {{"SCENARIO", "", "A scenario with the key 'equilibrium'", Option::Count::required},
           {"--report", "PAGE.html", "Also write a web page with charts along the penalty and the swept keys"},
           force_option(),
           set_option(),
           details_option(),
           json_option(),
           markdown_option()},
          {"brpsim equilibrium glachant-saguan-table-2.yaml",
           "brpsim equilibrium market.yaml --set equilibrium.system_sd=20 --report market.html"},
          equilibrium};
}

}  // namespace brpsim
