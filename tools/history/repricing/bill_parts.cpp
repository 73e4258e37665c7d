#include "tools/history/repricing/bill_parts.hpp"

#include <fmt/format.h>

#include <cmath>

#include "tools/output/csv.hpp"
#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

struct PricedParty {
  std::string name;
  const Repricing* design;  // null for the published prices
  std::vector<double> prices;
};

std::vector<PricedParty> priced_parties(const SettledHistory& settled, const PartyRecord& party) {
  std::vector<PricedParty> all;
  if (settled.published && settled.published->periods > 0)
    all.push_back({"published", nullptr, published_prices_for(settled.history, party)});
  for (const Repricing& design : settled.designs) all.push_back({design.name, &design, design.party_prices});
  return all;
}

BillCauses causes_of(const SettledHistory& settled, const PartyRecord& party, const PricedParty& priced) {
  const RecordedPeriods& history = settled.history;
  double hours = 0, mwh = 0, tariff_hours = 0, at_middle = 0, cost = 0;
  for (std::size_t row = 0; row < history.size(); ++row) {
    const double mw = party.imbalance_mw[row];
    if (!settled.is_common[row] || std::isnan(mw + priced.prices[row])) continue;
    const Prices prices = priced.design != nullptr ? priced.design->prices[row] : history.published(row);
    const double length = in_hours(history.row(row).end - history.row(row).start);
    const double tariff = history.day_ahead_price(row) - (prices.price_short + prices.price_long) / 2;
    hours += length;
    mwh += mw * length;
    tariff_hours += tariff * length;
    at_middle += tariff * mw * length;
    cost += (history.day_ahead_price(row) - priced.prices[row]) * mw * length;
  }
  const double bias = tariff_hours / hours * mwh;
  return {.bias = bias, .correlation = at_middle - bias, .noise = cost - at_middle};
}

// In local time. An hour carries its offset, since the clock repeats one in autumn.
std::string label_of(Instant start, const TimeZone& zone, const std::string& by) {
  const Duration offset = zone.offset_at(start);
  const std::string wall = format_instant(start + offset);
  if (by != "hour") return wall.substr(0, by == "day" ? 10 : 7);
  const std::int64_t minutes = std::abs(offset.count()) / 60;
  return fmt::format("{}:00{}{:02}:{:02}", wall.substr(0, 13), offset < Duration() ? '-' : '+', minutes / 60,
                     minutes % 60);
}

std::vector<std::pair<std::string, Bill>> bills_by(const SettledHistory& settled, const PartyRecord& party,
                                                   const PricedParty& priced, const std::string& by) {
  std::vector<std::pair<std::string, Bill>> bills;
  for (std::size_t row = 0; row < settled.history.size(); ++row) {
    if (std::isnan(party.imbalance_mw[row])) continue;
    std::string label = label_of(settled.history.row(row).start, settled.history.zone(), by);
    if (bills.empty() || bills.back().first != label) bills.emplace_back(std::move(label), Bill());
    add_to_bill(settled.history, row, party.imbalance_mw[row], settled.is_common[row] ? priced.prices[row] : NAN,
                bills.back().second);
  }
  return bills;
}

}  // namespace

Document describe_bill_parts(const SettledHistory& settled, const PartyRecord& party, const std::string& by) {
  const NumberFormat money(2);
  Document document;
  TextTable causes{{"cost against day-ahead", "in all", "bias", "correlation", "noise"}};
  TextTable parts{{by, "prices", "short MWh", "long MWh", "net paid", "cost against day-ahead"}, {}, 2};
  for (const PricedParty& priced : priced_parties(settled, party)) {
    const auto [bias, correlation, noise] = causes_of(settled, party, priced);
    if (!std::isnan(bias + noise))
      causes.rows.push_back({priced.name, money.plain(bias + correlation + noise), money.plain(bias),
                             money.plain(correlation), money.plain(noise)});
    if (by.empty()) continue;
    for (const auto& [label, bill] : bills_by(settled, party, priced, by))
      parts.rows.push_back({label, priced.name, money.plain(bill.short_mwh), money.plain(bill.long_mwh),
                            money.plain(bill.paid - bill.received), money.plain(bill.cost)});
  }
  if (!causes.rows.empty()) {
    document.paragraph(
        "Bias is the cost of leaning one way on average, and correlation that of erring when the system does. Noise "
        "costs something only where the short and the long price differ.");
    document.table(causes);
  }
  if (!parts.rows.empty()) document.table(parts);
  return document;
}

void add_bill_parts(const SettledHistory& settled, const PartyRecord& party, const std::string& by, Value& json) {
  for (const PricedParty& priced : priced_parties(settled, party)) {
    Value& bill = priced.design == nullptr
                      ? *json.find("published_bill")
                      : *json.find("designs")->items[priced.design - settled.designs.data()].find("bill");
    const BillCauses causes = causes_of(settled, party, priced);
    add_field(
        bill,
        {"causes", json_object({{"bias", causes.bias}, {"correlation", causes.correlation}, {"noise", causes.noise}})});
    if (by.empty()) continue;
    add_field(bill, {"by_" + by, json_list(bills_by(settled, party, priced, by), [](const auto& part) {
                       Value entry = bill_json(part.second);
                       add_field(entry, {"time", part.first});
                       return entry;
                     })});
  }
}

std::string bills_as_csv(const SettledHistory& settled, const PartyRecord& party, const std::string& by) {
  std::string text = by + ",prices,short_mwh,long_mwh,net_paid,cost\n";
  for (const PricedParty& priced : priced_parties(settled, party)) {
    for (const auto& [label, bill] : bills_by(settled, party, priced, by))
      text += fmt::format("{},{},{},{},{},{}\n", label, csv_text(priced.name), csv_number(bill.short_mwh),
                          csv_number(bill.long_mwh), csv_number(bill.paid - bill.received), csv_number(bill.cost));
  }
  return text;
}

}  // namespace brpsim
