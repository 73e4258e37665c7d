#include <fmt/format.h>

#include <algorithm>

#include "markets/settlement/design_table.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/data_options.hpp"
#include "tools/cli/file_report.hpp"
#include "tools/cli/party_options.hpp"
#include "tools/history/repricing/bill_parts.hpp"

namespace brpsim {
namespace {

void settle(const Arguments& arguments) {
  const std::vector<Value> designs = designs_from(arguments);
  if (designs.empty())
    throw InputError({}, "no design is given", "add --design TYPE; 'brpsim list designs' shows the types");
  const std::string by = arguments.choice("--by", {"hour", "day", "month"});
  if (!by.empty() && !arguments.has("--meter"))
    throw InputError({"--by"}, "there is no party to bill", "add --schedule and --meter");
  const std::vector<DataFile> files = data_files(arguments);
  RecordedPeriods history = history_from(arguments, files);
  SettledHistory settled{history, {}, {}, {}, history.notes()};
  std::vector<std::string>& warnings = settled.warnings;
  const std::optional<PartyRecord> party = party_from(arguments, history, OtherUnits::warn, warnings);
  std::vector<Instant> starts;
  for (std::size_t row = 0; row < history.size(); ++row) starts.push_back(history.row(row).start);
  for (const Value& design : designs) {
    const Repricing& result = settled.designs.emplace_back(reprice(history, design, party));
    if (const std::string outside = outside_its_time(starts, design); !outside.empty()) warnings.push_back(outside);
    if (std::ranges::count(needs_of(design), Need::intraday_price) > 0 &&
        std::ranges::count(history.absent(), "intraday_price") > 0) {
      warnings.push_back(result.name + ": the day-ahead price stands in for the intraday index");
    }
    for (const auto& [wanted, rows] : result.skipped_for_want_of) {
      if (10 * rows > history.size())
        warnings.push_back(
            fmt::format("{}: {} of {} rows lack an input: {}. Add a file with it, or name its column with --input",
                        result.name, rows, history.size(), wanted));
    }
  }
  settled.is_common = common_rows(history, settled.designs);
  if (party) {
    settled.published = bill_of(history, *party, published_prices_for(history, *party), settled.is_common);
    for (Repricing& design : settled.designs)
      design.bill = bill_of(history, *party, design.party_prices, settled.is_common);
  }
  Document summary = summarise(settled);
  if (party) summary.append(describe_bill_parts(settled, *party, by));
  if (arguments.has("--report")) {
    std::vector<Section> sections = repricing_sections(settled);
    if (party)
      sections.insert(sections.begin() + 1, {"What the party pays for", describe_bill_parts(settled, *party, by)});
    write_file_report(arguments, arguments.text("--report"), "A recorded history, repriced", sections, files,
                      {"everyone's imbalances and bids stay as they were recorded",
                       "two prices match if they lie within 0.02 of each other"});
  }
  const auto json = [&] {
    Value whole = as_json(settled);
    if (party) add_bill_parts(settled, *party, by, whole);
    return whole;
  };
  if (arguments.has("--csv")) {
    print_text(party && !by.empty() ? bills_as_csv(settled, *party, by) : as_csv(settled));
  } else {
    print_answer(arguments, {.summary = [&] { return summary; },
                             .details = [&] { return describe(settled); },
                             .json = json,
                             .next = details_or_report(arguments)});
  }
  if (!shows_warnings_itself(arguments)) print_warnings(warnings);
}

}  // namespace

Command settle_command() {
  return {"settle",
          "Price a recorded history under one or more designs, and bill a party",
          with_party_options(
              {{"--design", "TYPE", "A type, YAML such as '{type: penalty, k: 1.2}', or a .yaml file; may be repeated",
                Option::Count::repeated},
               {"--size", "MW", "The party's size, for tolerance bands"},
               {"--by", "hour|day|month", "Also bill the party for each of these, in local time"},
               {"--csv", "", "Print every row's prices, or with --by the bills", Option::Count::flag}}),
          {"brpsim settle ods047.csv --design belgium",
           "brpsim settle ods047.csv smard.csv --input day_ahead_price=Belgien --design belgium \\\n"
           "    --design two_price --schedule plan.csv --meter meter.csv"},
          settle};
}

}  // namespace brpsim
