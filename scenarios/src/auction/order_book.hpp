// Orders over many periods, as read from a scenario or a table.
#pragma once

#include <filesystem>
#include <optional>
#include <unordered_map>

#include "engine/parameters/value.hpp"
#include "markets/wholesale/network.hpp"

namespace brpsim {

// Numbers names in the order in which they first appear.
class NameIndex {
 public:
  std::size_t add(std::string_view name);
  // Throws InputError for an unknown name.
  [[nodiscard]] std::size_t find(const std::string& name, const std::string& noun, const Location& where) const;
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

 private:
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::size_t> places_;
};

struct OwnedOrders {
  std::vector<Order> orders;
  std::vector<std::size_t> parties;

  void append(const OwnedOrders& more);
};

struct OrderBook {
  OwnedOrders standing;  // in every period
  std::vector<OwnedOrders> by_period;

  void append_period(std::size_t period, OwnedOrders& out) const;
};

// Reads the books and lines of one scenario, which share their names and their number of periods.
class BookReader {
 public:
  BookReader(std::filesystem::path folder, const AuctionRules& rules) : folder_(std::move(folder)), rules_(rules) {}

  // Orders that are not `priced` bid the cap.
  OrderBook book(const Value* given, bool priced);
  std::vector<Line> lines(const Value* given);
  // A number for every period, or a list whose length periods() will check.
  std::vector<double> series(const Value& given);
  [[nodiscard]] std::size_t periods(const Value* stated) const;
  void check_price(double price, std::string_view party, const std::string& file, int line) const;
  // The node of an order or a unit.
  std::size_t node_of(std::string_view party, std::string_view node, const std::string& file, int line);
  // Refuses what was left at the default node, if there are lines and none reaches it.
  void require_nodes(const std::vector<Line>& lines) const;

  NameIndex parties;
  NameIndex nodes;
  std::vector<std::string> files;

 private:
  struct Unplaced {
    std::string party;
    Location where;
    std::size_t node = 0;
  };

  void add(OrderBook& book, std::size_t period, std::size_t party, const Order& order);
  OrderBook book_from_table(const Value& file, bool priced);

  std::filesystem::path folder_;
  AuctionRules rules_;
  std::size_t last_period_ = 1;
  std::vector<std::pair<std::size_t, Location>> list_lengths_;
  std::optional<Unplaced> first_unplaced_;
};

inline double in_period(const std::vector<double>& series, std::size_t period) {
  return series[series.size() == 1 ? 0 : period];
}

}  // namespace brpsim
