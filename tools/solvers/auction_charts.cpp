#include <algorithm>

#include "tools/solvers/auction_output.hpp"

namespace brpsim {
namespace {

constexpr std::size_t most_points = 2000;
constexpr std::size_t most_series = 8;

// Corners are drawn one by one, so a thinned curve stays on the true one.
ChartSeries staircase(const std::string& name, int colour, std::vector<Order> orders, bool rising) {
  std::sort(orders.begin(), orders.end(),
            [&](const Order& a, const Order& b) { return rising ? a.price < b.price : a.price > b.price; });
  ChartSeries series{name, colour};
  const std::size_t stride = orders.size() / most_points + 1;
  double mw = 0;
  for (std::size_t o = 0; o < orders.size(); ++o) {
    if (o % stride == 0 || o + 1 == orders.size()) {
      series.add(mw, orders[o].price);
      series.add(mw + orders[o].mw, orders[o].price);
    }
    mw += orders[o].mw;
  }
  return series;
}

Chart book_chart(const ClearedBook& book) {
  // Loads bid the cap, which would flatten everything else: they are drawn just above the dearest order.
  double top = std::ranges::max(book.clearing.prices);
  double bottom = 0;
  for (const Order& offer : book.offers.orders) {
    top = std::max(top, offer.price);
    bottom = std::min(bottom, offer.price);
  }
  std::vector<Order> bids = book.bids.orders;
  for (std::size_t b = 0; b < bids.size(); ++b) {
    if (b < book.first_load) top = std::max(top, bids[b].price);
    if (b >= book.first_load) bids[b].price = std::min(bids[b].price, top + 0.1 * (top - bottom));
    bottom = std::min(bottom, bids[b].price);
  }
  bids.push_back({0, bottom});
  return {Chart::Kind::lines,
          "Supply and demand in period " + std::to_string(book.period + 1),
          "MW",
          "price per MWh",
          {staircase("supply", 0, book.offers.orders, true), staircase("demand", 1, bids, false)}};
}

// Each node's price; on a large network, the lowest, the mean and the highest.
std::vector<ChartSeries> price_series(const AuctionMarket& market, const AuctionResult& result) {
  const bool by_node = market.network.nodes.size() <= most_series;
  const std::vector<std::string> summary{"cheapest node", "mean of the nodes", "dearest node"};
  std::vector<ChartSeries> series;
  for (const std::string& name : by_node ? market.network.nodes : summary)
    series.push_back({name, static_cast<int>(series.size())});
  for (std::size_t t = 0; t < market.periods; ++t) {
    std::vector<double> prices = result.periods[t].prices;
    double mean = 0;
    for (const double price : prices) mean += price / static_cast<double>(prices.size());
    if (!by_node) prices = {std::ranges::min(prices), mean, std::ranges::max(prices)};
    for (std::size_t s = 0; s < series.size(); ++s) series[s].add(static_cast<double>(t + 1), prices[s]);
  }
  return series;
}

ChartSeries duration_curve(ChartSeries series) {
  std::sort(series.y.begin(), series.y.end(), std::greater<>());
  std::vector<Order> shares;
  shares.reserve(series.y.size());
  for (const double price : series.y) shares.push_back({100 / static_cast<double>(series.y.size()), price});
  return staircase(series.name, series.colour, shares, false);
}

Chart node_chart(const AuctionMarket& market, const AuctionResult& result) {
  ChartSeries means{"mean price", 0};
  for (std::size_t n = 0; n < market.network.nodes.size(); ++n) {
    double sum = 0;
    for (const TradingPeriod& period : result.periods) sum += period.prices[n];
    means.add(static_cast<double>(n), sum / static_cast<double>(market.periods));
  }
  return {Chart::Kind::bars, "Prices by node", "node", "mean price per MWh", {means}, market.network.nodes};
}

Chart blocks_chart(const AuctionMarket& market, const AuctionResult& result) {
  Chart chart{Chart::Kind::lines,
              "Volume in blocks",
              "period",
              "volume (MW)",
              {{"sold", 0}, {"bought", 1}, {"paradoxically rejected", 2}}};
  for (std::size_t t = 0; t < market.periods; ++t) {
    for (ChartSeries& series : chart.series) series.add(static_cast<double>(t + 1), 0);
    for (std::size_t b = 0; b < market.blocks.size(); ++b) {
      const Block& block = market.blocks[b];
      chart.series[block.sells ? 0 : 1].y[t] += result.blocks[b].ratio * block.mw[t];
      if (result.blocks[b].is_paradoxically_rejected) chart.series[2].y[t] += block.mw[t];
    }
  }
  return chart;
}

}  // namespace

std::vector<Section> auction_sections(const AuctionMarket& market, const AuctionResult& result) {
  Section prices{"Prices", {}, {book_chart(result.peak)}};
  if (market.periods > 1) {
    const Chart over_time{Chart::Kind::lines, "Prices over time", "period", "price per MWh",
                          price_series(market, result)};
    Chart duration{Chart::Kind::lines, "Price duration curve", "% of periods at or above", "price per MWh"};
    for (const ChartSeries& series : over_time.series) duration.series.push_back(duration_curve(series));
    prices.charts.insert(prices.charts.end(), {over_time, duration});
    if (!market.blocks.empty()) prices.charts.push_back(blocks_chart(market, result));
  }
  if (market.network.nodes.size() > 1) prices.charts.push_back(node_chart(market, result));
  return {prices, {"Results", describe_auction(market, result)}};
}

std::vector<Section> curve_sections(const CurveMarket& market) {
  double widest = 1;
  for (const CurveCrossing& at : market.crossings) widest = std::max(widest, 1.25 * at.quantity);
  const auto sampled = [](ChartSeries series, double end, const auto& price) {
    constexpr int steps = 200;
    for (int s = 0; s <= steps; ++s) series.add(end * (s / double{steps}), price(end * (s / double{steps})));
    return series;
  };
  Chart chart{Chart::Kind::lines, "Supply and demand", "quantity", "price"};
  chart.series.push_back(sampled({"supply", 0}, std::min(widest, market.supply.capacity()),
                                 [&](double q) { return market.supply.price(q); }));
  for (std::size_t d = 0; d < std::min(market.demands.size(), most_series); ++d) {
    const DemandCurve& demand = market.demands[d];
    ChartSeries series{"demand " + std::to_string(d + 1), static_cast<int>(d + 1)};
    if (demand.fixed_quantity) {
      series.add(*demand.fixed_quantity, 0);
      series.add(*demand.fixed_quantity, 1.5 * market.crossings[d].price);
    } else {
      series = sampled(series, 1.25 * market.crossings[d].quantity, [&](double q) { return demand.shape.price(q); });
    }
    chart.series.push_back(series);
  }
  return {{"Results", describe_curves(market), {chart}}};
}

}  // namespace brpsim
