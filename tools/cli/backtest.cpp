#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "engine/parameters/check.hpp"
#include "scenarios/src/data/file_set.hpp"
#include "scenarios/src/schema/scenario_keys.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/data_options.hpp"
#include "tools/cli/design_option.hpp"
#include "tools/history/backtest/backtest_output.hpp"

namespace brpsim {
namespace {

constexpr double no_limit = std::numeric_limits<double>::infinity();

Value design_of(const Arguments& arguments) {
  const auto [where, designs] = read_design_option(arguments.text("--design", "swiss_2009"));
  if (designs.size() != 1)
    throw InputError(where, fmt::format("there are {} designs", designs.size()), "give a backtest one design");
  Value design = check_value(designs.front(), named_design_declaration(), "design");
  for (const std::string key : {"refund", "settlement_period"}) {
    if (design.has(key))
      throw InputError(design.where, "a history does not hold what '" + key + "' needs", "remove it");
  }
  return design;
}

std::vector<double> numbers_in(std::string text, char separator, const std::string& option) {
  std::ranges::replace(text, separator, ' ');
  std::istringstream words(text);
  std::vector<double> numbers;
  for (std::string word; words >> word;)
    numbers.push_back(check_value(Value::of(word), spec::number().between(-1e6, 1e6), option).number);
  return numbers;
}

std::vector<double> coefficients_of(const Arguments& arguments, const std::string& option) {
  const std::string given = arguments.text(option, "break_even");
  if (given == "break_even" || given == "break-even") return {};
  std::vector<double> coefficients = numbers_in(given, ',', option);
  if (coefficients.size() == 1 || coefficients.size() == hours_of_the_day) return coefficients;
  throw InputError({option}, fmt::format("'{}' holds {} numbers", given, coefficients.size()),
                   "give break_even, one number such as 0.56, or 24 with commas between them");
}

std::vector<double> range_of(const Arguments& arguments, const std::string& option, const std::string& usual) {
  constexpr double most_steps = 1000;
  const std::string given = arguments.text(option, usual);
  const std::vector<double> parts = numbers_in(given, ':', option);
  if (parts.size() != 3 || parts[1] < parts[0] || parts[2] < 1e-6 || (parts[1] - parts[0]) / parts[2] > most_steps) {
    throw InputError({option}, fmt::format("'{}' is not a rising range of at most {} steps", given, most_steps),
                     "write FROM:TO:STEP, such as " + usual);
  }
  std::vector<double> values(static_cast<std::size_t>((parts[1] - parts[0]) / parts[2] + 1e-6) + 1);
  // Rounded, so that each is the number that a user would type.
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = std::round((parts[0] + i * parts[2]) * 1e9) / 1e9;
  return values;
}

bool is_off(const Arguments& arguments, const std::string& option) { return arguments.text(option) == "none"; }

StrategyPlan strategy_of(const Arguments& arguments, const std::string& name) {
  const bool imports = name == "import";
  const auto limit = [&](const std::string& option, double off, double usual, double least, double most) {
    return is_off(arguments, option) ? off : arguments.number(option, least, most).value_or(usual);
  };
  const BorderRule rule{imports ? BorderTrade::import_surplus : BorderTrade::export_shortage,
                        limit("--position-limit", no_limit, 50, 0, 1e9), limit("--market-share", 1, 0.2, 1e-6, 1),
                        limit("--" + name + "-floor", -no_limit, -no_limit, -1e6, 1e6)};
  StrategyGrid grid{range_of(arguments, "--coefficients", imports ? "0:1.5:0.01" : "0.5:3:0.01"), {rule.price_floor}};
  for (const double floor : range_of(arguments, "--floors", "0:100:5")) {
    if (floor > rule.price_floor) grid.floors.push_back(floor);
  }
  return {name, {rule, coefficients_of(arguments, "--" + name + "-coefficient")}, grid};
}

BorderRequest request_of(const Arguments& arguments) {
  using namespace border_input;
  BorderRequest request;
  request.files = data_files(arguments);
  for (const std::string& path : arguments.all("--ladder"))
    std::ranges::move(expand(data_file_from(arguments, path)), std::back_inserter(request.ladder_files));
  for (std::size_t input = 0; input < border_input::count; ++input)
    request.named[input] = arguments.all("--" + names[input]);
  if (request.named[foreign].empty()) {
    throw InputError({}, "the foreign price is not named",
                     "add --foreign COLUMN or --foreign FILE; 'brpsim data FILE' lists the columns");
  }
  for (const Index side : {price_long, price_short}) {
    if (request.named[side].empty()) request.named[side] = arguments.all("--price");
  }
  for (const Index capacity : {import_capacity, export_capacity}) std::erase(request.named[capacity], "none");
  const std::string only = arguments.choice("--strategy", {"import", "export", "both"});
  request.imports = only != "export";
  request.exports = only != "import";
  request.uses_volume = !is_off(arguments, "--market-share");
  if (arguments.has("--positive"))
    request.positive_is_short = arguments.choice("--positive", {"long", "short"}) == "short";
  request.local_zone = arguments.text("--local-zone");
  return request;
}

void backtest(const Arguments& arguments) {
  const BorderRequest request = request_of(arguments);
  BacktestPlan plan{{design_of(arguments), {Remuneration::as_bid, arguments.has("--relative-bids"), {}, {}}},
                    {},
                    arguments.text("--split")};
  if (request.imports) plan.strategies.push_back(strategy_of(arguments, "import"));
  if (request.exports) plan.strategies.push_back(strategy_of(arguments, "export"));
  const std::string table = arguments.choice("--table", backtest_table_names());

  BorderInputs inputs = read_border_inputs(request);
  if (request.uses_volume && arguments.has("--market-share") && !inputs.has(border_input::volume))
    inputs.notes.emplace_back("--market-share limits nothing without --volume");
  const std::string page = arguments.text("--report");
  if (!page.empty()) check_output(arguments, page, inputs.paths);
  const Backtest result = run_backtest(std::move(inputs), plan);
  if (!page.empty()) write_output(page, to_page("Backtest under " + result.design, backtest_sections(result)));
  if (arguments.has("--csv") || !table.empty()) {
    print_text(backtest_csv(result, table.empty() ? "trades" : table));
  } else {
    print_answer(arguments, {.summary = [&] { return summarise(result); },
                             .details = [&] { return describe_backtest(result); },
                             .json = [&] { return backtest_json(result); },
                             .next = details_or_report(arguments)});
  }
  if (!shows_warnings_itself(arguments)) print_warnings(result.warnings);
}

}  // namespace

Command backtest_command() {
  constexpr Option::Count repeated = Option::Count::repeated;
  return {"backtest",
          "Run the cross-border import and export strategies on recorded prices",
          with_data_options(
              {{"FILE", "", "Prices, capacities, imbalances and bids", Option::Count::one_or_more},
               {"--spot", "COLUMN", "The home day-ahead price. Any COLUMN may also be FILE or FILE:COLUMN", repeated},
               {"--foreign", "COLUMN", "The price abroad", repeated},
               {"--volume", "COLUMN|MW", "The foreign market's volume", repeated},
               {"--import-capacity", "COLUMN|MW", "The border's capacity inward", repeated},
               {"--export-capacity", "COLUMN|MW", "And outward", repeated},
               {"--price", "COLUMN", "The realised imbalance price, if there is one for both sides", repeated},
               {"--price-long", "COLUMN", "What a surplus was paid", repeated},
               {"--price-short", "COLUMN", "What a shortage paid", repeated},
               {"--imbalance", "COLUMN", "The system imbalance", repeated},
               {"--positive", "long|short", "What a positive imbalance means in that column"},
               {"--ladder", "FILE", "Balancing bids, against which the trades are replayed", repeated},
               {"--relative-bids", "", "Their prices are offsets from the spot price", Option::Count::flag},
               {"--design", "TYPE", "A type, YAML such as '{type: penalty, k: 1.2}', or a file (default: swiss_2009)"},
               {"--strategy", "NAME", "import, export or both (default)"},
               {"--import-coefficient", "C", "break_even (default), a number, or 24 with commas, from local hour 0"},
               {"--export-coefficient", "C", "Likewise"},
               {"--position-limit", "MW|none", "The largest open position (default: 50)"},
               {"--market-share", "FRACTION|none", "The largest share of the foreign volume (default: 0.2)"},
               {"--import-floor", "PRICE", "No imports while the spot price is below it"},
               {"--export-floor", "PRICE", "No exports while the spot price is below it"},
               {"--split", "DATE|yearly", "Fit before the date and test from it, or fit each year and test the next"},
               {"--coefficients", "FROM:TO:STEP", "To try (default: 0:1.5:0.01 for imports, 0.5:3:0.01 for exports)"},
               {"--floors", "FROM:TO:STEP", "To try (default: 0:100:5)"},
               {"--local-zone", "ZONE", "The clock of hours and years (default: the spot file's)"},
               {"--report", "PAGE.html", "Also write a web page with the curves and surfaces"},
               force_option(),
               {"--csv", "", "Print every period's trade", Option::Count::flag},
               {"--table", "NAME", "Print as CSV: trades, years, hours, curve, surface or fits"},
               details_option(),
               json_option(),
               markdown_option()}),
          {"brpsim backtest smard.csv --spot Schweiz --foreign Deutschland",
           "brpsim backtest ch.csv --foreign de.csv --import-capacity ntc.csv:DE_CH \\\n"
           "    --export-capacity ntc.csv:CH_DE --timezone Europe/Zurich --split yearly --report backtest.html"},
          backtest};
}

}  // namespace brpsim
