#include "scenarios/src/auction/order_book.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/core/names.hpp"
#include "scenarios/src/auction/auction_keys.hpp"
#include "scenarios/src/auction/keyed_table.hpp"
#include "scenarios/src/auction/plain_orders.hpp"
#include "scenarios/src/data/text_file.hpp"

namespace brpsim {

std::size_t NameIndex::add(std::string_view name) {
  const auto [place, added] = places_.try_emplace(std::string(name), names_.size());
  if (added) names_.emplace_back(name);
  return place->second;
}

std::size_t NameIndex::find(const std::string& name, const std::string& noun, const Location& where) const {
  const auto place = places_.find(name);
  if (place == places_.end())
    throw InputError(where, fmt::format("there is no {} '{}'", noun, name), suggest_name(name, names_));
  return place->second;
}

void OwnedOrders::append(const OwnedOrders& more) {
  orders.insert(orders.end(), more.orders.begin(), more.orders.end());
  parties.insert(parties.end(), more.parties.begin(), more.parties.end());
}

void OrderBook::append_period(std::size_t period, OwnedOrders& out) const {
  out.append(standing);
  if (period < by_period.size()) out.append(by_period[period]);
}

// Periods count from 1 here, and 0 stands for all.
void BookReader::add(OrderBook& book, std::size_t period, std::size_t party, const Order& order) {
  last_period_ = std::max(last_period_, period);
  if (period > book.by_period.size()) book.by_period.resize(period);
  OwnedOrders& target = period == 0 ? book.standing : book.by_period[period - 1];
  target.orders.push_back(order);
  target.parties.push_back(party);
}

void BookReader::check_price(double price, std::string_view party, const std::string& file, int line) const {
  if (price >= rules_.price_floor && price <= rules_.price_cap) return;
  throw InputError({file, line},
                   fmt::format("the price {} of '{}' is outside the market's range of {} to {}", price, party,
                               rules_.price_floor, rules_.price_cap),
                   "change it, or auction.price_floor or auction.price_cap");
}

std::size_t BookReader::node_of(std::string_view party, std::string_view node, const std::string& file, int line) {
  const std::size_t place = nodes.add(node);
  if (!first_unplaced_ && node == default_node) first_unplaced_ = Unplaced{std::string(party), {file, line}, place};
  return place;
}

void BookReader::require_nodes(const std::vector<Line>& lines) const {
  if (!first_unplaced_ || lines.empty()) return;
  const Unplaced& first = *first_unplaced_;
  std::set<std::string> reached;
  for (const Line& line : lines) {
    if (line.from == first.node || line.to == first.node) return;
    reached.insert({nodes.names()[line.from], nodes.names()[line.to]});
  }
  throw InputError(first.where, fmt::format("'{}' needs a node, since the auction has lines", first.party),
                   fmt::format("set 'node' to one that they reach: {}", fmt::join(reached, ", ")));
}

std::vector<double> BookReader::series(const Value& given) {
  if (!given.is_list()) return {given.number};
  if (given.items.empty()) throw InputError(given.where, "the list is empty", "give a number for each period");
  if (given.items.size() > 1) list_lengths_.emplace_back(given.items.size(), given.where);
  return given.numbers();
}

std::size_t BookReader::periods(const Value* stated) const {
  std::size_t count = last_period_;
  for (const auto& list : list_lengths_) count = std::max(count, list.first);
  if (stated != nullptr && stated->number < static_cast<double>(count)) {
    throw InputError(stated->where, fmt::format("the orders cover {} periods, more than this", count),
                     "raise 'periods', or leave it out");
  }
  if (stated != nullptr) count = static_cast<std::size_t>(stated->integer());
  for (const auto& [length, where] : list_lengths_) {
    if (length == count) continue;
    throw InputError(where, fmt::format("the list has {} numbers, but there are {} periods", length, count),
                     "give one for each period, or a single number for all");
  }
  return count;
}

OrderBook BookReader::book(const Value* given, bool priced) {
  OrderBook result;
  if (given == nullptr) return result;
  if (given->is_record()) return book_from_table((*given)["file"], priced);
  for (const Value& entry : given->items) {
    const std::vector<double> mw = series(entry["mw"]);
    const std::vector<double> price = priced ? series(entry["price"]) : std::vector{rules_.price_cap};
    const std::size_t length = std::max(mw.size(), price.size());
    if (std::min(mw.size(), price.size()) > 1 && mw.size() != price.size())
      throw InputError(entry.where, "the lists 'mw' and 'price' differ in length", "give each a number per period");
    if (length > 1 && entry.has("period"))
      throw InputError(entry.where, "an order for one period has a list", "remove 'period', or give single numbers");
    const std::size_t party = parties.add(entry["party"].text);
    const std::size_t node =
        node_of(entry["party"].text, entry.text_or("node", default_node), entry.where.file, entry.where.line);
    for (std::size_t t = 0; t < length; ++t) {
      check_price(in_period(price, t), entry["party"].text, entry.where.file, entry.where.line);
      add(result, length > 1 ? t + 1 : static_cast<std::size_t>(entry.number_or("period", 0)), party,
          {in_period(mw, t), in_period(price, t), node});
    }
  }
  return result;
}

OrderBook BookReader::book_from_table(const Value& file, bool priced) {
  files.push_back((folder_ / file.text).string());
  const std::string bytes = read_bytes(files.back(), file.where);
  if (const auto plain = read_plain_orders(bytes, priced ? std::nullopt : std::optional(rules_.price_cap))) {
    OrderBook result;
    for (const PlainOrder& row : *plain) {
      check_price(row.price, row.party, files.back(), row.line);
      add(result, static_cast<std::size_t>(row.period), parties.add(row.party),
          {row.mw, row.price, node_of(row.party, row.node, files.back(), row.line)});
    }
    return result;
  }
  std::vector<std::string> required{"party", "mw"};
  if (priced) required.emplace_back("price");
  const KeyedTable table(folder_ / file.text, file.where, required, {"node", "period"});
  const std::vector<double> mw = table.numbers("mw", std::nullopt);
  const std::vector<double> price = table.numbers("price", priced ? std::nullopt : std::optional(rules_.price_cap));
  const std::vector<double> period = table.numbers("period", std::nan(""));
  const std::size_t party_column = table.column("party");
  const std::size_t node_column = table.column("node");
  OrderBook result;
  for (std::size_t r = 0; r < mw.size(); ++r) {
    const std::string_view party = table.text(r, party_column, {});
    if (mw[r] < 0) throw InputError(table.at(r), "'mw' is negative", "give 0 or more; a purchase goes under 'bids'");
    const bool standing = std::isnan(period[r]);
    if (!standing && (period[r] < 1 || period[r] > 1e6 || period[r] != std::floor(period[r])))
      throw InputError(table.at(r), "'period' is not a whole number from 1 to 1,000,000", "count periods from 1");
    check_price(price[r], party, table.file(), table.line(r));
    add(result, standing ? 0 : static_cast<std::size_t>(period[r]), parties.add(party),
        {mw[r], price[r], node_of(party, table.text(r, node_column, default_node), table.file(), table.line(r))});
  }
  return result;
}

std::vector<Line> BookReader::lines(const Value* given) {
  std::vector<Line> result;
  if (given == nullptr) return result;
  if (given->is_list()) {
    for (const Value& line : given->items) {
      result.push_back({nodes.add(line["from"].text), nodes.add(line["to"].text), line["limit_mw"].number,
                        line["reactance"].number});
    }
    return result;
  }
  const Value& file = (*given)["file"];
  const KeyedTable table(folder_ / file.text, file.where, {"from", "to", "limit_mw"}, {"reactance"});
  files.push_back((folder_ / file.text).string());
  const std::vector<double> limits = table.numbers("limit_mw", std::nullopt);
  const std::vector<double> reactances = table.numbers("reactance", 1);
  for (std::size_t r = 0; r < limits.size(); ++r) {
    result.push_back({nodes.add(table.text(r, table.column("from"), {})),
                      nodes.add(table.text(r, table.column("to"), {})), limits[r], reactances[r]});
  }
  return result;
}

}  // namespace brpsim
