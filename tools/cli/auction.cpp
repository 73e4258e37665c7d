#include "engine/parameters/check.hpp"
#include "scenarios/src/auction/auction_keys.hpp"
#include "scenarios/src/schema/extends.hpp"
#include "tools/cli/commands.hpp"
#include "tools/solvers/auction_output.hpp"

namespace brpsim {
namespace {

void auction(const Arguments& arguments) {
  const std::filesystem::path path = arguments.text("SCENARIO");
  const Value raw = read_scenario(path, arguments.all("--set"));
  if (raw.has("brps")) throw InputError(raw.where, "this scenario is a simulation", "use 'brpsim run'");
  if (raw.has("equilibrium"))
    throw InputError(raw.where, "this scenario is an equilibrium model", "use 'brpsim equilibrium'");
  const Value scenario = check_value(raw, auction_declaration());
  const std::string page = arguments.text("--report");
  const std::string title = scenario.text_or("name", "auction");

  if (scenario["auction"].has("curves")) {
    const CurveMarket market = solve_curves(scenario["auction"]);
    if (!page.empty()) {
      check_output(arguments, page, {path.string()});
      write_output(page, to_page(title, curve_sections(market)));
    }
    print_result(
        arguments, [&] { return describe_curves(market); }, [&] { return curves_json(market); });
    return;
  }

  const AuctionMarket market = build_auction(scenario["auction"], path.parent_path());
  std::vector<std::string> inputs = market.files;
  inputs.push_back(path.string());
  if (!page.empty()) check_output(arguments, page, inputs);
  const AuctionResult result = run_auction(market);
  if (!page.empty()) write_output(page, to_page(title, auction_sections(market, result)));
  if (arguments.has("--json")) {
    write_auction_json(market, result, print_text);
  } else {
    print_result(arguments, [&] { return describe_auction(market, result); }, {});
  }
  print_warnings(result.warnings);
}

}  // namespace

Command auction_command() {
  return {"auction",
          "Clear a wholesale market: orders or curves, a network, units, reserve and real time",
          {{"SCENARIO", "", "A scenario with the key 'auction'", Option::Count::required},
           {"--report", "PAGE.html", "Also write a web page with the curves and prices"},
           force_option(),
           set_option(),
           json_option(),
           markdown_option()},
          {"brpsim auction example-12-4.yaml",
           "brpsim auction market.yaml --set auction.pricing=as_bid --report market.html"},
          auction};
}

}  // namespace brpsim
