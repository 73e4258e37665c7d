#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/output/numbers.hpp"
#include "tools/solvers/auction_output.hpp"

namespace brpsim {
namespace {

constexpr std::size_t most_rows = 100;
constexpr std::size_t most_node_columns = 6;

std::string amount(double number) { return NumberFormat(2).plain(number); }

void add_table(Document& document, const std::string& title, TextTable table, std::size_t all_rows) {
  if (all_rows == 0) return;
  document.heading(title);
  table.rows.resize(std::min(table.rows.size(), most_rows));
  document.table(std::move(table));
  if (all_rows > most_rows)
    document.paragraph(fmt::format("The first {} rows of {}; --json has more.", most_rows, all_rows));
}

void add_periods(Document& document, const AuctionMarket& market, const AuctionResult& result) {
  const auto& nodes = market.network.nodes;
  const bool by_node = nodes.size() <= most_node_columns;
  const bool shed = std::ranges::any_of(result.periods, [](const TradingPeriod& p) { return p.unserved_mw > 1e-6; });
  TextTable table{{"period", "traded MW"}};
  if (by_node) {
    for (const std::string& node : nodes) table.header.push_back(nodes.size() == 1 ? "price" : "price " + node);
  } else {
    table.header.insert(table.header.end(), {"lowest price", "highest price"});
  }
  if (nodes.size() > 1) table.header.emplace_back("congestion rent");
  if (shed) table.header.emplace_back("unserved MW");
  if (!market.reserve_mw.empty()) table.header.emplace_back("reserve price");
  for (std::size_t t = 0; t < std::min(market.periods, most_rows); ++t) {
    const TradingPeriod& period = result.periods[t];
    std::vector<std::string> row{std::to_string(t + 1), amount(period.traded_mw)};
    const std::vector<double> range{std::ranges::min(period.prices), std::ranges::max(period.prices)};
    for (const double price : by_node ? period.prices : range) row.push_back(amount(price));
    if (nodes.size() > 1) row.push_back(amount(period.congestion_rent));
    if (shed) row.push_back(amount(period.unserved_mw));
    if (!market.reserve_mw.empty()) row.push_back(amount(period.reserve_price));
    table.rows.push_back(std::move(row));
  }
  add_table(document, "Day-ahead market", std::move(table), market.periods);
}

void add_orders(Document& document, const AuctionMarket& market, const ClearedBook& book) {
  if (market.periods > 1 || book.offers.orders.size() + book.bids.orders.size() > most_rows) return;
  TextTable table{{"order", "party", "node", "price", "MW", "accepted MW"}, {}, 3};
  const auto add = [&](const char* kind, const OwnedOrders& side, std::size_t o, double accepted) {
    const Order& order = side.orders[o];
    table.rows.push_back({kind, market.parties[side.parties[o]], market.network.nodes[order.node], amount(order.price),
                          amount(order.mw), amount(accepted)});
  };
  for (std::size_t o = 0; o < book.offers.orders.size(); ++o) add("offer", book.offers, o, book.clearing.sold_mw[o]);
  for (std::size_t b = 0; b < book.bids.orders.size(); ++b)
    add(b < book.first_load ? "bid" : "load", book.bids, b, book.clearing.bought_mw[b]);
  add_table(document, "Orders", table, table.rows.size());
}

void add_lines(Document& document, const AuctionMarket& market, const AuctionResult& result) {
  TextTable table{{"from", "to", "limit MW", "mean flow MW", "periods at the limit"}, {}, 2};
  for (std::size_t l = 0; l < market.network.lines.size(); ++l) {
    const Line& line = market.network.lines[l];
    double flow = 0;
    std::size_t full = 0;
    for (const TradingPeriod& period : result.periods) {
      flow += period.flows_mw[l] / static_cast<double>(market.periods);
      if (std::abs(period.flows_mw[l]) > line.limit_mw - 1e-6) ++full;
    }
    table.rows.push_back({market.network.nodes[line.from], market.network.nodes[line.to], amount(line.limit_mw),
                          amount(flow), std::to_string(full)});
  }
  add_table(document, "Lines", table, table.rows.size());
}

void add_units(Document& document, const AuctionMarket& market, const AuctionResult& result) {
  TextTable table{{"unit", "on (#) by period", "starts", "cost"}, {}, 2};
  for (std::size_t u = 0; u < market.units.size(); ++u) {
    const UnitSchedule& schedule = result.units[u];
    std::string states;
    for (const double on : schedule.on) states += on > 0 ? '#' : '.';
    table.rows.push_back({market.units[u].name, states, format_count(schedule.starts), amount(schedule.cost)});
  }
  add_table(document, "Units", table, table.rows.size());
}

void add_blocks(Document& document, const AuctionMarket& market, const AuctionResult& result) {
  TextTable table{{"block", "party", "side", "price", "accepted", "whole block's surplus"}, {}, 3};
  std::vector<std::string> paradoxes;
  for (std::size_t b = 0; b < market.blocks.size(); ++b) {
    const Block& block = market.blocks[b];
    table.rows.push_back({block.name, block.party, block.sells ? "sell" : "buy", amount(block.price),
                          format_percent(result.blocks[b].ratio), amount(result.blocks[b].surplus * market.hours)});
    if (result.blocks[b].is_paradoxically_rejected) paradoxes.push_back("'" + block.name + "'");
  }
  add_table(document, "Blocks", table, table.rows.size());
  if (paradoxes.empty()) return;
  document.paragraph("Paradoxically rejected: " + in_a_list(paradoxes) +
                     ". Such a block would gain at these prices, but accepting it would move them.");
}

void add_deviations(Document& document, const AuctionMarket& market, const AuctionResult& result) {
  TextTable table{
      {"party", "node", "interval", "position MW", "metered MW", "deviation MWh", "price", "amount"}, {}, 2};
  for (std::size_t m = 0; m < market.meters.size(); ++m) {
    const RealTimeMeter& meter = market.meters[m];
    const MeterStatement& statement = result.meters[m];
    for (std::size_t i = 0; i < meter.net_mw.size() && table.rows.size() < most_rows; ++i) {
      table.rows.push_back({market.parties[meter.party], market.network.nodes[meter.node], std::to_string(i + 1),
                            amount(statement.position_mw[i / market.intervals]), amount(meter.net_mw[i]),
                            amount(statement.deviation_mwh[i]), amount(meter.prices[i]), amount(statement.amount[i])});
    }
  }
  add_table(document, "Real time", std::move(table), market.meters.size() * market.periods * market.intervals);
}

void add_statements(Document& document, const AuctionMarket& market, const AuctionResult& result) {
  const std::vector<std::pair<std::string, double PartyStatement::*>> entries{
      {"sold MWh", &PartyStatement::sold_mwh},     {"bought MWh", &PartyStatement::bought_mwh},
      {"day-ahead", &PartyStatement::day_ahead},   {"real time", &PartyStatement::real_time},
      {"reserve", &PartyStatement::reserve},       {"services", &PartyStatement::services},
      {"make-whole", &PartyStatement::make_whole}, {"fee", &PartyStatement::fee}};
  std::vector<PartyStatement> statements{result.system_operator};
  TextTable table{{"party"}, {{"(operator)"}}};
  for (std::size_t p = 0; p < std::min(market.parties.size(), most_rows); ++p) {
    statements.push_back(result.parties[p]);
    table.rows.push_back({market.parties[p]});
  }
  for (const auto& entry : entries) {
    if (std::ranges::all_of(statements, [&](const PartyStatement& s) { return s.*entry.second == 0; })) continue;
    table.header.push_back(entry.first);
    for (std::size_t s = 0; s < statements.size(); ++s) table.rows[s].push_back(amount(statements[s].*entry.second));
  }
  table.header.emplace_back("total");
  for (std::size_t s = 0; s < statements.size(); ++s) table.rows[s].push_back(amount(statements[s].total()));
  add_table(document, "Statements", std::move(table), market.parties.size() + 1);
  document.paragraph("Money received is positive. The totals add up to " + amount(result.ledger_residual()) + "." +
                     (result.fee_per_mwh == 0 ? "" : " The fee is " + amount(result.fee_per_mwh) + " per MWh bought."));
}

}  // namespace

Document describe_auction(const AuctionMarket& market, const AuctionResult& result) {
  Document document;
  add_periods(document, market, result);
  add_orders(document, market, result.peak);
  add_lines(document, market, result);
  add_units(document, market, result);
  add_blocks(document, market, result);
  add_deviations(document, market, result);
  add_statements(document, market, result);
  return document;
}

Document describe_curves(const CurveMarket& market) {
  TextTable table{{"period", "quantity", "price", "revenue", "cost", "profit", "demand elasticity"}};
  for (const CurveCrossing& at : market.crossings) {
    table.rows.push_back({std::to_string(table.rows.size() + 1), amount(at.quantity), amount(at.price),
                          amount(at.revenue), amount(at.cost), amount(at.profit),
                          std::isfinite(at.elasticity) ? NumberFormat(3).plain(at.elasticity) : "infinite"});
  }
  Document document;
  add_table(document, "Market equilibrium", table, table.rows.size());
  return document;
}

}  // namespace brpsim
