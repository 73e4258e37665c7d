#include "tools/history/repricing/repricing_output.hpp"

#include <fmt/format.h>

#include "tools/output/csv.hpp"
#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

std::string count_of(std::size_t count) { return format_count(static_cast<double>(count)); }

void add_differences(Document& document, const RecordedPeriods& history, const Repricing& design) {
  constexpr std::size_t shown = 10;
  if (design.differing.empty()) return;
  const NumberFormat money(2);
  TextTable table{{"time", "line", "short", "published", "long", "published"}};
  for (std::size_t i = 0; i < std::min(shown, design.differing.size()); ++i) {
    const std::size_t row = design.differing[i];
    table.rows.push_back({format_instant(history.row(row).start), std::to_string(history.row(row).line),
                          money.plain(design.prices[row].price_short), money.plain(history.published(row).price_short),
                          money.plain(design.prices[row].price_long), money.plain(history.published(row).price_long)});
  }
  document.heading("Rows that differ under " + design.name +
                   (design.differing.size() > shown ? " (the first ten; --csv and --json give all)" : ""));
  document.table(table);
}

void add_bills(Document& document, const SettledHistory& settled) {
  const NumberFormat money(2);
  TextTable table{{"prices", "periods", "unpriced", "short MWh", "long MWh", "paid", "received", "net paid",
                   "cost against day-ahead"}};
  const auto add = [&](const std::string& name, const Bill& bill) {
    table.rows.push_back({name, count_of(bill.periods), count_of(bill.unpriced), money.plain(bill.short_mwh),
                          money.plain(bill.long_mwh), money.plain(bill.paid), money.plain(bill.received),
                          money.plain(bill.paid - bill.received), money.plain(bill.cost)});
  };
  if (settled.published && settled.published->periods > 0) add("published", *settled.published);
  for (const Repricing& design : settled.designs) {
    if (design.bill) add(design.name, *design.bill);
  }
  if (table.rows.empty()) return;
  document.heading("The party's bill, with its behaviour and the system's as they were");
  document.table(table);
}

Value bill_json(const Bill& bill) {
  return json_object({{"periods", bill.periods},
                      {"unpriced", bill.unpriced},
                      {"short_mwh", bill.short_mwh},
                      {"long_mwh", bill.long_mwh},
                      {"paid", bill.paid},
                      {"received", bill.received},
                      {"net_paid", bill.paid - bill.received},
                      {"cost", bill.cost}});
}

Value design_json(const RecordedPeriods& history, const Repricing& design) {
  const auto row_json = [&](std::size_t row) {
    return json_object({{"time", format_instant(history.row(row).start)},
                        {"line", history.row(row).line},
                        {"price_short", design.prices[row].price_short},
                        {"price_long", design.prices[row].price_long},
                        {"published_short", history.published(row).price_short},
                        {"published_long", history.published(row).price_long}});
  };
  Value json = json_object({{"name", design.name},
                            {"rows", history.size()},
                            {"matched", design.matched},
                            {"skipped", design.skipped},
                            {"unpublished", design.unpublished},
                            {"differing", json_list(design.differing, row_json)}});
  if (design.bill) add_field(json, {"bill", bill_json(*design.bill)});
  return json;
}

}  // namespace

Document describe(const SettledHistory& settled) {
  const RecordedPeriods& history = settled.history;
  Document document;
  document.heading(fmt::format("{} from {} to {}", counted(static_cast<double>(history.size()), "row"),
                               format_instant(history.row(0).start),
                               format_instant(history.row(history.size() - 1).end)));
  TextTable sources{{}};
  for (const std::string& source : history.sources()) sources.rows.push_back({source});
  document.table(sources);
  TextTable table{{"design", "matched", "differing", "match rate", "skipped", "unpublished"}};
  for (const Repricing& design : settled.designs) {
    const auto compared = static_cast<double>(design.matched + design.differing.size());
    table.rows.push_back(
        {design.name, count_of(design.matched), count_of(design.differing.size()),
         compared > 0 ? fmt::format("{:.2f}%", 100 * static_cast<double>(design.matched) / compared) : "n/a",
         count_of(design.skipped), count_of(design.unpublished)});
  }
  document.table(table);
  document.paragraph(
      "A row matches if both prices are within 0.02 of the published ones. It is skipped if they depend on an input "
      "that is missing.");
  for (const Repricing& design : settled.designs) add_differences(document, history, design);
  add_bills(document, settled);
  return document;
}

Value as_json(const SettledHistory& settled) {
  const Repricing& first = settled.designs.front();
  Value json = json_object({{"rows", settled.history.size()},
                            {"matched", first.matched},
                            {"skipped", first.skipped},
                            {"inputs", settled.history.sources()},
                            {"designs", json_list(settled.designs, [&](const Repricing& design) {
                               return design_json(settled.history, design);
                             })}});
  if (settled.published) add_field(json, {"published_bill", bill_json(*settled.published)});
  return json;
}

std::string as_csv(const SettledHistory& settled) {
  std::string text = "time,design,price_short,price_long,published_short,published_long\n";
  for (const Repricing& design : settled.designs) {
    for (std::size_t row = 0; row < settled.history.size(); ++row) {
      const Prices published = settled.history.published(row);
      text += fmt::format("{},{},{},{},{},{}\n", format_instant(settled.history.row(row).start), csv_text(design.name),
                          csv_number(design.prices[row].price_short), csv_number(design.prices[row].price_long),
                          csv_number(published.price_short), csv_number(published.price_long));
    }
  }
  return text;
}

}  // namespace brpsim
