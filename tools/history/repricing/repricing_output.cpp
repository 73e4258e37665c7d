#include "tools/history/repricing/repricing_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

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

// Over the rows that all designs are compared on.
struct CommonFigures {
  std::size_t rows = 0;
  std::size_t matched = 0;
  Prices mean;
};

// With no design, for the published prices.
CommonFigures common_figures(const SettledHistory& settled, const Repricing* design) {
  CommonFigures figures;
  double hours = 0;
  for (std::size_t row = 0; row < settled.history.size(); ++row) {
    if (!settled.is_common[row]) continue;
    const Prices published = settled.history.published(row);
    const Prices prices = design != nullptr ? design->prices[row] : published;
    const double length = in_hours(settled.history.row(row).end - settled.history.row(row).start);
    ++figures.rows;
    if (design != nullptr && !std::isnan(published.price_short) && !std::ranges::binary_search(design->differing, row))
      ++figures.matched;
    hours += length;
    figures.mean = {figures.mean.price_short + length * prices.price_short,
                    figures.mean.price_long + length * prices.price_long};
  }
  figures.mean = {figures.mean.price_short / hours, figures.mean.price_long / hours};
  return figures;
}

void add_comparison(Document& document, const SettledHistory& settled) {
  const CommonFigures published = common_figures(settled, nullptr);
  const NumberFormat money(2);
  TextTable table{{"prices", "match rate", "mean short price", "mean long price"}};
  const bool has_published = !std::isnan(published.mean.price_short);
  if (has_published)
    table.rows.push_back(
        {"published", "", money.plain(published.mean.price_short), money.plain(published.mean.price_long)});
  for (const Repricing& design : settled.designs) {
    const CommonFigures own = common_figures(settled, &design);
    const double rate = 100 * static_cast<double>(own.matched) / static_cast<double>(own.rows);
    table.rows.push_back({design.name, has_published ? fmt::format("{:.2f}%", rate) : "n/a",
                          money.plain(own.mean.price_short), money.plain(own.mean.price_long)});
  }
  const std::string& currency = settled.history.currency();
  document.heading(fmt::format("On the {} that all have prices for ({}/MWh)",
                               counted(static_cast<double>(published.rows), "row"),
                               currency.empty() ? "money" : currency));
  document.table(table);
}

void add_left_out(Document& document, const SettledHistory& settled) {
  TextTable table{{"design", "for want of", "rows"}, {}, 2};
  for (const Repricing& design : settled.designs) {
    for (const auto& [wanted, rows] : design.skipped_for_want_of)
      table.rows.push_back({design.name, wanted, count_of(rows)});
    if (design.unpublished > 0 && design.matched + design.differing.size() > 0)
      table.rows.push_back({design.name, "a published price", count_of(design.unpublished)});
  }
  if (table.rows.empty()) return;
  document.heading("Left out of that, and of every bill");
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
  document.heading("The party's bill for those same rows, with its behaviour and the system's as they were");
  document.table(table);
}

Value design_json(const SettledHistory& settled, const Repricing& design) {
  const RecordedPeriods& history = settled.history;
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
  const CommonFigures common = common_figures(settled, &design);
  add_field(json, {"common", json_object({{"rows", common.rows},
                                          {"matched", common.matched},
                                          {"mean_price_short", common.mean.price_short},
                                          {"mean_price_long", common.mean.price_long}})});
  Value wanting = Value::record();
  for (const auto& [wanted, rows] : design.skipped_for_want_of) add_field(wanting, {wanted, rows});
  add_field(json, {"skipped_for_want_of", wanting});
  if (design.bill) add_field(json, {"bill", bill_json(*design.bill)});
  return json;
}

std::string match_sentences(const SettledHistory& settled) {
  const CommonFigures published = common_figures(settled, nullptr);
  const std::string rows = counted(static_cast<double>(published.rows), "period");
  if (std::isnan(published.mean.price_short))
    return fmt::format("The {} below were priced. The files hold no published prices to compare with.", rows);
  const Repricing& best = *std::ranges::max_element(
      settled.designs, {}, [&](const Repricing& design) { return common_figures(settled, &design).matched; });
  const std::size_t matched = common_figures(settled, &best).matched;
  const double share = static_cast<double>(matched) / static_cast<double>(published.rows);
  return fmt::format("'{}' reproduces the published prices in {} of {} ({:.2f}%){}.{}", best.name, count_of(matched),
                     rows, 100 * share, settled.designs.size() > 1 ? ", the most of these designs" : "",
                     share < 0.9 ? " So it is not the rule that set them, or it lacks an input." : "");
}

std::string bill_sentences(const SettledHistory& settled) {
  const auto net = [](const Bill& bill) { return bill.paid - bill.received; };
  const std::string& currency = settled.history.currency();
  const Repricing& best = *std::ranges::min_element(
      settled.designs, {}, [&](const Repricing& design) { return net(design.bill.value_or(Bill())); });
  const double own = net(best.bill.value_or(Bill()));
  std::string text = fmt::format("Under '{}'{}, the party {} {} net", best.name,
                                 settled.designs.size() > 1 ? ", which is best for it" : "",
                                 own < 0 ? "receives" : "pays", format_money(std::abs(own), currency));
  if (!settled.published || settled.published->periods == 0) return text + ".";
  const double saving = net(*settled.published) - own;
  if (std::abs(saving) < 1e-3 * std::abs(own) + 0.005) return text + ", about the same as at the published prices.";
  return text + fmt::format(", which leaves it {} {} off than the published prices did.",
                            format_money(std::abs(saving), currency), saving > 0 ? "better" : "worse");
}

std::string coverage_sentences(const SettledHistory& settled) {
  const RecordedPeriods& history = settled.history;
  std::string text = fmt::format("The record runs from {} to {}.", format_instant(history.row(0).start),
                                 format_instant(history.row(history.size() - 1).end));
  std::set<std::string> wanted;
  for (const Repricing& design : settled.designs) {
    for (const auto& [input, rows] : design.skipped_for_want_of) wanted.insert(input);
    if (design.unpublished > 0 && design.matched + design.differing.size() > 0) wanted.insert("a published price");
  }
  if (const auto left_out = std::ranges::count(settled.is_common, false); left_out > 0)
    text += fmt::format(" Every figure leaves out {}, for want of {}.",
                        counted(static_cast<double>(left_out), "period"), fmt::join(wanted, " or "));
  return text +
         " A repricing holds everyone's behaviour as it was, so it does not show what a new rule would bring about.";
}

}  // namespace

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

Document summarise(const SettledHistory& settled) {
  const bool has_bill = settled.designs.front().bill.has_value();
  Document document;
  document.paragraph(match_sentences(settled) + (has_bill ? " " + bill_sentences(settled) : ""));
  document.paragraph(coverage_sentences(settled));
  for (const std::string& warning : settled.warnings) document.bullet(warning + ".");
  const std::string money = settled.history.currency().empty() ? "money" : settled.history.currency();
  TextTable table{{"prices", "match rate", "mean short (" + money + "/MWh)", "mean long"}};
  if (has_bill) table.header.push_back("net paid (" + money + ")");
  const bool has_published = !std::isnan(common_figures(settled, nullptr).mean.price_short);
  const auto add = [&](const std::string& name, const Repricing* design, const std::optional<Bill>& bill) {
    const CommonFigures own = common_figures(settled, design);
    table.rows.push_back(
        {name,
         design != nullptr && has_published
             ? fmt::format("{:.2f}%", 100 * static_cast<double>(own.matched) / static_cast<double>(own.rows))
             : "",
         NumberFormat(2).plain(own.mean.price_short), NumberFormat(2).plain(own.mean.price_long)});
    if (bill) table.rows.back().push_back(NumberFormat(2).plain(bill->paid - bill->received));
  };
  if (has_published) add("published", nullptr, settled.published);
  for (const Repricing& design : settled.designs) add(design.name, &design, design.bill);
  document.table(table);
  return document;
}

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
  add_comparison(document, settled);
  add_left_out(document, settled);
  for (const Repricing& design : settled.designs) add_differences(document, history, design);
  add_bills(document, settled);
  return document;
}

Value as_json(const SettledHistory& settled) {
  const Repricing& first = settled.designs.front();
  Value json = json_object(
      {{"rows", settled.history.size()},
       {"matched", first.matched},
       {"skipped", first.skipped},
       {"inputs", settled.history.sources()},
       {"currency", settled.history.currency()},
       {"warnings", settled.warnings},
       {"designs", json_list(settled.designs, [&](const Repricing& design) { return design_json(settled, design); })}});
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
