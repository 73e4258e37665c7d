#include <fmt/format.h>

#include <cmath>

#include "engine/parameters/check.hpp"
#include "scenarios/src/parties/assets.hpp"
#include "scenarios/src/schema/asset_keys.hpp"
#include "scenarios/src/schema/yaml.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/data_options.hpp"
#include "tools/cli/file_report.hpp"
#include "tools/cli/party_options.hpp"
#include "tools/history/position/position_output.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

PositionOptions position_options_from(const Arguments& arguments) {
  PositionOptions options{.limit_mw = arguments.number("--limit-mw", 0),
                          .trading_cost = arguments.number("--trading-cost", 0).value_or(0),
                          .impact = arguments.number("--impact", 0)};
  const std::optional<Duration> gate = parse_duration(arguments.text("--gate", "1h"), true);
  if (!gate)
    throw InputError({"--gate"}, fmt::format("'{}' is not a length of time", arguments.text("--gate")),
                     "write it like 30min or 1h");
  options.gate = *gate;
  if (!arguments.has("--battery")) return options;
  const std::string given = arguments.text("--battery");
  const Value keys =
      given.ends_with(".yaml") || given.ends_with(".yml") ? read_yaml(given) : parse_yaml(given, "--battery");
  options.battery = battery_from(check_value(keys, spec::record("battery", "A battery", battery_keys()), "battery"));
  return options;
}

// From the party's first period to its last.
std::vector<TradedPeriod> traded_periods(const RecordedPeriods& history, const PartyRecord& party,
                                         const Repricing* design, bool at_index) {
  std::vector<TradedPeriod> periods;
  for (std::size_t row = 0; row < history.size(); ++row) {
    if (periods.empty() && std::isnan(party.imbalance_mw[row])) continue;
    periods.push_back({.start = history.row(row).start,
                       .end = history.row(row).end,
                       .prices = design != nullptr ? design->prices[row] : history.published(row),
                       .day_ahead_price = history.day_ahead_price(row),
                       .trading_price = at_index ? history.intraday_price(row) : history.day_ahead_price(row),
                       .system_imbalance_mw = history.system_imbalance_mw(row),
                       .own_imbalance_mw = party.imbalance_mw[row]});
  }
  while (std::isnan(periods.back().own_imbalance_mw)) periods.pop_back();
  return periods;
}

void check_periods(PositionStudy& study, const RecordedPeriods& history, const std::string& file) {
  const auto lacks = [&](const char* input) { return std::ranges::count(history.absent(), input) > 0; };
  if (lacks("day_ahead_price"))
    throw InputError({file}, "there are no day-ahead prices to buy a position at",
                     "add a file with them, or name them with --input day_ahead_price=COLUMN");
  double hours = 0;
  for (const TradedPeriod& period : study.periods) hours += period.is_whole() ? period.hours() : 0;
  if (hours < 7 * 24) {
    throw InputError(
        {file},
        fmt::format("only {:g} hours have imbalance prices, a day-ahead price, a schedule and a reading", hours),
        "give at least a week; 'brpsim data FILE' shows each file's span");
  }
  const auto gap = std::ranges::find_if_not(study.periods, &TradedPeriod::is_whole);
  if (gap != study.periods.end()) {
    study.warnings.push_back(fmt::format(
        "the position's gain leaves out {} that lack a price, a schedule or a reading, the first at {}",
        counted(
            static_cast<double>(study.periods.size() - std::ranges::count_if(study.periods, &TradedPeriod::is_whole)),
            "period"),
        format_instant(gap->start)));
  }
  if (lacks("system_imbalance_mw") && !study.options.impact)
    study.warnings.emplace_back(
        "the files lack the system's imbalance, so the party's own effect on the price is left out; give it with "
        "--impact");
}

void run_position(const Arguments& arguments) {
  if (!arguments.has("--schedule") || !arguments.has("--meter"))
    throw InputError({}, "the party's --schedule and --meter are needed", "they may name the same file");
  const std::vector<Value> designs = designs_from(arguments);
  if (designs.size() > 1)
    throw InputError({"--design"}, "this is more than one design", "run the command once for each");
  PositionStudy study{.periods = {},
                      .options = position_options_from(arguments),
                      .backtest = {},
                      .prices = "the published prices",
                      .currency = {},
                      .warnings = {}};
  const std::vector<DataFile> files = data_files(arguments);
  RecordedPeriods history = history_from(arguments, files);
  study.warnings = history.notes();
  const PartyRecord party = party_from(arguments, history, OtherUnits::refuse, study.warnings).value_or(PartyRecord());
  std::optional<Repricing> repriced;
  if (!designs.empty()) {
    repriced = reprice(history, designs.front(), std::nullopt);
    study.prices = "the prices of '" + repriced->name + "'";
    for (const std::string key : {"tolerance", "consumption", "refund", "zero_imbalance"}) {
      if (designs.front().has(key))
        study.warnings.push_back("the design's '" + key + "' is left out, since only its two prices count here");
    }
  }
  study.trades_at_index = std::ranges::count(history.absent(), "intraday_price") == 0;
  study.periods = traded_periods(history, party, repriced ? &*repriced : nullptr, study.trades_at_index);
  study.currency = history.currency().empty() ? "EUR" : history.currency();
  study.options.zone = history.zone();
  check_periods(study, history, files.front().path.string());
  study.backtest = walk_forward(study.periods, study.options);
  if (study.backtest.last_limit_mw == 0 && !study.options.limit_mw)
    study.warnings.emplace_back(
        "the party has no imbalance to size its positions by, so it takes none; give --limit-mw");
  if (arguments.has("--report"))
    write_file_report(arguments, arguments.text("--report"), "A position backtest", position_sections(study), files,
                      assumptions_of(study));
  if (arguments.has("--csv")) {
    print_text(as_csv(study));
  } else {
    print_answer(arguments, {.summary = [&] { return summarise(study); },
                             .details = [&] { return describe(study); },
                             .json = [&] { return as_json(study); },
                             .next = details_or_report(arguments)});
  }
  if (!shows_warnings_itself(arguments)) print_warnings(study.warnings);
}

}  // namespace

Command position_command() {
  return {
      "position",
      "Find the positions that a party should have taken, knowing only the past at each gate",
      with_party_options({{"--design", "TYPE", "Use the prices of this design, and not the published ones"},
                          {"--gate", "LENGTH", "How long before a period its position is fixed (default: 1h)"},
                          {"--limit-mw", "MW", "The largest position (default: twice the party's usual imbalance)"},
                          {"--trading-cost", "PRICE", "Paid on each MWh that is traded (default: 0)"},
                          {"--impact", "SLOPE", "How far each MW moves the imbalance price (default: from the record)"},
                          {"--battery", "YAML", "Also try a battery, such as '{mw: 10, mwh: 20, efficiency: 0.88}'"},
                          {"--csv", "", "Print every period's position", Option::Count::flag}}),
      {"brpsim position ods047.csv smard.csv --input day_ahead_price=Belgien --schedule plan.csv \\\n"
       "    --meter meter.csv --limit-mw 5"},
      run_position};
}

}  // namespace brpsim
