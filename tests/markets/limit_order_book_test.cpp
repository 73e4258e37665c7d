#include "markets/wholesale/limit_order_book.hpp"

#include <catch2/catch.hpp>
#include <map>
#include <random>

namespace brpsim {
namespace {

using Book = LimitOrderBook;

// Keeps every order in one list, and looks through all of it for each trade.
struct NaiveBook {
  std::vector<Book::Order> orders;

  void submit(Book::Order order, std::vector<Book::Trade>& trades) {
    const bool buys = order.side == Book::buy;
    while (order.volume > 0) {
      Book::Order* best = nullptr;
      for (Book::Order& other : orders) {
        if (other.side == order.side || other.volume == 0) continue;
        if (buys ? other.price > order.price : other.price < order.price) continue;
        if (best == nullptr || (buys ? other.price < best->price : other.price > best->price)) best = &other;
      }
      if (best == nullptr) break;
      const std::int64_t volume = std::min(order.volume, best->volume);
      trades.push_back({buys ? order.owner : best->owner, buys ? best->owner : order.owner, best->price, volume});
      order.volume -= volume;
      best->volume -= volume;
    }
    if (!order.rests) order.volume = 0;
    orders.push_back(order);
  }
};

TEST_CASE("the book equals a naive matcher, is never crossed, and loses no volume") {
  const unsigned seed = GENERATE(range(0U, 20U));
  std::mt19937 draw(seed);
  Book book;
  NaiveBook naive;
  std::vector<Book::Id> ids;
  std::vector<Book::Trade> trades, expected;
  std::int64_t unaccounted = 0;
  for (std::uint32_t event = 0; event < 1500; ++event) {
    if (!ids.empty() && draw() % 4 == 0) {
      const std::size_t which = draw() % ids.size();
      const std::int64_t open = book.cancel(ids[which]);
      REQUIRE(open == std::exchange(naive.orders[which].volume, 0));
      unaccounted -= open;
      continue;
    }
    const Book::Order order{.side = draw() % 2 == 0 ? Book::buy : Book::sell,
                            .price = static_cast<std::int64_t>(draw() % (3 + 2 * seed)) - 5,
                            .volume = static_cast<std::int64_t>(1 + draw() % 30),
                            .owner = event,
                            .rests = draw() % 8 != 0};
    const std::size_t before = trades.size();
    ids.push_back(book.submit(order, trades));
    naive.submit(order, expected);
    std::int64_t filled = 0;
    for (std::size_t t = before; t < trades.size(); ++t) filled += trades[t].volume;
    unaccounted += (order.rests ? order.volume : filled) - 2 * filled;
    REQUIRE(book.best_price(Book::buy).value_or(-1000) < book.best_price(Book::sell).value_or(1000));
  }
  REQUIRE(trades.size() > 300);
  REQUIRE(trades == expected);
  REQUIRE(unaccounted == book.depth(Book::buy, -1000) + book.depth(Book::sell, 1000));
}

TEST_CASE("nothing trades once the gate has closed") {
  Book book;
  std::vector<Book::Trade> trades;
  book.submit({.side = Book::sell, .price = 10, .volume = 5}, trades);
  book.close_gate();
  REQUIRE(book.submit({.side = Book::buy, .price = 10, .volume = 5}, trades) == Book::no_order);
  REQUIRE(trades.empty());
}

}  // namespace
}  // namespace brpsim
