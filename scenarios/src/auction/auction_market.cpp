#include "scenarios/src/auction/auction_market.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scenarios/src/schema/block_keys.hpp"

namespace brpsim {
namespace {

void add_unit(AuctionMarket& market, BookReader& reader, const Value& entry) {
  const std::string& name = entry["name"].text;
  const auto count = [&](const char* key) { return static_cast<std::size_t>(entry.number_or(key, 1e12)); };
  const double max_mw = entry["max_mw"].number;
  const ThermalUnit unit{name,
                         entry.where,
                         reader.node_of(name, entry["node"].text, entry.where.file, entry.where.line),
                         entry["min_mw"].number,
                         {max_mw},
                         entry["price"].number,
                         entry["startup_cost"].number,
                         entry["no_load_cost"].number,
                         count("min_up"),
                         count("min_down"),
                         entry.has("ramp_mw") ? std::optional(entry["ramp_mw"].number) : std::nullopt,
                         entry["initial_mw"].number,
                         count("initial_periods")};
  if (std::ranges::find(market.units, name, &ThermalUnit::name) != market.units.end())
    throw InputError(entry.where, "there are two units '" + name + "'", "rename one");
  if (unit.min_mw > max_mw) throw InputError(entry.where, "unit '" + name + "' has min_mw above max_mw", "correct one");
  if (unit.initial_mw > max_mw || (unit.initial_mw > 0 && unit.initial_mw < unit.min_mw))
    throw InputError(entry.where, "unit '" + name + "' cannot run at its initial_mw", "give 0, or min_mw to max_mw");
  reader.check_price(unit.price, name, entry.where.file, entry.where.line);
  market.units.push_back(unit);
  market.unit_owners.push_back(reader.parties.add(entry.text_or("party", name)));
}

void add_real_time(AuctionMarket& market, BookReader& reader, const Value& real_time, double period_seconds) {
  const Value& interval = real_time["interval"];
  if (interval.number <= 0 || std::fmod(period_seconds, interval.number) != 0)
    throw InputError(real_time.where, "the interval does not divide the trading period", "use 5min or 15min, say");
  market.intervals = static_cast<std::size_t>(period_seconds / interval.number);
  const std::size_t length = market.intervals * market.periods;
  const auto per_interval = [&](const Value& list, const std::string& owner) {
    if (list.items.size() == length) return list.numbers();
    throw InputError(list.where, fmt::format("'{}' has {} numbers for {} intervals", owner, list.items.size(), length),
                     "give one for each real-time interval of each period");
  };
  std::vector<std::vector<double>> prices(market.network.nodes.size());
  for (const Value& list : real_time["prices"].items)
    prices[reader.nodes.find(list.key, "node", list.where)] = per_interval(list, list.key);
  for (const Value& entry : real_time["meters"].items) {
    const std::string& party = entry["party"].text;
    const std::string& node_name = entry["node"].text;
    const std::size_t node = reader.nodes.find(node_name, "node", entry.where);
    RealTimeMeter meter{reader.parties.find(party, "party", entry.where), node, std::vector<double>(length),
                        prices[node]};
    if (meter.prices.empty())
      throw InputError(entry.where, "node '" + node_name + "' has no real-time prices", "add it to real_time.prices");
    if (!entry.has("injection_mw") && !entry.has("extraction_mw"))
      throw InputError(entry.where, "the meter of '" + party + "' is empty", "give injection_mw or extraction_mw");
    for (const RealTimeMeter& other : market.meters) {
      if (other.party == meter.party && other.node == node)
        throw InputError(entry.where, fmt::format("'{}' has two meters at '{}'", party, node_name), "add them up");
    }
    for (const auto& [key, sign] : {std::pair("injection_mw", 1.0), std::pair("extraction_mw", -1.0)}) {
      if (!entry.has(key)) continue;
      const std::vector<double> mw = per_interval(entry[key], party);
      for (std::size_t i = 0; i < length; ++i) meter.net_mw[i] += sign * mw[i];
    }
    market.meters.push_back(std::move(meter));
  }
}

}  // namespace

AuctionMarket build_auction(const Value& auction, const std::filesystem::path& folder) {
  AuctionMarket market;
  market.where = auction.where;
  market.rules = {auction["price_cap"].number, auction["price_floor"].number};
  if (market.rules.price_floor >= market.rules.price_cap)
    throw InputError(auction.where, "price_floor is not below price_cap", "correct one of them");
  market.pay_as_bid = auction["pricing"].text == "as_bid";
  market.hours = auction["period"].number / 3600;
  market.time_limit_seconds = auction["time_limit"].number;

  BookReader reader(folder, market.rules);
  market.offers = reader.book(auction.find("offers"), true);
  for (const Value& entry : auction.items_of("units")) add_unit(market, reader, entry);
  const auto node_of_block = [&](const Value& entry) {
    return reader.node_of(entry["party"].text, entry["node"].text, entry.where.file, entry.where.line);
  };
  for (const Value& entry : auction.items_of("blocks")) {
    if (!market.units.empty())
      throw InputError(entry.where, "blocks and units are two rules for the same costs, and do not mix",
                       "remove one of them");
    market.block_owners.push_back(reader.parties.add(entry["party"].text));
    node_of_block(entry);
    reader.series(entry["mw"]);
  }
  if (reader.parties.names().empty())
    throw InputError(auction.where, "nothing is for sale", "give the auction 'offers', 'units' or 'curves'");
  market.bids = reader.book(auction.find("bids"), true);
  market.loads = reader.book(auction.find("loads"), false);
  market.network.lines = reader.lines(auction.find("lines"));
  reader.require_nodes(market.network.lines);
  market.network.nodes = reader.nodes.names();
  check_network(market.network, auction.has("lines") ? auction["lines"].where : auction.where);

  if (const Value* reserve = auction.find("reserve")) {
    market.reserve_where = reserve->where;
    market.reserve_mw = reader.series((*reserve)["mw"]);
    const NameIndex nodes = reader.nodes;  // reserve is bought for the whole system, and adds no node
    market.reserve_offers = reader.book(reserve->find("offers"), true);
    reader.nodes = nodes;
  }
  for (const Value& service : auction.items_of("services"))
    market.services.push_back({reader.parties.add(service["party"].text), service["cost"].number});
  market.periods = reader.periods(auction.find("periods"));
  if (auction.has("blocks"))
    market.blocks = read_blocks(auction["blocks"], market.periods, market.rules, node_of_block);
  for (ThermalUnit& unit : market.units) unit.max_mw.resize(market.periods, double{unit.max_mw.front()});
  if (const Value* real_time = auction.find("real_time"))
    add_real_time(market, reader, *real_time, auction["period"].number);
  market.parties = reader.parties.names();
  market.files = reader.files;
  return market;
}

}  // namespace brpsim
